//! What to delete so that a local or a named parameter is gone, and all else means and says what it did.

use hop_base::{TextRange, TextSize};
use hop_syntax::{SyntaxKind as K, view::Element};
use hop_syntax_core::Kind;
use rustc_hash::FxHashMap;

/// The text to delete so that the local whose name starts at `name` is gone from an item's text.
pub fn local_removal(item: &str, name: TextSize) -> Option<TextRange> {
    removals(Element::root(&hop_syntax::parse(item).green, TextSize::new(0))).remove(&name)
}

/// The text to delete for each that can go, by the start of its name.
pub(super) fn removals(item: Element) -> FxHashMap<TextSize, TextRange> {
    let (mut removals, mut whole_levels, mut has_escape) = (FxHashMap::default(), Vec::new(), false);
    let mut pending = vec![(item, false)];
    while let Some((node, is_operand)) = pending.pop() {
        match node.kind() {
            K::Escape => has_escape = true,
            K::LetClause => removals.extend(among_others(node, K::Definition)),
            K::NamedParameters => removals.extend(among_others(node, K::Binder)),
            // In `2 * let k = 1 in 3 + 4`, the `let` also groups the sum.
            K::Block if !is_operand => whole_levels.extend(lone_definitions(node)),
            _ => {}
        }
        let has_operands = matches!(node.kind(), K::Binary | K::Negation);
        pending.extend(node.children().filter(|child| !child.is_token()).map(|child| (child, has_operands)));
    }
    // Without a level, each `^` inside it would skip another.
    removals.extend(whole_levels.into_iter().filter(|_| !has_escape));
    removals
}

/// Each member of a list goes with what parts it from a neighbour, unless that holds a comment.
fn among_others(list: Element, member: K) -> Vec<(TextSize, TextRange)> {
    let (mut removals, mut previous) = (Vec::new(), None::<TextRange>);
    for child in list.children_with_trivia() {
        if child.kind().is_comment() {
            previous = None;
        } else if child.kind() == member
            && let (own, Some(before)) = (child.range(), previous.replace(child.range()))
        {
            removals.push((before.start(), TextRange::new(before.start(), own.start())));
            removals.push((own.start(), TextRange::new(before.end(), own.end())));
        }
    }
    removals
}

/// A `let` of one definition goes whole, with the space after it, unless it holds a comment beside that.
fn lone_definitions(block: Element) -> Vec<(TextSize, TextRange)> {
    let children: Vec<_> = block.children_with_trivia().collect();
    let removal = |pair: &[Element]| {
        let (clause, next) = (pair[0], pair[1]);
        let mut definitions = clause.children_of(K::Definition);
        let (Some(only), None) = (definitions.next(), definitions.next()) else { return None };
        let has_comment = clause.children_with_trivia().any(|child| child.kind().is_comment());
        let whole =
            if next.kind().is_whitespace() { clause.range().cover(next.range()) } else { clause.range() };
        (!has_comment).then_some((only.range().start(), whole))
    };
    children.windows(2).filter_map(removal).collect()
}
