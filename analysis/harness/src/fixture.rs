//! Files in a database of their own, made from one string.

use std::{ops::Range, path::Path};

use hop_base::{
    Contents, Database, Db, Diagnostic, Edit, File, Language, MemoryDisk, Position, Severity, Span,
    TextRange, TextSize, language::TypeView,
};

/// A database of these names and texts, and the first of its files.
pub fn project(files: &[(&str, &str)]) -> (Database, File) {
    let db = Database::new(MemoryDisk::new(files.iter().copied()));
    let file = db.file(Path::new(files[0].0));
    (db, file)
}

pub struct Fixture {
    pub language: &'static dyn Language,
    pub db: Database,
    pub files: Vec<File>,
    /// The one with the cursor, or else the first.
    pub file: File,
    selection: TextRange,
}

impl Fixture {
    /// `$0` is the cursor, or starts a selection that `$1` ends. A line `== NAME` starts another file.
    pub fn new(language: &'static dyn Language, marked: &str) -> Self {
        let whole = format!("main.{}\n{marked}", language.info().extension);
        let marked: Vec<_> = whole.split("\n== ").map(|file| file.split_once('\n').unwrap()).collect();
        let texts: Vec<_> = marked.iter().map(|(_, text)| text.replace("$0", "").replace("$1", "")).collect();
        let named: Vec<_> = marked.iter().zip(&texts).map(|((name, _), text)| (*name, &**text)).collect();
        let (db, _) = project(&named);
        let files: Vec<_> = named.iter().map(|(name, _)| db.file(Path::new(name))).collect();
        let index = marked.iter().position(|(_, text)| text.contains("$0")).unwrap_or(0);
        let start = marked[index].1.find("$0").unwrap_or(0);
        let end = marked[index].1.find("$1").map_or(start, |end| end - "$0".len());
        let selection = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
        Self { language, db, file: files[index], files, selection }
    }

    /// One file of just this text, whatever in it looks like a mark.
    pub fn verbatim(language: &'static dyn Language, text: &str) -> Self {
        let mut fixture = Self::new(language, "");
        fixture.set(text);
        fixture
    }

    /// Edits the file, so that what was computed before is reused.
    pub fn set(&mut self, text: &str) {
        self.db.set_contents(self.file, Contents::text(text));
    }

    pub fn text(&self) -> &str {
        self.file.text(&self.db)
    }

    pub fn text_at(&self, span: Span) -> &str {
        &span.file.text(&self.db)[span.range]
    }

    pub fn cursor(&self) -> Position {
        Position { file: self.file, offset: self.selection.start() }
    }

    pub fn selection(&self) -> Span {
        self.span(self.selection)
    }

    pub fn span(&self, range: TextRange) -> Span {
        Span { file: self.file, range }
    }

    pub fn whole(&self) -> Span {
        self.span(TextRange::up_to(TextSize::of(self.text())))
    }

    /// The line on which a span starts, from 1.
    pub fn line(&self, span: Span) -> usize {
        span.file.text(&self.db)[..span.range.start().into()].matches('\n').count() + 1
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.language.diagnostics(&self.db, self.file)
    }

    pub fn errors(&self) -> Vec<Diagnostic> {
        self.diagnostics().into_iter().filter(|found| found.severity == Severity::Error).collect()
    }

    /// `code <underlined text> message`.
    pub fn summary(&self, diagnostic: &Diagnostic) -> String {
        format!("{} <{}> {}", diagnostic.code, self.text_at(diagnostic.span), diagnostic.message)
    }

    pub fn names(&self) -> Vec<String> {
        self.language.definitions(&self.db, self.file).into_iter().map(|found| found.name).collect()
    }

    /// Each definition's name and type.
    pub fn types(&self, view: TypeView) -> Vec<(String, String)> {
        let type_of = |index| self.language.type_of(&self.db, self.file, index, view).unwrap();
        self.names().into_iter().zip((0..).map(type_of)).collect()
    }

    /// The type of the last definition of `name`.
    #[track_caller]
    pub fn type_of(&self, name: &str, view: TypeView) -> String {
        let index = self.names().iter().rposition(|defined| defined == name).expect("no such definition");
        self.language.type_of(&self.db, self.file, index, view).unwrap()
    }

    /// The fixture's string after these edits, which may not overlap, and without its cursor.
    pub fn edited(&self, edits: &[Edit]) -> String {
        let file = |(index, file): (usize, &File)| {
            let mut own: Vec<_> = edits.iter().filter(|edit| edit.span.file == *file).collect();
            own.sort_by_key(|edit| (edit.span.range.start(), edit.span.range.end()));
            assert!(own.is_sorted_by(|a, b| a.span.range.end() <= b.span.range.start()), "edits overlap");
            let mut text = file.text(&self.db).to_owned();
            for edit in own.iter().rev() {
                text.replace_range(Range::<usize>::from(edit.span.range), &edit.text);
            }
            let name = file.path(&self.db).strip_prefix("/").unwrap().display();
            if index == 0 { text } else { format!("\n== {name}\n{text}") }
        };
        self.files.iter().enumerate().map(file).collect()
    }

    /// The fixture's string with `«»` around each of these spans.
    pub fn marked(&self, spans: impl IntoIterator<Item = Span>) -> String {
        let mark = |span: Span| Edit { span, text: format!("«{}»", self.text_at(span)) };
        self.edited(&spans.into_iter().map(mark).collect::<Vec<_>>())
    }
}
