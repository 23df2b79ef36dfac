//! Positions in UTF-16 and edits, worked out apart from the server's own code.

use std::ops::Range;

use serde_json::{Value, json};

pub(crate) struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let ends = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        Self { text, starts: std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect() }
    }

    /// Panics if the position is not in the text.
    pub(crate) fn offset(&self, position: &Value) -> usize {
        let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start = self.starts[line];
        let units: Vec<_> = self.text[start..].encode_utf16().take(column).collect();
        let before = String::from_utf16(&units).unwrap();
        assert!(
            units.len() == column && !before.contains(['\n', '\r']),
            "{position} is past the end of its line"
        );
        start + before.len()
    }
}

pub(crate) fn position(text: &str, offset: usize) -> Value {
    let starts = Lines::new(text).starts;
    let line = starts.iter().rposition(|&start| start <= offset).unwrap();
    json!({"line": line, "character": text[starts[line]..offset].encode_utf16().count()})
}

pub(crate) fn bytes(text: &str, range: &Value) -> Range<usize> {
    let lines = Lines::new(text);
    lines.offset(&range["start"])..lines.offset(&range["end"])
}

pub(crate) fn range_of(text: &str, bytes: Range<usize>) -> Value {
    json!({"start": position(text, bytes.start), "end": position(text, bytes.end)})
}

pub(crate) fn range(start: (u64, u64), end: (u64, u64)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}

/// Panics if two edits overlap.
pub(crate) fn apply(text: &str, edits: &Value) -> String {
    let mut edits: Vec<_> =
        list(edits).map(|edit| (bytes(text, &edit["range"]), string(&edit["newText"]))).collect();
    edits.sort_by_key(|(range, _)| range.start);
    let (mut result, mut copied) = (String::new(), 0);
    for (range, new) in edits {
        result = result + &text[copied..range.start] + new;
        copied = range.end;
    }
    result + &text[copied..]
}

/// The text with each range between `«` and `»`.
pub(crate) fn mark<'a>(text: &str, ranges: impl IntoIterator<Item = &'a Value>) -> String {
    let marked = |range| json!({"range": range, "newText": format!("«{}»", &text[bytes(text, range)])});
    apply(text, &ranges.into_iter().map(marked).collect())
}

pub(crate) fn list(value: &Value) -> std::slice::Iter<'_, Value> {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list")).iter()
}

pub(crate) fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string"))
}

/// One string field of each item of a list.
pub(crate) fn each<'a>(items: &'a Value, field: &str) -> Vec<&'a str> {
    list(items).map(|item| string(&item[field])).collect()
}
