//! Tokens, and what stands between them: white space of the style's choosing, and the source's comments.

use std::{borrow::Cow, iter::Peekable};

use hop_syntax_core::{Kind, line_ends, with_lf};
use pretty::{DocAllocator, DocBuilder};

use super::{Doc, INDENT, Writer};
use crate::{SyntaxKind, lexer::Lexer};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Space,
    /// Nothing, or a new line if the group breaks.
    Soft,
    /// A space, or a new line if the group breaks.
    Line,
    /// The same between fields or clauses, where a blank line in the source is kept if the group breaks.
    Entry,
    /// A space, or a new line if the next thing does not fit.
    Fill,
    /// A new line, and a blank one if the source has any.
    Item,
}

struct Comment<'t> {
    text: &'t str,
    runs_to_line_end: bool,
    /// How many lines end between it and what came before.
    line_ends: usize,
}

pub(super) struct Cursor<'t> {
    text: &'t str,
    tokens: Peekable<Lexer<'t>>,
    /// Those passed and not yet written.
    comments: Vec<Comment<'t>>,
    /// Since the last token or comment.
    line_ends: usize,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, tokens: Lexer::new(text, 0).peekable(), comments: Vec::new(), line_ends: 1 }
    }

    pub(super) fn at(&mut self, kind: SyntaxKind) -> bool {
        self.pass_trivia();
        self.tokens.peek().is_some_and(|token| token.kind == kind)
    }

    pub(super) fn has_comment_ahead(&mut self) -> bool {
        self.pass_trivia();
        !self.comments.is_empty()
    }

    /// Passes a comma that may be there. The comments before it will follow whatever is written for it.
    pub(super) fn skip_comma(&mut self) {
        if self.at(SyntaxKind::Comma) {
            self.tokens.next();
            self.line_ends = 0;
        }
    }

    fn pass_trivia(&mut self) {
        while let Some(token) = self.tokens.next_if(|token| token.kind.is_trivia()) {
            let text = &self.text[token.range];
            if token.kind.is_comment() {
                let runs_to_line_end = token.kind != SyntaxKind::BlockComment;
                let follows_line_comment = self.comments.last().is_some_and(|last| last.runs_to_line_end);
                let line_ends = std::mem::take(&mut self.line_ends).max(follows_line_comment.into());
                self.comments.push(Comment { text: text.trim_end(), runs_to_line_end, line_ends });
            } else {
                self.line_ends += line_ends(text);
            }
        }
    }
}

impl<'a, 't: 'a> Writer<'a, '_, 't> {
    pub(super) fn token(&mut self) -> Doc<'a> {
        let cursor = &mut *self.cursor;
        cursor.pass_trivia();
        cursor.line_ends = 0;
        self.docs.text(cursor.tokens.next().map_or("", |token| match token.kind {
            SyntaxKind::Backslash => "\\",
            SyntaxKind::Arrow => "->",
            _ => &cursor.text[token.range],
        }))
    }

    pub(super) fn gap(&mut self, gap: Gap) -> Doc<'a> {
        let (comments, space) = self.split_gap(gap);
        let doc = comments + space;
        // A line that only a comment breaks is a continuation.
        if matches!(gap, Gap::None | Gap::Space) { doc.nest(INDENT) } else { doc }
    }

    /// The comments, and the space after them, which before a closing bracket is indented less.
    pub(super) fn split_gap(&mut self, gap: Gap) -> (Doc<'a>, Doc<'a>) {
        self.cursor.pass_trivia();
        let (docs, comments) = (self.docs, std::mem::take(&mut self.cursor.comments));
        let gap = match gap {
            Gap::Soft if self.is_unbreakable => Gap::None,
            Gap::Line | Gap::Entry | Gap::Fill if self.is_unbreakable => Gap::Space,
            _ => gap,
        };
        let keeps_blanks = matches!(gap, Gap::Entry | Gap::Item);
        let mut doc = docs.nil();
        for (index, comment) in comments.iter().enumerate() {
            doc += match comment.line_ends {
                0 => docs.space(),
                ends => self.new_line(ends > 1 && (keeps_blanks || index > 0)),
            };
            doc += self.comment(comment);
        }
        let (line_ends, has_comments) = (self.cursor.line_ends, !comments.is_empty());
        let has_own_line = comments.iter().any(|comment| comment.line_ends > 0);
        let must_break = comments.last().is_some_and(|last| last.runs_to_line_end);
        let is_blank = line_ends > 1 && (keeps_blanks || has_own_line && gap != Gap::Soft);
        let space = match gap {
            _ if must_break || has_own_line && line_ends > 0 => self.new_line(is_blank),
            _ if has_own_line => docs.space(),
            Gap::Item => self.new_line(is_blank),
            Gap::None if !has_comments => docs.nil(),
            Gap::Soft if !has_comments => self.new_line(false).flat_alt(docs.nil()),
            Gap::None | Gap::Space => docs.space(),
            Gap::Soft | Gap::Line | Gap::Entry => self.new_line(is_blank).flat_alt(" "),
            Gap::Fill => docs.softline(),
        };
        (doc, space)
    }

    fn new_line(&self, after_blank: bool) -> Doc<'a> {
        // The renderer indents a line as it would the document that follows, so one has to follow here.
        let line = self.docs.hardline() + self.without_width(Cow::Borrowed(""));
        if after_blank { line.clone() + line } else { line }
    }

    /// A comment at the end of a line takes no room, or it would make the code before it wrap.
    fn comment(&self, comment: &Comment<'t>) -> Doc<'a> {
        if comment.text.contains(['\n', '\r']) {
            self.without_width(with_lf(comment.text).into())
        } else if comment.runs_to_line_end {
            self.without_width(comment.text.into())
        } else {
            self.docs.text(comment.text)
        }
    }

    fn without_width(&self, text: Cow<'a, str>) -> Doc<'a> {
        let text = self.docs.alloc(pretty::Doc::OwnedText(text.into()));
        DocBuilder(self.docs, pretty::Doc::RenderLen(0, text).into())
    }
}
