//! The ranges that an editor folds and selects, read off any language's tree.

use rowan::{NodeOrToken, TextRange, TextSize};

use crate::{Kind, SyntaxNode, line_ends};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Code,
    Comment,
    Imports,
}

/// A range that can be folded. Whoever knows the lines drops those that lie within one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub range: TextRange,
    pub kind: FoldKind,
}

/// The nodes that `is_foldable` picks, and each run of comments on adjacent lines.
pub fn folds<K: Kind>(root: &SyntaxNode<K>, is_foldable: impl Fn(K) -> bool) -> Vec<Fold> {
    let mut folds: Vec<Fold> = Vec::new();
    let mut in_comments = false;
    for element in root.descendants_with_tokens() {
        let (kind, range) = (element.kind(), element.text_range());
        match element {
            NodeOrToken::Token(_) if kind.is_comment() => {
                match folds.last_mut() {
                    Some(run) if in_comments => run.range = run.range.cover(range),
                    _ => folds.push(Fold { range, kind: FoldKind::Comment }),
                }
                in_comments = true;
            }
            NodeOrToken::Token(token) if kind.is_whitespace() => {
                in_comments &= line_ends(token.text()) < 2;
            }
            NodeOrToken::Token(_) => in_comments = false,
            NodeOrToken::Node(_) => {
                in_comments = false;
                if is_foldable(kind) {
                    folds.push(Fold { range, kind: FoldKind::Code });
                }
            }
        }
    }
    folds
}

/// The token at `offset` and the nodes around it, innermost first.
pub fn enclosing_ranges<K: Kind>(root: &SyntaxNode<K>, offset: TextSize) -> Vec<TextRange> {
    let whole = root.text_range();
    let one = TextSize::new(1);
    // `covering_element` searches by halves, where `token_at_offset` walks every child.
    let covering = |start: TextSize| {
        let byte = TextRange::at(start, one);
        whole.contains_range(byte).then(|| root.covering_element(byte))
    };
    let beside = [covering(offset), offset.checked_sub(one).and_then(covering)];
    let Some(element) = beside.into_iter().flatten().min_by_key(|element| element.kind().is_whitespace())
    else {
        return Vec::new();
    };
    let token = Some(element.text_range()).filter(|_| !element.kind().is_whitespace());
    let mut ranges: Vec<_> = token.into_iter().chain(element.ancestors().map(|n| n.text_range())).collect();
    ranges.dedup();
    ranges
}
