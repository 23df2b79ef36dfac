//! Completion: what can be written at the cursor, as plain text or as a snippet.

use hop_base::{
    Position,
    language::{Completion, Completions, NameKind, Piece},
};

use crate::{Analysis, line_index};

/// The characters after which an editor should ask without waiting for a letter.
pub const TRIGGERS: [&str; 6] = [".", "/", "\"", "[", "'", "`"];

/// `trigger` is the one of [`TRIGGERS`] that made the editor ask, if any did.
pub fn completions(analysis: Analysis<'_>, at: Position, trigger: Option<&str>) -> Option<Completions> {
    let mut completions = analysis.language.completions(analysis.db, at)?;
    // Editors drop an item whose range does not hold the cursor, or spans lines.
    let lines = line_index(analysis.db, at.file);
    let line = lines.line_range(lines.line_of(at.offset));
    completions.range = completions.range.cover_offset(at.offset).intersect(line)?;
    // In one language a character starts a label or a path, and in another it divides or quotes.
    if trigger.is_some_and(|trigger| trigger != ".") {
        let is_expected =
            |kind| matches!(kind, NameKind::Case | NameKind::Field | NameKind::File | NameKind::Folder);
        completions.items.retain(|item| is_expected(item.kind));
    }
    Some(completions)
}

#[derive(Debug, PartialEq, Eq)]
pub enum Insertion {
    Plain(String),
    Snippet(String),
}

pub fn insertion(item: &Completion, has_snippets: bool) -> Insertion {
    let Some(pieces) = &item.insert else { return Insertion::Plain(item.label.clone()) };
    let is_snippet = has_snippets && pieces.iter().any(|piece| matches!(piece, Piece::Placeholder(_)));
    let escape = |text: &str| text.replace('\\', r"\\").replace('$', r"\$").replace('}', r"\}");
    let (mut written, mut stops) = (String::new(), 0);
    for piece in pieces {
        match piece {
            Piece::Text(text) | Piece::Placeholder(text) if !is_snippet => written += text,
            Piece::Text(text) => written += &escape(text),
            Piece::Placeholder(text) => {
                stops += 1;
                written += &format!("${{{stops}:{}}}", escape(text));
            }
        }
    }
    if is_snippet { Insertion::Snippet(written) } else { Insertion::Plain(written) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_stay_text_in_snippets() {
        let insert = Some(vec![Piece::Text(r#""$1\" = "#.into()), Piece::Placeholder("{}".into())]);
        let item = Completion { insert, ..Completion::new("a", NameKind::Field) };
        assert_eq!(insertion(&item, true), Insertion::Snippet(r#""\$1\\" = ${1:{\}}"#.into()));
        assert_eq!(insertion(&item, false), Insertion::Plain(r#""$1\" = {}"#.into()));
    }
}
