//! Finds the comments that document a definition or a field.

use hop_syntax_core::{TextRange, TextSize, line_ends, with_lf};

use crate::{SyntaxKind, tokens};

pub struct Doc {
    /// Where the first of its comments starts.
    pub start: TextSize,
    /// Without the comments' marks.
    pub text: String,
}

/// The comments that end `before`, on lines of their own and with no blank line after any of them.
/// `before` must start where a token does.
pub fn doc_at_end(before: &str) -> Option<Doc> {
    let mut comments: Vec<TextRange> = Vec::new();
    let mut is_on_own_line = true;
    for token in tokens(before) {
        match token.kind {
            SyntaxKind::LineComment | SyntaxKind::BlockComment if is_on_own_line => {
                comments.push(token.range)
            }
            SyntaxKind::Whitespace => {
                let line_ends = line_ends(&before[token.range]);
                is_on_own_line |= line_ends > 0;
                if line_ends > 1 {
                    comments.clear();
                }
            }
            _ => {
                comments.clear();
                is_on_own_line = false;
            }
        }
    }
    let text = comments.iter().map(|range| content(&before[*range])).collect::<Vec<_>>().join("\n");
    Some(Doc { start: comments.first()?.start(), text: text.trim().into() })
}

fn content(comment: &str) -> String {
    if let Some(line) = comment.strip_prefix("--") {
        let line = line.trim_start_matches('-');
        return line.strip_prefix(' ').unwrap_or(line).trim_end().into();
    }
    let inside = with_lf(&comment["{-".len()..comment.len() - "-}".len()]);
    inside.split('\n').map(str::trim).collect::<Vec<_>>().join("\n")
}
