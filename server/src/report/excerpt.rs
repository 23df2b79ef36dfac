//! Cuts out the source to show around a range. Its size is bounded, however long the lines are.

use std::ops::Range;

use hop_base::TextRange;
use hop_ide::LineIndex;

use crate::terminal::harmless;

/// Of a longer range, only the first line is shown.
const MAX_LINES: u32 = 4;
/// The most characters shown before the range, in it, and after it.
const MAX_BEFORE: usize = 110;
const MAX_MARKED: usize = 240;
const MAX_AFTER: usize = 110;
/// What is left of a side that had to be cut.
const CONTEXT: usize = 30;

pub(super) struct Excerpt {
    pub(super) text: String,
    pub(super) marked: Range<usize>,
}

pub(super) fn excerpt(lines: &LineIndex, range: TextRange) -> Excerpt {
    let text = lines.text();
    let first = lines.line_of(range.start());
    let last = Some(lines.line_of(range.end())).filter(|last| last - first < MAX_LINES).unwrap_or(first);
    let (first, last): (Range<usize>, Range<usize>) =
        (lines.line_range(first).into(), lines.line_range(last).into());
    // A REPL's diagnostic can be older than the text of a file that was loaded again.
    let start = text.floor_char_boundary(first.end.min(range.start().into()));
    let end = text.floor_char_boundary(last.end.min(range.end().into()));

    let before = &text[first.start..start];
    let before = cut_to_end(before, MAX_BEFORE).unwrap_or_else(|| before.into());
    let (marked, after) = match cut_to_start(&text[start..end], MAX_MARKED) {
        Some(marked) => (marked, String::new()),
        None => {
            let after = &text[end..last.end];
            (text[start..end].into(), cut_to_start(after, MAX_AFTER).unwrap_or_else(|| after.into()))
        }
    };
    let marked = marked.replace("\r\n", "\n").replace('\r', "\n");
    let [before, marked, after] = [&before, &marked, &after].map(|piece| harmless(piece));
    Excerpt { marked: before.len()..before.len() + marked.len(), text: format!("{before}{marked}{after}") }
}

/// The start of `text`, if it has more than `limit` characters.
fn cut_to_start(text: &str, limit: usize) -> Option<String> {
    let (cut, _) = text.char_indices().nth(limit).and(text.char_indices().nth(CONTEXT))?;
    Some(format!("{}…", &text[..cut]))
}

/// The end of `text`, if it has more than `limit` characters.
fn cut_to_end(text: &str, limit: usize) -> Option<String> {
    let (cut, _) = text.char_indices().nth_back(limit).and(text.char_indices().nth_back(CONTEXT))?;
    Some(format!("…{}", &text[cut..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The excerpt around the part of `text` between `<` and `>`, marked in the same way.
    fn shown(text: &str) -> String {
        let range = TextRange::new(
            (text.find('<').unwrap() as u32).into(),
            (text.find('>').unwrap() as u32 - 1).into(),
        );
        let Excerpt { mut text, marked } =
            excerpt(&LineIndex::new(text.replace(['<', '>'], "").into()), range);
        text.insert(marked.end, '>');
        text.insert(marked.start, '<');
        text
    }

    #[test]
    fn shows_whole_lines_with_any_line_ends() {
        assert_eq!(shown("a\rb <c\r\nd\re> f\rg"), "b <c\nd\ne> f");
        assert_eq!(shown("a <b\n\n\n\nc> d"), "a <b>");
        assert_eq!(shown("a\n<>"), "<>");
    }

    #[test]
    fn cuts_long_lines() {
        let (long, short) = ("é".repeat(1000), "é".repeat(CONTEXT));
        assert_eq!(shown(&format!("{long}<x>{long}")), format!("…é{short}<x>{short}…"));
        assert_eq!(shown(&format!("a <{long}> b")), format!("a <{short}…>"));
    }

    #[test]
    fn keeps_its_mark_past_a_control_character() {
        assert_eq!(shown("\u{1b}[m <x>"), "\\u001b[m <x>");
    }
}
