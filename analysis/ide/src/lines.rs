//! Converts between offsets and lines and columns.

use std::sync::Arc;

use hop_base::{Db, File, Span, TextRange, TextSize};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    Utf16,
    Character,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

/// The bytes between two checkpoints, which bounds the work for a column however long its line is.
const STRIDE: usize = 256;

/// Lines end in LF, CRLF or a lone CR. Whatever lies outside the text or a line is clamped to it.
#[derive(Debug, PartialEq, Eq)]
pub struct LineIndex {
    text: Arc<str>,
    starts: Vec<u32>,
    /// One at every `STRIDE`th byte. Empty for ASCII.
    checkpoints: Vec<Checkpoint>,
}

/// The length of all the text before a byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Checkpoint {
    utf16_units: u32,
    characters: u32,
}

/// The index of a file's present text.
#[salsa::tracked(no_eq)]
pub fn line_index(db: &dyn Db, file: File) -> LineIndex {
    LineIndex::new(file.contents(db).text.clone())
}

/// Where a span starts, for people: `main.hop:3:5`. Both numbers count from 1, and the column in characters.
pub fn place_name(db: &dyn Db, span: Span) -> String {
    let at = line_index(db, span.file).line_column(span.range.start(), Unit::Character);
    format!("{}:{}:{}", span.file.name(db), at.line + 1, at.column + 1)
}

impl Unit {
    /// A character's first byte carries its whole width.
    fn width(self, byte: u8) -> u32 {
        match (self, byte) {
            (Self::Utf8, _) => 1,
            (_, 0x80..0xC0) => 0,
            (Self::Utf16, 0xF0..) => 2,
            _ => 1,
        }
    }

    /// The length of `text` in this unit.
    pub fn count(self, text: impl AsRef<[u8]>) -> u32 {
        text.as_ref().iter().map(|&byte| self.width(byte)).sum()
    }
}

impl LineIndex {
    pub fn new(text: Arc<str>) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        let starts = std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect();
        let mut checkpoints = Vec::new();
        if !bytes.is_ascii() {
            let mut before = Checkpoint::default();
            checkpoints.push(before);
            for chunk in bytes.chunks_exact(STRIDE) {
                before.utf16_units += Unit::Utf16.count(chunk);
                before.characters += Unit::Character.count(chunk);
                checkpoints.push(before);
            }
        }
        Self { text, starts, checkpoints }
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.starts.partition_point(|&start| start <= offset.into()) as u32 - 1
    }

    /// A line without its line end.
    pub fn line_range(&self, line: u32) -> TextRange {
        let end = TextSize::of(&*self.text);
        let start = self.starts.get(line as usize).map_or(end, |&start| start.into());
        let next = self.starts.get(line as usize + 1).map_or(end, |&next| next.into());
        TextRange::at(
            start,
            TextSize::of(self.text[TextRange::new(start, next)].trim_end_matches(['\n', '\r'])),
        )
    }

    /// How the first line ends, or LF.
    pub fn line_end(&self) -> &str {
        let next = self.starts.get(1);
        next.map_or("\n", |&next| &self.text[TextRange::new(self.line_range(0).end(), next.into())])
    }

    pub fn line_column(&self, offset: TextSize, unit: Unit) -> LineColumn {
        let line = self.line_of(offset);
        let range = self.line_range(line);
        let offset = self.text.floor_char_boundary(offset.min(range.end()).into());
        LineColumn {
            line,
            column: self.units_before(offset, unit) - self.units_before(range.start().into(), unit),
        }
    }

    /// A column inside a character means that character's start.
    pub fn offset(&self, at: LineColumn, unit: Unit) -> TextSize {
        let range = self.line_range(at.line);
        let wanted = self.units_before(range.start().into(), unit).saturating_add(at.column);
        // The last byte of the line with no more than the wanted units before it.
        let (mut low, mut high) = (usize::from(range.start()), usize::from(range.end()));
        while low < high {
            let middle = (low + high).div_ceil(2);
            if self.units_before(middle, unit) <= wanted { low = middle } else { high = middle - 1 }
        }
        TextSize::new(self.text.floor_char_boundary(low) as u32)
    }

    fn units_before(&self, offset: usize, unit: Unit) -> u32 {
        let before = match (unit, self.checkpoints.get(offset / STRIDE)) {
            (Unit::Utf8, _) | (_, None) => return offset as u32,
            (Unit::Utf16, Some(checkpoint)) => checkpoint.utf16_units,
            (Unit::Character, Some(checkpoint)) => checkpoint.characters,
        };
        before + unit.count(&self.text.as_bytes()[offset / STRIDE * STRIDE..offset])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offset(text: &str, line: u32, column: u32, unit: Unit) -> u32 {
        LineIndex::new(text.into()).offset(LineColumn { line, column }, unit).into()
    }

    #[test]
    fn places_outside_the_text_are_clamped() {
        assert_eq!(offset("ab\r\ncd", 0, 9, Unit::Utf16), 2);
        assert_eq!(offset("ab\rcd", 1, u32::MAX, Unit::Utf8), 5);
        assert_eq!(offset("ab\ncd", 7, 0, Unit::Utf8), 5);
        assert_eq!(offset("a😀b", 0, 2, Unit::Utf16), 1);
        assert_eq!(offset("a😀b", 0, 3, Unit::Utf8), 1);
        let past = LineIndex::new("a\nb".into()).line_column(99.into(), Unit::Utf8);
        assert_eq!(past, LineColumn { line: 1, column: 1 });
    }

    #[test]
    fn every_place_agrees_with_a_count_from_the_start() {
        let pieces = ["a", "é", "字", "😀", " ", "x\n", "x\r\n", "x\r"];
        hop_harness::for_cases(6, |case| {
            let random = &mut case.rng;
            // Without the last three, the text is one long line.
            let kinds = if random.bool() { pieces.len() } else { pieces.len() - 3 };
            let chosen: Vec<_> = (0..700).map(|_| pieces[random.usize(..kinds)]).collect();
            let index = LineIndex::new(chosen.concat().into());
            let (mut offset, mut line, mut before) = (TextSize::new(0), 0, String::new());
            for piece in chosen {
                for (unit, column) in [
                    (Unit::Utf8, before.len()),
                    (Unit::Utf16, before.encode_utf16().count()),
                    (Unit::Character, before.chars().count()),
                ] {
                    let at = LineColumn { line, column: column as u32 };
                    assert_eq!((index.line_column(offset, unit), index.offset(at, unit)), (at, offset));
                }
                offset += TextSize::of(piece);
                before += piece;
                if piece.starts_with('x') {
                    (line, before) = (line + 1, String::new());
                }
            }
        });
    }
}
