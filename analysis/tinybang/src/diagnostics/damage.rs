//! Syntax errors, and the statements whose types they put in doubt.

use hop_base::{Diagnostic, TextRange};
use hop_syntax_core::{Parse, SyntaxError};
use hop_syntax_tinybang::{SyntaxKind, SyntaxNode};

use super::Subject;
use crate::program::{Meaning, Mention, Program};

pub(super) fn syntax_errors(subject: Subject<'_>, parse: &Parse) -> Vec<Diagnostic> {
    let root = parse.root();
    let diagnostic = |error: &SyntaxError| {
        let diagnostic = Diagnostic::syntax(subject.file, error);
        if error.range.is_empty() || !lacks_in(&root, error.range) {
            return diagnostic;
        }
        diagnostic.with_fix("Add `in`", subject.span(TextRange::empty(error.range.end())), " in")
    };
    parse.errors.iter().map(diagnostic).collect()
}

/// Whether a statement ends with the token at `range`, and is whole but for its `in`.
fn lacks_in(root: &SyntaxNode, range: TextRange) -> bool {
    use SyntaxKind::*;
    let token = root.covering_element(range);
    let mut ending = token.ancestors().take_while(|node| node.text_range().end() == range.end());
    let Some(statement) = ending.find(|node| matches!(node.kind(), Let | Assign)) else { return false };
    matches!(token.kind(), Name | Digits | Close)
        && statement.next_sibling().is_some_and(|next| next.kind() == Let)
        && statement.descendants().all(|node| node.kind() != Error)
}

/// The outermost statements that have a syntax error, or use a name from one that does. A type error that
/// involves their names would only echo the parser's guess.
pub(super) struct Doubts<'a> {
    program: &'a Program,
    /// For each statement, unless none is in doubt.
    is_doubtful: Option<Vec<bool>>,
}

impl<'a> Doubts<'a> {
    pub(super) fn of(program: &'a Program) -> Self {
        let mut is_doubtful: Vec<_> =
            program.statements.iter().map(|statement| statement.is_damaged).collect();
        if !is_doubtful.contains(&true) {
            return Self { program, is_doubtful: None };
        }
        for mention in &program.mentions {
            if let Meaning::Use(binder) = mention.meaning {
                is_doubtful[program.statement_at(mention.range.start())] |=
                    is_doubtful[program.statement_of(binder)];
            }
        }
        Self { program, is_doubtful: Some(is_doubtful) }
    }

    pub(super) fn touch(&self, range: TextRange) -> bool {
        let Some(is_doubtful) = &self.is_doubtful else { return false };
        let mut binders = self.program.mentions_in(range).iter().filter_map(Mention::binder);
        self.program.is_damaged(range) || binders.any(|binder| is_doubtful[self.program.statement_of(binder)])
    }
}
