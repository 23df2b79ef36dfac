//! The workspace at one moment: its files, their languages and their URIs.

use std::{ops::Deref, sync::Arc};

use hop_base::{Database, Db, Fault, File, Language, Span};
use hop_ide::{Analysis, Unit, imports::with_imports, line_index};
use tower_lsp::lsp_types::{Location, Range, Url};

use super::{
    copies, positions,
    session::{Buffer, Session},
    subject::Subject,
    uris,
};
use crate::languages::{self, LANGUAGES};

/// An edit waits until every snapshot is dropped, so none may be held across an `await`.
pub(super) struct Snapshot {
    session: Arc<Session>,
    pub(super) db: Database,
    pub(super) unit: Unit,
}

impl Deref for Snapshot {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.session
    }
}

impl Snapshot {
    pub(super) fn new(session: Arc<Session>, db: Database) -> Self {
        Self { unit: session.abilities.unit(), session, db }
    }

    /// One for each language.
    pub(super) fn analyses(&self) -> impl Iterator<Item = Analysis<'_>> {
        LANGUAGES.iter().map(|&language| self.analysis(language))
    }

    fn analysis(&self, language: &'static dyn Language) -> Analysis<'_> {
        Analysis { db: &self.db, language }
    }

    /// Nothing, if the URI is neither a program nor data that some program imports.
    pub(super) fn subject(&self, uri: &Url) -> Option<Subject<'_>> {
        let file = match self.buffers.get(&uris::document_key(uri)) {
            Some(buffer) => buffer.file,
            None => self.db.file(&uris::file_path(uri)?),
        };
        let analysis = self.analysis(self.language_of(file)?);
        let file = self.original_of(file).unwrap_or(file);
        Some(Subject { snapshot: self, analysis, file, uri: uri.clone() })
    }

    /// The language of a program, or of the programs that import a data file.
    pub(super) fn language_of(&self, file: File) -> Option<&'static dyn Language> {
        let imports_it = |language: &&'static dyn Language| {
            languages::is_data_of(*language, file.path(&self.db))
                && self.files(self.analysis(*language)).contains(&file)
        };
        self.program_language(file).or_else(|| LANGUAGES.iter().copied().find(imports_it))
    }

    pub(super) fn program_language(&self, file: File) -> Option<&'static dyn Language> {
        languages::for_path(file.path(&self.db))
            .or_else(|| self.buffers_of(file).find_map(|buffer| buffer.language))
    }

    /// A language's open and unopened programs, and all that they import.
    pub(super) fn files(&self, analysis: Analysis<'_>) -> Vec<File> {
        let id = analysis.language.info().id;
        let mut programs: Vec<_> = self.buffers.values().map(|buffer| buffer.file).collect();
        programs.retain(|file| !copies::is_copy(file.path(&self.db)));
        programs.sort();
        programs.extend(self.members.iter());
        programs.retain(|&file| {
            self.exists(file) && self.program_language(file).is_some_and(|language| language.info().id == id)
        });
        with_imports(analysis, programs)
    }

    pub(super) fn exists(&self, file: File) -> bool {
        file.contents(&self.db).fault != Some(Fault::Missing)
    }

    /// The buffers that hold the file's present text.
    pub(super) fn buffers_of(&self, file: File) -> impl Iterator<Item = &Buffer> {
        self.buffers
            .values()
            .filter(move |buffer| buffer.file == file && buffer.text == file.contents(&self.db).text)
    }

    /// The embedded file that this one is the readable copy of.
    fn original_of(&self, copy: File) -> Option<File> {
        let db = &self.db;
        let is_original = |file: &File| file.is_embedded(db) && file.text(db) == copy.text(db);
        copies::is_copy(copy.path(db)).then(|| db.files().into_iter().find(is_original))?
    }

    /// In the client's spelling, and through the links that it uses.
    pub(super) fn uri(&self, file: File) -> Option<Url> {
        let path = file.path(&self.db);
        if file.is_embedded(&self.db) {
            return copies::readable_copy(&path.to_string_lossy(), file.text(&self.db));
        }
        if let Some(opened) = self.uris.get(&file) {
            return Some(opened.clone());
        }
        let linked =
            self.links.iter().find_map(|(real, link)| Some(link.join(path.strip_prefix(real).ok()?)));
        Url::from_file_path(linked.as_deref().unwrap_or(path)).ok()
    }

    pub(super) fn range(&self, span: Span) -> Range {
        let position = |offset| positions::position(line_index(&self.db, span.file), offset, self.unit);
        Range::new(position(span.range.start()), position(span.range.end()))
    }

    pub(super) fn location(&self, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(span.file)?, self.range(span)))
    }
}
