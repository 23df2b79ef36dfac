//! The file that a request is about, and the conversions between its offsets and the protocol's places.

use hop_base::{File, Span, TextRange, TextSize};
use hop_ide::{Analysis, line_index};
use tower_lsp::lsp_types::{Location, Position, Range, Url};

use super::{positions, snapshot::Snapshot};

pub(super) struct Subject<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) analysis: Analysis<'a>,
    pub(super) file: File,
    /// As the request spelt it.
    pub(super) uri: Url,
}

impl Subject<'_> {
    pub(super) fn at(&self, position: Position) -> hop_base::Position {
        let lines = line_index(self.analysis.db, self.file);
        hop_base::Position { file: self.file, offset: positions::offset(lines, position, self.snapshot.unit) }
    }

    pub(super) fn span(&self, range: Range) -> Span {
        let lines = line_index(self.analysis.db, self.file);
        Span { file: self.file, range: positions::text_range(lines, range, self.snapshot.unit) }
    }

    pub(super) fn whole(&self) -> Span {
        Span { file: self.file, range: TextRange::up_to(TextSize::of(self.file.text(self.analysis.db))) }
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        positions::position(line_index(self.analysis.db, self.file), offset, self.snapshot.unit)
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        self.snapshot.range(Span { file: self.file, range })
    }

    /// A file that is open under two spellings keeps the one that the request used.
    pub(super) fn uri_of(&self, file: File) -> Option<Url> {
        if file == self.file { Some(self.uri.clone()) } else { self.snapshot.uri(file) }
    }

    pub(super) fn location(&self, span: Span) -> Option<Location> {
        Some(Location::new(self.uri_of(span.file)?, self.snapshot.range(span)))
    }

    /// Every file of its language, itself included.
    pub(super) fn workspace(&self) -> Vec<File> {
        let mut files = self.snapshot.files(self.analysis);
        if !files.contains(&self.file) {
            files.push(self.file);
        }
        files
    }
}
