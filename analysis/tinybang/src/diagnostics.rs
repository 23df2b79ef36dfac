//! Gathers what is wrong with a file.

mod blame;
mod explain;
mod names;
mod slips;
mod trace;

use hop_base::{Db, Diagnostic, Edit, File, Fix, Span, TextRange, language::Checking};
use hop_syntax_tinybang::{SyntaxKind, SyntaxNode};

use crate::{
    TINYBANG,
    closure::{Precision, SiteId, Solution},
    program::{Meaning, Mention, Op, Program},
    queries,
};

/// The file that is being diagnosed, with what is known of it.
#[derive(Clone, Copy)]
struct Subject<'a> {
    file: File,
    text: &'a str,
    program: &'a Program,
    solution: &'a Solution,
}

impl Subject<'_> {
    fn span(&self, range: TextRange) -> Span {
        Span { file: self.file, range }
    }

    /// Where the callee and the argument of a call are written.
    fn sides(&self, site: SiteId) -> (TextRange, TextRange) {
        let clause = self.solution.sites[site].clause;
        let [callee, argument] =
            self.program.op(clause).operands().map(|side| self.program.range(side.unwrap_or(clause)));
        (callee, argument)
    }

    /// How a message refers to what a call applies.
    fn callee(&self, site: SiteId) -> String {
        let [callee, _] = self.program.op(self.solution.sites[site].clause).operands();
        match callee.map(|callee| self.program.op(callee)) {
            Some(Op::Function(_)) => "this function".into(),
            _ => self.quote(self.sides(site).0, "this value"),
        }
    }

    /// The source at `range` between backticks, or `otherwise` if it is too long to quote.
    fn quote(&self, range: TextRange, otherwise: &str) -> String {
        let text = &self.text[range];
        if text.len() > 40 || text.contains(['\n', '\r', '`']) {
            otherwise.into()
        } else {
            format!("`{text}`")
        }
    }
}

pub(crate) fn diagnose(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let solution = queries::solution(db, file);
    let subject = Subject { file, text: file.text(db), program: &solution.program, solution };
    let mut diagnostics = TINYBANG.syntax_errors(db, file);
    let root = queries::parse(db, file).root();
    for error in diagnostics
        .iter_mut()
        .filter(|error| !error.span.range.is_empty() && lacks_in(&root, error.span.range))
    {
        let end = subject.span(TextRange::empty(error.span.range.end()));
        error
            .fixes
            .push(Fix { title: "Add `in`".into(), edits: vec![Edit { span: end, text: " in".into() }] });
    }
    diagnostics.extend(names::unknown(subject));
    diagnostics.extend(names::unused(subject));
    diagnostics.extend(too_complex(subject));
    if solution.is_finished {
        let is_doubtful = doubtful_statements(subject.program);
        let program = subject.program;
        let has_doubts = is_doubtful.contains(&true);
        let is_sure = |range: TextRange| {
            let mut binders = program.mentions_in(range).iter().filter_map(Mention::binder);
            !has_doubts
                || (!program.is_damaged(range)
                    && binders
                        .all(|binder| !is_doubtful[program.statement_at(program.range(binder).start())]))
        };
        for blame in blame::assign(solution)
            .filter(|blame| is_sure(blame.range) && is_sure(blame.outermost_call(solution)))
        {
            db.check_cancelled();
            let mut diagnostic = explain::explain(subject, &blame);
            if solution.precision == Precision::Coarse {
                diagnostic.message +=
                    "\nthis error may be spurious: the program was too complex to tell all its calls apart";
            }
            diagnostics.push(diagnostic);
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.range.start());
    diagnostics
}

/// Whether a statement ends with the token at `range`, and is whole but for its `in`.
fn lacks_in(root: &SyntaxNode, range: TextRange) -> bool {
    let token = root.covering_element(range);
    let mut ending = token.ancestors().take_while(|node| node.text_range().end() == range.end());
    matches!(token.kind(), SyntaxKind::Name | SyntaxKind::Digits | SyntaxKind::Close)
        && ending.find(|node| matches!(node.kind(), SyntaxKind::Let | SyntaxKind::Assign)).is_some_and(
            |statement| {
                statement.next_sibling().is_some_and(|next| next.kind() == SyntaxKind::Let)
                    && statement.descendants().all(|node| node.kind() != SyntaxKind::Error)
            },
        )
}

/// For each outermost statement, whether it has a syntax error or uses a name from one that does.
/// A type error that involves its names would only echo the parser's guess.
fn doubtful_statements(program: &Program) -> Vec<bool> {
    let mut is_doubtful: Vec<_> = program.statements.iter().map(|statement| statement.is_damaged).collect();
    if is_doubtful.contains(&true) {
        for mention in &program.mentions {
            if let Meaning::Use(binder) = mention.meaning {
                let definition = program.statement_at(program.range(binder).start());
                is_doubtful[program.statement_at(mention.range.start())] |= is_doubtful[definition];
            }
        }
    }
    is_doubtful
}

fn too_complex(subject: Subject<'_>) -> Option<Diagnostic> {
    let (range, advice) = match subject.program.overflow {
        Some(range) => (range, "its nested functions capture too many names: define some at the top level"),
        None if subject.solution.is_finished => return None,
        None => (
            blame::busiest_clause(subject.solution),
            "each optional field that one pattern tests doubles the work: test fewer at a time",
        ),
    };
    let message = format!("this is too complex to check, so the program is not accepted\n{advice}");
    Some(Diagnostic::error("too-complex", subject.span(range), message))
}
