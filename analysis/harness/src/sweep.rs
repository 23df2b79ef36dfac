//! Asks for every feature, and holds the answers to what the `Language` trait promises of any text.

use std::ops::Range;

use hop_base::{Position, Span, TextRange, language::TypeView};

use crate::Fixture;

impl Fixture {
    /// Asks what concerns the whole file.
    pub fn ask_about_the_file(&self) {
        let (language, db, file) = (self.language, &self.db, self.file);
        for diagnostic in self.diagnostics() {
            self.assert_in_text([diagnostic.span]);
            self.assert_in_text(diagnostic.related.iter().map(|related| related.span));
            self.assert_in_text(diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span));
        }
        for (index, definition) in language.definitions(db, file).iter().enumerate() {
            self.assert_in_file([definition.range]);
            for view in [TypeView::Readable, TypeView::Exact] {
                assert_ne!(language.type_of(db, file, index, view).unwrap(), "");
            }
            assert_ne!(language.translate(db, file, Some(index)).as_deref(), Ok(""));
        }
        let mut symbols = language.symbols(db, file);
        while let Some(symbol) = symbols.pop() {
            assert!(symbol.range.contains_range(symbol.name_range), "{symbol:?}");
            self.assert_in_file([symbol.range, symbol.name_range]);
            symbols.extend(symbol.children);
        }
        for call in language.calls(db, file) {
            self.assert_in_text([self.span(call.site), call.callee]);
        }
        self.assert_in_file(language.folds(db, file).iter().map(|fold| fold.range));
        self.assert_in_file(language.runnables(db, file));
        self.ask_what_is_drawn(self.whole());
    }

    /// Asks about `range` as a selection, and with the cursor at its ends.
    pub fn ask_at(&self, range: TextRange) {
        let (language, db, files) = (self.language, &self.db, &self.files);
        for range in [range, TextRange::empty(range.start()), TextRange::empty(range.end())] {
            self.assert_in_file(language.describe(db, self.span(range)).map(|found| found.range));
            let actions = language.actions(db, self.span(range));
            self.assert_in_text(actions.iter().flat_map(|action| &action.fix.edits).map(|edit| edit.span));
        }
        let at = Position { file: self.file, offset: range.end() };
        self.assert_in_text(language.origins(db, at, files));
        if let Some(entity) = language.entity(db, at, files) {
            self.assert_in_file([entity.range]);
            self.assert_in_text(entity.occurrences.iter().map(|found| found.span));
            // A language may tell a constructor or a type by its capital.
            let name = if entity.name.starts_with(char::is_uppercase) { "Fresh" } else { "fresh" };
            self.assert_in_text(language.rename(db, at, name, files).iter().flatten().map(|edit| edit.span));
        } else {
            _ = language.rename(db, at, "fresh", files);
        }
        if let Some(completions) = language.completions(db, at) {
            assert!(completions.range.start() <= at.offset, "{:?} lies after {at:?}", completions.range);
            self.assert_in_file([completions.range]);
        }
        if let Some(help) = language.call_at(db, at) {
            assert!(help.parameters.iter().all(|range| is_in(&help.label, *range)), "{help:?}");
        }
        self.assert_in_file(language.enclosing_ranges(db, at));
        self.ask_what_is_drawn(self.span(range));
    }

    fn ask_what_is_drawn(&self, span: Span) {
        let highlights = self.language.highlights(&self.db, span);
        assert!(highlights.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{highlights:?}");
        self.assert_in_file(highlights.iter().map(|highlight| highlight.range));
        let hints = self.language.hints(&self.db, span);
        assert!(hints.is_sorted_by_key(|hint| hint.offset), "{hints:?}");
        self.assert_in_file(hints.iter().map(|hint| TextRange::empty(hint.offset)));
    }

    #[track_caller]
    fn assert_in_file(&self, ranges: impl IntoIterator<Item = TextRange>) {
        self.assert_in_text(ranges.into_iter().map(|range| self.span(range)));
    }

    #[track_caller]
    fn assert_in_text(&self, spans: impl IntoIterator<Item = Span>) {
        for span in spans {
            assert!(is_in(span.file.text(&self.db), span.range), "{span:?} is no text");
        }
    }
}

fn is_in(text: &str, range: TextRange) -> bool {
    text.get(Range::<usize>::from(range)).is_some()
}
