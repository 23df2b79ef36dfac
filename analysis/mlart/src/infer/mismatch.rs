//! Words a failed unification: what is at fault, and where each side came from.

use hop_base::{Name, TextRange};

use super::{Checker, Role, Skolem};
use crate::{
    body::{Expr, ExprId, Label},
    display::{Outline, Printed},
    problem::Problem,
    types::{Clash, Conflict, Head, Origin, Ty},
};

/// How many of the fields around a conflict a message names.
const LABELS_SHOWN: usize = 3;

/// What has the type that was found.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Expr(ExprId),
    /// Some of the operands of a chain.
    Operation,
    Pattern,
    /// `function`, of type `ty`, after `given` arguments.
    Callee {
        function: ExprId,
        ty: Ty,
        given: usize,
    },
    /// A record whose field is read.
    Record(Label),
    /// The left of `||`.
    Extended,
}

pub(super) fn too_large(range: TextRange) -> Problem {
    Problem::error("type-too-large", range, "the types in this phrase grow too large to check")
        .advise("Each `let` can double the size of a type. A data type or an annotation can keep it small.")
}

/// Something of each side of a unification.
#[derive(Clone, Copy)]
pub(super) struct Sides<T> {
    pub(super) found: T,
    pub(super) expected: T,
}

/// A failed unification, with its types as text.
struct Failure {
    clash: Clash,
    range: TextRange,
    subject: Subject,
    found: Ty,
    whole: Sides<Printed>,
    /// The parts of the whole types that conflict.
    parts: Sides<String>,
}

impl Failure {
    fn error(&self, code: &'static str, message: String) -> Problem {
        Problem::error(code, self.range, message)
    }

    /// An error that also shows the whole types, where they say anything.
    fn error_with_types(&self, code: &'static str, message: String) -> Problem {
        let captions: &[&str] = match self.subject {
            Subject::Record(_) | Subject::Extended => &["The record is"],
            Subject::Pattern => &["The pattern matches", "The value is"],
            _ => &["The whole type found is", "The whole type expected is"],
        };
        let shown = captions
            .iter()
            .zip([&self.whole.found, &self.whole.expected])
            .filter(|(_, ty)| ty.outline != Outline::Variable);
        shown.fold(self.error(code, message), |problem, (caption, ty)| {
            problem.advise(format!("{caption} `{ty}`."))
        })
    }
}

impl Checker<'_, '_> {
    pub(super) fn unify(&mut self, found: Ty, expected: Ty, range: TextRange, subject: Subject) {
        if let Err(clash) = self.out.store.unify(found, expected) {
            self.report(|this| this.explain(*clash, Sides { found, expected }, range, subject));
        }
    }

    fn show<const N: usize>(&mut self, types: [Ty; N]) -> [Printed; N] {
        let mut shown = self.out.short_types(types).into_iter();
        types.map(|_| shown.next().unwrap_or_default())
    }

    /// Not what `ty` has become: a conflict names the nodes themselves.
    pub(super) fn origin(&self, ty: Ty) -> Origin {
        self.out.store.node(ty).origin
    }

    fn explain(&mut self, clash: Clash, types: Sides<Ty>, range: TextRange, subject: Subject) -> Problem {
        let conflict = clash.conflict;
        let failure = |this: &mut Self, a, b| {
            let [found, expected, a, b] = this.show([types.found, types.expected, a, b]);
            let (whole, parts) = (Sides { found, expected }, Sides { found: a.flat(), expected: b.flat() });
            Failure { clash, range, subject, found: types.found, whole, parts }
        };
        match conflict {
            Conflict::Exhausted => too_large(range),
            Conflict::Heads { found, expected } => {
                let (failure, parts) = (failure(self, found, expected), Sides { found, expected });
                match (self.out.store.node(found).head, failure.clash.labels.first()) {
                    (Head::Absent | Head::Present, Some(&label))
                        if self.out.skolem_at(expected).is_none() =>
                    {
                        self.presence(&failure, label, parts)
                    }
                    _ => self.heads(&failure, parts),
                }
            }
            Conflict::Escape { skolem, variable } => {
                let failure = failure(self, skolem, skolem);
                self.escape(&failure, skolem, variable)
            }
            Conflict::Indivisible { row, label, asker } => {
                let failure = failure(self, row, row);
                let shown = &failure.parts.found;
                let message = format!("nothing is known of a field `{label}` in the abstract row `{shown}`");
                self.with_skolem(failure.error_with_types("missing-field", message), row, shown)
                    .because(asker, format!("`{label}` is used here"))
            }
            Conflict::Occurs { variable, within } => {
                let Sides { found: inner, expected: outer } = failure(self, variable, within).parts;
                Problem::error(
                    "infinite-type",
                    range,
                    format!("`{inner}` cannot equal `{outer}`, which holds it"),
                )
                .advise("A type may be recursive, but not through abstract types and templates alone.")
                .because(self.origin(within), format!("`{outer}` comes from here"))
            }
        }
    }

    fn escape(&self, failure: &Failure, skolem: Ty, variable: Ty) -> Problem {
        let shown = &failure.parts.found;
        let (code, message) = match self.out.skolem_at(skolem).map(|skolem| skolem.role) {
            Some(Role::Rigid(constructor)) => (
                "rigid-variable",
                format!("this is not polymorphic in `{shown}`, as `{constructor}` requires"),
            ),
            _ => ("escaping-type", format!("the abstract type `{shown}` would escape its scope")),
        };
        let remark = format!("this lies outside the scope of `{shown}`, but its type would hold it");
        self.with_skolem(failure.error_with_types(code, message), skolem, shown)
            .because(self.origin(variable), remark)
    }

    /// One side has a field and the other lacks it.
    fn presence(&mut self, failure: &Failure, label: Name, flags: Sides<Ty>) -> Problem {
        let Sides { found, expected } = flags;
        let found_lacks = self.out.store.node(found).head == Head::Absent;
        let (absent, present) = if found_lacks { (found, expected) } else { (expected, found) };
        // A pattern makes demands, and so does the argument of a function's type.
        let found_demands = failure.clash.is_contravariant != matches!(failure.subject, Subject::Pattern);
        let is_missing = found_lacks != found_demands;
        let (code, message, role) = match failure.subject {
            Subject::Record(_) => ("missing-field", format!("this record has no field `{label}`"), "needed"),
            _ if is_missing => {
                ("missing-field", format!("the field `{label}` is needed but missing"), "needed")
            }
            _ => {
                ("extra-field", format!("the field `{label}` is present where it must be absent"), "present")
            }
        };
        let problem = failure
            .error_with_types(code, message)
            .because(self.origin(absent), format!("this has no field `{label}`"))
            .because(self.origin(present), format!("`{label}` is {role} here"));
        match (self.settled_earlier(flags), failure.subject) {
            (Some(advice), _) => problem.advise(advice),
            _ if !is_missing => {
                problem.advise("There is no subtyping: records of one type have the same fields.")
            }
            (_, Subject::Record(read)) => self.with_nearest_field(problem, failure.found, label, read.range),
            (_, Subject::Expr(expr)) if failure.clash.labels.len() == 1 => {
                self.with_added_field(problem, expr, label)
            }
            _ => problem,
        }
    }

    fn heads(&mut self, failure: &Failure, parts: Sides<Ty>) -> Problem {
        let Sides { found, expected } = &failure.parts;
        let is_no_record = self.out.store.head(failure.found) != Head::Record;
        let not_a_record = |action: &str| {
            failure.error("type-mismatch", format!("`{found}` is not a record, so it {action}"))
        };
        let misuse = match failure.subject {
            Subject::Callee { function, ty, given } => {
                return self.not_a_function(failure, function, ty, given);
            }
            Subject::Record(label) if is_no_record => {
                Some(not_a_record(&format!("has no field `{}`", label.name)))
            }
            Subject::Extended if is_no_record => Some(not_a_record("cannot be extended")),
            _ => None,
        };
        if let Some(problem) = misuse {
            return self.with_side(problem, parts.found, found, "comes from");
        }
        let problem = self.with_side(self.difference(failure, parts), parts.found, found, "comes from");
        let problem = self.with_side(problem, parts.expected, expected, "is expected because of");
        self.with_advice(problem, failure.subject, parts)
    }

    fn difference(&self, failure: &Failure, parts: Sides<Ty>) -> Problem {
        let Sides { found, expected } = &failure.parts;
        let labels = failure.clash.labels.iter().take(LABELS_SHOWN);
        let place: String = labels.map(|label| format!(" in the field `{label}`")).collect();
        let is_rigid = |ty| {
            matches!(self.out.skolem_at(ty), Some(Skolem { role: Role::Rigid(_) | Role::Universal, .. }))
        };
        let sides = [(parts.expected, expected, found), (parts.found, found, expected)];
        if let Some((_, variable, other)) = sides.into_iter().find(|(ty, ..)| is_rigid(*ty)) {
            let message = format!("`{variable}` must stay general{place}, but this makes it `{other}`");
            return failure.error_with_types("rigid-variable", message);
        }
        let found_is_whole = failure.whole.found.text() == found;
        if found_is_whole && matches!(failure.subject, Subject::Pattern) {
            let message = format!("this pattern matches `{found}`, but the value is `{expected}`");
            return failure.error("type-mismatch", message);
        }
        let message = format!("expected `{expected}`{place}, but found `{found}`");
        if found_is_whole && failure.whole.expected.text() == expected {
            failure.error("type-mismatch", message)
        } else {
            failure.error_with_types("type-mismatch", message)
        }
    }

    fn not_a_function(&mut self, failure: &Failure, function: ExprId, ty: Ty, given: usize) -> Problem {
        let ([shown], result) = (self.show([ty]), failure.whole.found.text());
        let (message, advice) = match (given, &self.body[function]) {
            (0, Expr::Dynamic(_)) => ("`dynamic` takes one argument".into(), "Write `dynamic (f x)`.".into()),
            (0, _) => (
                format!("this is `{result}`, not a function, so it cannot be applied"),
                "Is a `;` missing?".into(),
            ),
            _ => (
                "this function is given too many arguments".into(),
                format!("Its type is `{shown}`, so it takes {given}. Is a `;` missing?"),
            ),
        };
        let found = self.out.store.find(failure.found);
        self.with_side(failure.error("not-a-function", message).advise(advice), found, result, "comes from")
    }

    fn with_side(&self, problem: Problem, ty: Ty, shown: &str, relation: &str) -> Problem {
        match self.out.skolem_at(ty) {
            Some(_) => self.with_skolem(problem, ty, shown),
            None => problem.because(self.origin(ty), format!("`{shown}` {relation} this")),
        }
    }

    fn with_skolem(&self, problem: Problem, ty: Ty, shown: &str) -> Problem {
        let Some(Skolem { name, role, range }) = self.out.skolem_at(ty) else { return problem };
        let message = match role {
            Role::Hidden(constructor) => {
                format!("`{shown}` is the `{name}` that this `{constructor}` hides: it equals no other type")
            }
            Role::Rigid(constructor) => {
                format!("`{constructor}` needs its argument to work for all `{name}`")
            }
            Role::Universal => format!("`{name}` stands for every type, so the pattern must fit them all"),
            Role::Existential { .. } => {
                format!("`{name}` is known only at run time: it equals no other type")
            }
        };
        problem.see(range, message)
    }
}
