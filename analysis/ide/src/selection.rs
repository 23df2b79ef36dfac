//! Selection ranges: the steps by which a selection grows from the cursor.

use hop_base::{Position, TextRange};

use crate::Analysis;

/// The steps are sent nested, and clients refuse deep JSON.
const MAX_STEPS: usize = 100;

/// Innermost first, each inside the next, and at least one.
pub fn selection_ranges(analysis: Analysis<'_>, at: Position) -> Vec<TextRange> {
    let cursor = TextRange::empty(at.offset);
    let mut ranges: Vec<TextRange> = Vec::new();
    for range in analysis.language.enclosing_ranges(analysis.db, at) {
        if ranges.last() != Some(&range) && range.contains_range(*ranges.last().unwrap_or(&cursor)) {
            ranges.push(range);
        }
    }
    ranges.truncate(MAX_STEPS);
    if ranges.is_empty() { vec![cursor] } else { ranges }
}
