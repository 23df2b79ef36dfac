//! The editor's features, on fixtures.
//!
//! In a fixture, `$0` is the cursor, or starts a selection that `$1` ends, and a line `== NAME` starts another file.

mod actions;
mod completion;
mod holes;
mod hover;
mod navigation;
mod outline;
mod refactoring;
mod rename;
mod signature_help;
mod sweep;

use std::path::Path;

use hop_base::{Database, Db, Edit, File, MemoryDisk, Position, Span, TextRange, TextSize};

struct Fixture {
    db: Database,
    files: Vec<File>,
    span: Span,
}

impl Fixture {
    fn new(fixture: &str) -> Self {
        let whole = format!("main.hop\n{fixture}");
        let marked: Vec<_> = whole.split("\n== ").map(|file| file.split_once('\n').unwrap()).collect();
        let texts: Vec<_> =
            marked.iter().map(|(name, text)| (*name, text.replace("$0", "").replace("$1", ""))).collect();
        let db = Database::new(MemoryDisk::new(texts.iter().map(|(name, text)| (*name, &**text))));
        let files: Vec<_> = texts.iter().map(|(name, _)| db.file(Path::new(name))).collect();
        let index = marked.iter().position(|(_, text)| text.contains("$0")).unwrap_or(0);
        let start = marked[index].1.find("$0").unwrap_or(0);
        let end = marked[index].1.find("$1").map_or(start, |end| end - 2);
        let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
        Self { span: Span { file: files[index], range }, db, files }
    }

    fn at(&self) -> Position {
        Position { file: self.span.file, offset: self.span.range.start() }
    }

    fn whole(&self) -> Span {
        Span { range: TextRange::up_to(TextSize::of(self.span.file.text(&self.db))), ..self.span }
    }

    fn text(&self, range: TextRange) -> &str {
        &self.span.file.text(&self.db)[range]
    }

    /// The fixture after these edits, without its cursor.
    fn edited(&self, edits: &[Edit]) -> String {
        let file = |(index, file): (usize, &File)| {
            let mut own: Vec<_> = edits.iter().filter(|edit| edit.span.file == *file).collect();
            own.sort_by_key(|edit| (edit.span.range.start(), edit.span.range.end()));
            assert!(
                own.windows(2).all(|pair| pair[0].span.range.end() <= pair[1].span.range.start()),
                "edits overlap"
            );
            let mut text = file.text(&self.db).to_owned();
            own.iter().rev().for_each(|edit| {
                text.replace_range(std::ops::Range::<usize>::from(edit.span.range), &edit.text)
            });
            let name = file.path(&self.db).strip_prefix("/").unwrap().display();
            if index == 0 { text } else { format!("\n== {name}\n{text}") }
        };
        self.files.iter().enumerate().map(file).collect()
    }

    /// The fixture with `«»` around each of these spans.
    fn marked(&self, spans: impl IntoIterator<Item = Span>) -> String {
        let mark = |span: Span| Edit { span, text: format!("«{}»", &span.file.text(&self.db)[span.range]) };
        self.edited(&spans.into_iter().map(mark).collect::<Vec<_>>())
    }
}

/// The fixture in a text that also has `«»` around what is expected, and that text without its cursor.
fn with_marks(text: &str) -> (Fixture, String) {
    (Fixture::new(&text.replace(['«', '»'], "")), text.replace("$0", ""))
}
