//! Converts between offsets and the protocol's positions.

use hop_base::{TextRange, TextSize};
use hop_ide::{LineColumn, LineIndex, Unit};
use tower_lsp::lsp_types::{Position, Range};

pub(super) fn offset(lines: &LineIndex, position: Position, unit: Unit) -> TextSize {
    lines.offset(LineColumn { line: position.line, column: position.character }, unit)
}

pub(super) fn position(lines: &LineIndex, offset: TextSize, unit: Unit) -> Position {
    let LineColumn { line, column } = lines.line_column(offset, unit);
    Position::new(line, column)
}

/// Its ends may come in either order.
pub(super) fn text_range(lines: &LineIndex, range: Range, unit: Unit) -> TextRange {
    TextRange::empty(offset(lines, range.start, unit)).cover_offset(offset(lines, range.end, unit))
}
