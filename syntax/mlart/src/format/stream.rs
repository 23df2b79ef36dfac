//! Passes a file's tokens to the page in order, each with the comments around it.

use std::iter::Peekable;

use hop_syntax_core::{Kind as _, TextSize, Token};

use super::page::Piece;
use crate::{Kind, tokens};

pub(super) struct Stream<'a> {
    text: &'a str,
    tokens: Peekable<Box<dyn Iterator<Item = Token<Kind>> + 'a>>,
    pieces: Vec<Piece<'a>>,
    /// How many line ends the source has between the last thing written and the next.
    line_ends: usize,
    /// The last thing written is a comment that ended its line.
    owes_break: bool,
}

impl<'a> Stream<'a> {
    /// The lines of `text` end in LF.
    pub(super) fn new(text: &'a str) -> Self {
        let tokens: Box<dyn Iterator<Item = _>> = Box::new(tokens(text, TextSize::new(0)));
        let mut stream =
            Self { text, tokens: tokens.peekable(), pieces: Vec::new(), line_ends: 0, owes_break: false };
        stream.skip_whitespace();
        stream.line_ends = 1;
        stream
    }

    pub(super) fn push(&mut self, piece: Piece<'a>) {
        let is_due = matches!(piece, Piece::Space | Piece::Line | Piece::Break)
            && std::mem::take(&mut self.owes_break);
        self.pieces.push(match piece {
            Piece::Break if self.line_ends > 1 => Piece::Gap,
            _ if is_due => Piece::Break,
            _ => piece,
        });
    }

    /// Writes the next token, with `prefix` just before it.
    pub(super) fn token(&mut self, prefix: &'a str) {
        // Comments on lines of their own stay outside the groups that start here, which need not break for them.
        let starting =
            self.pieces.iter().rev().take_while(|it| matches!(it, Piece::Nest(_) | Piece::Align(_))).count();
        let starts = self.pieces.split_off(self.pieces.len() - starting);
        self.leading_comments();
        self.pieces.extend((!prefix.is_empty()).then_some(Piece::Text(prefix)));
        self.pieces.extend(starts);
        let Some(token) = self.tokens.next() else { return };
        self.pieces.push(Piece::Text(&self.text[token.range]));
        self.skip_whitespace();
        while self.line_ends == 0
            && let Some(comment) = self.comment()
        {
            self.pieces.push(Piece::Remark(comment));
            self.owes_break = self.line_ends > 0;
        }
    }

    fn leading_comments(&mut self) {
        if self.owes_break {
            self.push(Piece::Line);
        }
        let is_at_comment = self.tokens.peek().is_some_and(|token| token.kind.is_comment());
        if is_at_comment {
            self.pieces.push(Piece::Break);
        }
        while let Some(comment) = self.comment() {
            self.pieces.push(Piece::Remark(comment));
            self.push(if self.line_ends == 0 { Piece::Space } else { Piece::Break });
        }
    }

    fn comment(&mut self) -> Option<&'a str> {
        let comment = self.tokens.next_if(|token| token.kind.is_comment())?;
        self.skip_whitespace();
        Some(&self.text[comment.range])
    }

    fn skip_whitespace(&mut self) {
        let space = self.tokens.next_if(|token| token.kind.is_whitespace());
        self.line_ends = space.map_or(0, |space| self.text[space.range].matches('\n').count());
    }

    pub(super) fn finish(mut self) -> Vec<Piece<'a>> {
        self.push(Piece::Break);
        self.leading_comments();
        self.pieces
    }
}
