//! Reads a text one phrase at a time, each into a tree of its own, so that an edit reparses only its phrase.

use hop_syntax_core::{GreenNode, Kind as _, Parser, SyntaxError, SyntaxNode, TextRange, TextSize, Token};

use crate::{
    Kind, Part,
    grammar::{self, Limit},
    tokens,
};

/// A phrase with the comments before it. What follows the last `;;` is a phrase too, perhaps an empty one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    green: GreenNode,
    /// The first error, since later ones mostly follow from it. Its range counts from the phrase's start.
    pub error: Option<SyntaxError>,
    /// It ends in `;;`, so the text after it cannot change how it is read.
    pub is_terminated: bool,
}

impl Phrase {
    pub fn root(&self) -> Part<'_> {
        Part::root(&self.green, TextSize::new(0))
    }

    pub fn syntax(&self) -> SyntaxNode<Kind> {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn text_len(&self) -> TextSize {
        self.green.text_len()
    }
}

/// Every phrase of a text. Together they hold all of it.
pub fn parse(text: &str) -> Vec<Phrase> {
    let mut reader = PhraseReader::new(text, TextSize::new(0));
    let mut phrases = Vec::new();
    while reader.read_batch(usize::MAX, &mut phrases) {}
    phrases
}

/// Whether more text could make `text` whole. A phrase that lacks only its `;;` is whole.
pub fn is_unfinished(text: &str) -> bool {
    let all: Vec<_> = tokens(text, TextSize::new(0)).collect();
    let run = all.rsplit(|token| token.kind == Kind::Terminator).next().unwrap_or_default();
    let mut parser = Parser::new(text, run);
    grammar::phrase(&mut parser, Limit::Natural)
        || run.last().is_some_and(|token| token.kind == Kind::UnclosedComment)
}

/// Reads from the middle of a text, and stops when its caller has caught up with an older reading.
pub struct PhraseReader<'a> {
    text: &'a str,
    offset: TextSize,
}

/// The trees of one batch share their equal tokens, and its tokens are in memory at once.
const TOKENS_IN_A_BATCH: usize = 1 << 15;

impl<'a> PhraseReader<'a> {
    /// `start` is 0 or follows a `;;`.
    pub fn new(text: &'a str, start: TextSize) -> Self {
        Self { text, offset: start }
    }

    /// Where the next phrase starts.
    pub fn offset(&self) -> TextSize {
        self.offset
    }

    /// Reads through one `;;` at least, and through none after the first that ends at or past `goal`.
    /// Returns whether there was anything to read.
    pub fn read_batch(&mut self, goal: usize, phrases: &mut Vec<Phrase>) -> bool {
        let mut batch = Vec::new();
        for token in tokens(self.text, self.offset) {
            batch.push(token);
            self.offset = token.range.end();
            let is_enough = batch.len() >= TOKENS_IN_A_BATCH || usize::from(self.offset) >= goal;
            if token.kind == Kind::Terminator && is_enough {
                break;
            }
        }
        let mut parser = Parser::new(self.text, &[]);
        for mut rest in batch.split_inclusive(|token| token.kind == Kind::Terminator) {
            while !rest.is_empty() {
                let (phrase, length) = first_phrase(&mut parser, rest, self.text);
                phrases.push(phrase);
                rest = &rest[length..];
            }
        }
        !batch.is_empty()
    }
}

/// Parses the first phrase of a run that holds one `;;` at most, and counts its tokens.
/// That is all of them, unless the run is wrong and seems to have lost a `;;`.
fn first_phrase<'a>(parser: &mut Parser<'a, Kind>, run: &'a [Token<Kind>], text: &str) -> (Phrase, usize) {
    let mut length = run.len();
    if let Some(error) = attempt(parser, run, Limit::Natural) {
        let is_start = |at: &usize| seems_to_start_a_phrase(run, *at, text);
        let wrong = run.partition_point(|token| token.range.start() <= error.start());
        // A start before the error counts only if reading from there gets past the error.
        let before = (0..wrong).rev().find(is_start).filter(|&at| {
            attempt(parser, &run[at..], Limit::Natural).is_none_or(|other| other.start() > error.start())
        });
        length = before.or_else(|| (wrong..run.len()).find(is_start)).unwrap_or(length);
        while length < run.len() && run[length - 1].kind.is_trivia() {
            length -= 1;
        }
        attempt(parser, &run[..length], if length < run.len() { Limit::NextPhrase } else { Limit::Natural });
    }
    let parse = parser.finish_root(Kind::Phrase);
    let start = run[0].range.start();
    let error =
        parse.errors.into_iter().next().map(|error| SyntaxError { range: error.range - start, ..error });
    (Phrase { green: parse.green, error, is_terminated: run[length - 1].kind == Kind::Terminator }, length)
}

/// Runs the grammar, and tells where the first error lies.
fn attempt<'a>(parser: &mut Parser<'a, Kind>, run: &'a [Token<Kind>], limit: Limit) -> Option<TextRange> {
    parser.restart(run);
    grammar::phrase(parser, limit);
    parser.errors().first().map(|error| error.range)
}

/// A defining keyword in the first column, which neither starts the run nor follows `in`.
fn seems_to_start_a_phrase(run: &[Token<Kind>], at: usize, text: &str) -> bool {
    matches!(run[at].kind, Kind::Let | Kind::Type | Kind::Exception)
        && text[..usize::from(run[at].range.start())].ends_with(['\n', '\r'])
        && run[..at].iter().rfind(|token| !token.kind.is_trivia()).is_some_and(|token| token.kind != Kind::In)
}
