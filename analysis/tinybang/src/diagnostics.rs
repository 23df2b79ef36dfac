//! Gathers what is wrong with a file.

mod blame;
mod calls;
mod damage;
mod explain;
mod names;
mod slips;
mod trace;

use hop_base::{Db, Diagnostic, File, Span, TextRange};

use self::{blame::Blame, damage::Doubts};
use crate::{
    closure::{Precision, SiteId, Solution},
    program::{FunctionId, Op, Program, Var},
    queries,
};

/// Longer source is not quoted in a message.
const MAX_QUOTE_LENGTH: usize = 40;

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

    /// The clauses of a call's callee and argument.
    fn sides(&self, site: SiteId) -> [Var; 2] {
        let clause = self.solution.sites[site].clause;
        self.program.op(clause).operands().map(|side| side.unwrap_or(clause))
    }

    /// How a message refers to what a call applies.
    fn callee(&self, site: SiteId) -> String {
        let [callee, _] = self.sides(site);
        match self.program.op(callee) {
            Op::Function(_) => "this function".into(),
            _ => self.quote(callee, "this value"),
        }
    }

    /// The function whose body makes the call.
    fn caller(&self, site: SiteId) -> FunctionId {
        self.program.owner(self.solution.sites[site].clause)
    }

    /// Whether the call is a seal's or a fixpoint combinator's, which only pass on what they are given.
    fn passes_on(&self, site: SiteId) -> bool {
        self.program.is_seal(self.caller(site)) || self.program.is_knot(self.caller(site))
    }

    /// The source of a clause between backticks, or `otherwise` if it is too long to quote.
    fn quote(&self, clause: Var, otherwise: &str) -> String {
        let text = &self.text[self.program.range(clause)];
        if text.len() > MAX_QUOTE_LENGTH || text.contains(['\n', '\r', '`']) {
            otherwise.into()
        } else {
            format!("`{text}`")
        }
    }
}

pub(crate) fn diagnose(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let solution = queries::solution(db, file);
    let subject = Subject { file, text: file.text(db), program: &solution.program, solution };
    let mut diagnostics = damage::syntax_errors(subject, queries::parse(db, file));
    diagnostics.extend(names::unknown(subject));
    diagnostics.extend(names::unused(subject));
    diagnostics.extend(too_complex(subject));
    if solution.is_finished {
        diagnostics.extend(type_errors(subject).inspect(|_| db.check_cancelled()));
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.range.start());
    diagnostics
}

fn type_errors(subject: Subject<'_>) -> impl Iterator<Item = Diagnostic> {
    let (solution, doubts) = (subject.solution, Doubts::of(subject.program));
    let is_sure =
        move |blame: &Blame| !doubts.touch(blame.range) && !doubts.touch(blame.outermost_call(solution));
    blame::assign(solution).filter(is_sure).map(move |blame| {
        let mut diagnostic = explain::explain(subject, &blame);
        if solution.precision == Precision::Coarse {
            diagnostic.message +=
                "\nthis error may be spurious: the program was too complex to tell all its calls apart";
        }
        diagnostic
    })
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
