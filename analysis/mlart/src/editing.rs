//! What the editor asks. Each answer lowers, and if need be infers, only the phrases that it concerns.

mod actions;
mod completion;
mod docs;
mod flow;
mod highlights;
mod hints;
mod hover;
mod names;
mod outline;
mod rename;
mod signature;

use hop_base::{
    Db, Edit, File, Position, Span, TextRange, TextSize,
    language::{
        Action, Call, CallHelp, Completions, Description, Editing, Entity, Fold, Highlight, Hint, Symbol,
    },
};
use hop_syntax_core::Token;
use hop_syntax_mlart::{Kind, tokens};

use crate::{
    MlArt,
    analysis::{Analysis, analysis},
    body::{Body, Mention},
    infer::Inference,
};

/// A range of the file, and the text to put in its place.
type Replacement = (TextRange, String);

/// One file, as of one request.
#[derive(Clone, Copy)]
struct Document<'a> {
    analysis: &'a Analysis,
    file: File,
    text: &'a str,
    poll: &'a dyn Fn(),
}

fn ask<T>(db: &dyn Db, file: File, question: impl FnOnce(Document<'_>) -> T) -> T {
    question(Document {
        analysis: analysis(db, file),
        file,
        text: file.text(db),
        poll: &|| db.check_cancelled(),
    })
}

impl<'a> Document<'a> {
    /// The phrase that holds the start of `range`, and the part of `range` in it, in its own positions.
    fn locate(self, range: TextRange) -> Option<(usize, TextRange)> {
        let phrase = self.analysis.phrase_at(range.start())?;
        let whole = TextRange::up_to(self.analysis.phrases[phrase].syntax.text_len());
        Some((phrase, (range - self.analysis.start(phrase)).intersect(whole)?))
    }

    /// The phrases that touch `range`.
    fn phrases_in(self, range: TextRange) -> std::ops::Range<usize> {
        let [first, last] = [range.start(), range.end()].map(|offset| self.analysis.phrase_at(offset));
        first.unwrap_or(0)..last.map_or(0, |last| last + 1)
    }

    fn typed(self, phrase: usize) -> (Body, Inference<'a>) {
        self.analysis.typed(phrase, self.poll)
    }

    fn absolute(self, phrase: usize, range: TextRange) -> TextRange {
        range + self.analysis.start(phrase)
    }

    fn source(self, phrase: usize, range: TextRange) -> &'a str {
        &self.text[self.absolute(phrase, range)]
    }

    /// The tokens of the phrase around `offset`, up to the last that starts before it.
    fn tokens_before(self, offset: TextSize) -> impl Iterator<Item = Token<Kind>> {
        let start =
            self.analysis.phrase_at(offset).map_or(TextSize::new(0), |phrase| self.analysis.start(phrase));
        tokens(self.text, start).take_while(move |token| token.range.start() < offset)
    }

    /// A selection without the white space and the `;;` at its ends.
    fn trimmed(self, phrase: usize, range: TextRange) -> TextRange {
        let source = self.text.get(std::ops::Range::from(self.absolute(phrase, range))).unwrap_or_default();
        let from_start = source.trim_start();
        let inside = from_start.trim_end().trim_end_matches(";;").trim_end();
        TextRange::at(range.start() + TextSize::of(source) - TextSize::of(from_start), TextSize::of(inside))
    }

    /// Whether this, a copy of `original` with edits, has no more errors.
    fn checks_as_well_as(self, original: Document<'_>) -> bool {
        self.analysis.error_count() <= original.analysis.error_count()
    }

    fn edits(self, replacements: Vec<Replacement>) -> Vec<Edit> {
        let edit = |(range, text)| Edit { span: Span { file: self.file, range }, text };
        replacements.into_iter().map(edit).collect()
    }

    /// The file with `edits`, which are in order and do not overlap, made to it.
    fn try_out<T>(self, edits: &[Replacement], question: impl FnOnce(Document<'_>) -> T) -> T {
        let (mut text, mut done) = (String::with_capacity(self.text.len()), 0);
        for (range, replacement) in edits {
            text += &self.text[done..range.start().into()];
            text += replacement;
            done = range.end().into();
        }
        text += &self.text[done..];
        let analysis = self.analysis.edited(self.file, text.as_str().into(), self.poll);
        question(Document { analysis: &analysis, text: &text, ..self })
    }
}

/// The mention that the cursor is in, or else just after. In `{x}` that is the variable.
fn mention_at(body: &Body, offset: TextSize) -> Option<Mention> {
    let touching = body.mentions.iter().filter(|mention| mention.range.contains_inclusive(offset));
    touching.max_by_key(|mention| mention.range.start()).copied()
}

impl Editing for MlArt {
    fn describe(&self, db: &dyn Db, span: Span) -> Option<Description> {
        ask(db, span.file, |document| document.describe(span.range))
    }

    fn origins(&self, db: &dyn Db, at: Position, _workspace: &[File]) -> Vec<Span> {
        ask(db, at.file, |document| document.origins(at.offset).unwrap_or_default())
    }

    fn entity(&self, db: &dyn Db, at: Position, _workspace: &[File]) -> Option<Entity> {
        ask(db, at.file, |document| document.entity(at.offset))
    }

    fn rename(
        &self,
        db: &dyn Db,
        at: Position,
        name: &str,
        _workspace: &[File],
    ) -> Result<Vec<Edit>, String> {
        ask(db, at.file, |document| document.rename(at.offset, name))
    }

    fn completions(&self, db: &dyn Db, at: Position) -> Option<Completions> {
        ask(db, at.file, |document| document.completions(at.offset))
    }

    fn call_at(&self, db: &dyn Db, at: Position) -> Option<CallHelp> {
        ask(db, at.file, |document| document.call_at(at.offset))
    }

    fn symbols(&self, db: &dyn Db, file: File) -> Vec<Symbol> {
        ask(db, file, |document| document.symbols())
    }

    fn calls(&self, db: &dyn Db, file: File) -> Vec<Call> {
        ask(db, file, |document| document.calls())
    }

    fn highlights(&self, db: &dyn Db, span: Span) -> Vec<Highlight> {
        ask(db, span.file, |document| document.highlights(span.range))
    }

    fn hints(&self, db: &dyn Db, span: Span) -> Vec<Hint> {
        ask(db, span.file, |document| document.hints(span.range))
    }

    fn actions(&self, db: &dyn Db, span: Span) -> Vec<Action> {
        ask(db, span.file, |document| document.actions(span.range).unwrap_or_default())
    }

    fn folds(&self, db: &dyn Db, file: File) -> Vec<Fold> {
        ask(db, file, |document| document.folds())
    }

    fn enclosing_ranges(&self, db: &dyn Db, at: Position) -> Vec<TextRange> {
        ask(db, at.file, |document| document.enclosing_ranges(at.offset))
    }
}
