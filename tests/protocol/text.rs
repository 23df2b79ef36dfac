//! Positions in UTF-16 and edits, worked out apart from the server's own code.

use serde_json::{Value, json};

/// The offset at which each line starts.
fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect()
}

pub(crate) fn position(text: &str, offset: usize) -> Value {
    let starts = line_starts(text);
    let line = starts.iter().rposition(|&start| start <= offset).unwrap();
    json!({"line": line, "character": text[starts[line]..offset].encode_utf16().count()})
}

/// Panics if the position is not in the text.
pub(crate) fn offset(text: &str, position: &Value) -> usize {
    let start = line_starts(text)[position["line"].as_u64().unwrap() as usize];
    let units: Vec<_> =
        text[start..].encode_utf16().take(position["character"].as_u64().unwrap() as usize).collect();
    let before = String::from_utf16(&units).unwrap();
    assert!(!before.contains(['\n', '\r']), "{position} is past the end of its line");
    start + before.len()
}

pub(crate) fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    offset(text, &range["start"])..offset(text, &range["end"])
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
