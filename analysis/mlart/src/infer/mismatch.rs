//! Words a failed unification: what is at fault, and where each side came from.

use hop_base::{Name, TextRange, nearest};

use super::{Checker, Role, Skolem};
use crate::{
    body::{Expr, ExprId, Label},
    display,
    problem::Problem,
    types::{Clash, Conflict, Head, Origin, Ty},
};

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

/// A failed unification, with its types as text.
struct Failure {
    clash: Clash,
    range: TextRange,
    subject: Subject,
    found: Ty,
    /// The whole types that were found and expected, and the two parts of them that conflict.
    whole: [String; 2],
    parts: [String; 2],
}

impl Checker<'_, '_> {
    pub(super) fn unify(&mut self, found: Ty, expected: Ty, range: TextRange, subject: Subject) {
        if let Err(clash) = self.out.store.unify(found, expected) {
            self.report(|this| {
                let (a, b) = match clash.conflict {
                    Conflict::Exhausted => return too_large(range),
                    Conflict::Heads { found, expected } => (found, expected),
                    Conflict::Escape { skolem, .. } => (skolem, skolem),
                    Conflict::Indivisible { row, .. } => (row, row),
                    Conflict::Occurs { variable, within } => (variable, within),
                };
                let [w0, w1, p0, p1] = this.show([found, expected, a, b]);
                this.explain(&Failure {
                    clash: *clash,
                    range,
                    subject,
                    found,
                    whole: [w0, w1],
                    parts: [p0, p1],
                })
            });
        }
    }

    fn show<const N: usize>(&mut self, types: [Ty; N]) -> [String; N] {
        let together = self.node(Head::Tuple, types, TextRange::default());
        let mut shown =
            display::for_message(&self.out.store.snapshot(together), &self.out.skolems).into_iter();
        types.map(|_| shown.next().unwrap_or_default())
    }

    /// Not what `ty` has become: a conflict names the nodes themselves.
    pub(super) fn origin(&self, ty: Ty) -> Origin {
        self.out.store.node(ty).origin
    }

    fn skolem_at(&self, ty: Ty) -> Option<Skolem> {
        let Head::Skolem { id, .. } = self.out.store.node(ty).head else { return None };
        self.out.skolems.get(id as usize).copied()
    }

    fn explain(&mut self, failure: &Failure) -> Problem {
        let Failure { range, parts: [a, b], .. } = failure;
        match failure.clash.conflict {
            Conflict::Exhausted => too_large(*range),
            Conflict::Heads { found, expected } => {
                match (self.out.store.node(found).head, failure.clash.labels.first()) {
                    (Head::Absent | Head::Present, Some(&label)) if self.skolem_at(expected).is_none() => {
                        self.presence(failure, label, found, expected)
                    }
                    _ => self.heads(failure, found, expected),
                }
            }
            Conflict::Escape { skolem, variable } => {
                let (code, message) = match self.skolem_at(skolem).map(|skolem| skolem.role) {
                    Some(Role::Rigid(constructor)) => (
                        "rigid-variable",
                        format!("this is not polymorphic in `{a}`, as `{constructor}` requires"),
                    ),
                    _ => ("escaping-type", format!("the abstract type `{a}` would escape its scope")),
                };
                let problem = with_types(Problem::error(code, *range, message), failure);
                self.with_skolem(problem, skolem, a).because(
                    self.origin(variable),
                    format!("this lies outside the scope of `{a}`, but its type would hold it"),
                )
            }
            Conflict::Indivisible { row, label, asker } => {
                let message = format!("nothing is known of a field `{label}` in the abstract row `{a}`");
                let problem = with_types(Problem::error("missing-field", *range, message), failure);
                self.with_skolem(problem, row, a).because(asker, format!("`{label}` is used here"))
            }
            Conflict::Occurs { within, .. } => {
                Problem::error("infinite-type", *range, format!("`{a}` cannot equal `{b}`, which holds it"))
                    .advise("A type may be recursive, but not through abstract types and templates alone.")
                    .because(self.origin(within), format!("`{b}` comes from here"))
            }
        }
    }

    /// One side has a field and the other lacks it.
    fn presence(&mut self, failure: &Failure, label: Name, found: Ty, expected: Ty) -> Problem {
        let found_lacks = self.out.store.node(found).head == Head::Absent;
        let (absent, present) = if found_lacks { (found, expected) } else { (expected, found) };
        let is_missing =
            found_lacks != (failure.clash.is_contravariant != matches!(failure.subject, Subject::Pattern));
        let (code, message, role) = match failure.subject {
            Subject::Record(_) => ("missing-field", format!("this record has no field `{label}`"), "needed"),
            _ if is_missing => {
                ("missing-field", format!("the field `{label}` is needed but missing"), "needed")
            }
            _ => {
                ("extra-field", format!("the field `{label}` is present where it must be absent"), "present")
            }
        };
        let mut problem = with_types(Problem::error(code, failure.range, message), failure)
            .because(self.origin(absent), format!("this has no field `{label}`"))
            .because(self.origin(present), format!("`{label}` is {role} here"));
        let fields = self.out.store.present_fields(failure.found);
        if let Some(advice) = self.settled_earlier([found, expected]) {
            problem = problem.advise(advice);
        } else if !is_missing {
            problem = problem.advise("There is no subtyping: records of one type have the same fields.");
        } else if let Subject::Record(read) = failure.subject
            && let Some(meant) = nearest(label.as_str(), fields.iter().map(|(name, _)| name.as_str()))
        {
            problem = problem.advise(format!("Did you mean `{meant}`?"));
            let is_pun = self.body.mentions.iter().any(|it| it.range == read.range && it.is_pun);
            let text = if is_pun { format!("{meant} = {label}") } else { meant.into() };
            problem = problem.repair(format!("Change to `{meant}`"), [(read.range, text)]);
        } else if let (Subject::Expr(expr), [_]) = (failure.subject, &failure.clash.labels[..])
            && let Expr::Extend { fields, .. } = &self.body[expr]
        {
            let field = format!("{label} = failwith \"{label}\"");
            let (at, text) = match fields.first() {
                Some((first, _)) => (first.range.start(), format!("{field}; ")),
                None => (failure.range.end() - hop_base::TextSize::new(1), field),
            };
            problem = problem.repair(format!("Add the field `{label}`"), [(TextRange::empty(at), text)]);
        }
        problem
    }

    fn heads(&mut self, failure: &Failure, found: Ty, expected: Ty) -> Problem {
        let Failure { range, whole, parts: [a, b], .. } = failure;
        let is_rigid =
            |ty| matches!(self.skolem_at(ty), Some(Skolem { role: Role::Rigid(_) | Role::Universal, .. }));
        let rigid = [(expected, b, a), (found, a, b)].into_iter().find(|(ty, ..)| is_rigid(*ty));
        let place: String =
            failure.clash.labels.iter().map(|label| format!(" in the field `{label}`")).take(3).collect();
        let problem = match (failure.subject, rigid) {
            (Subject::Callee { function, ty, given }, _) => {
                return self.not_a_function(failure, function, ty, given);
            }
            (Subject::Record(_) | Subject::Extended, _)
                if self.out.store.head(failure.found) != Head::Record =>
            {
                let action = match failure.subject {
                    Subject::Record(label) => format!("has no field `{}`", label.name),
                    _ => "cannot be extended".into(),
                };
                let problem =
                    Problem::error("type-mismatch", *range, format!("`{a}` is not a record, so it {action}"));
                return self.with_side(problem, found, a, "comes from");
            }
            (_, Some((_, variable, other))) => {
                let message = format!("`{variable}` must stay general{place}, but this makes it `{other}`");
                with_types(Problem::error("rigid-variable", *range, message), failure)
            }
            (Subject::Pattern, _) if whole[0] == *a => Problem::error(
                "type-mismatch",
                *range,
                format!("this pattern matches `{a}`, but the value is `{b}`"),
            ),
            _ => {
                let problem = Problem::error(
                    "type-mismatch",
                    *range,
                    format!("expected `{b}`{place}, but found `{a}`"),
                );
                if (&whole[0], &whole[1]) == (a, b) { problem } else { with_types(problem, failure) }
            }
        };
        let problem = self.with_side(problem, found, a, "comes from");
        let problem = self.with_side(problem, expected, b, "is expected because of");
        self.with_advice(problem, failure.subject, [found, expected])
    }

    fn not_a_function(&mut self, failure: &Failure, function: ExprId, ty: Ty, given: usize) -> Problem {
        let ([shown], result) = (self.show([ty]), &failure.whole[0]);
        let message = match (given, &self.body[function]) {
            (0, Expr::Dynamic(_)) => "`dynamic` takes one argument\nWrite `dynamic (f x)`.".into(),
            (0, _) => {
                format!("this is `{result}`, not a function, so it cannot be applied\nIs a `;` missing?")
            }
            _ => format!(
                "this function is given too many arguments\nIts type is `{shown}`, so it takes {given}. Is a `;` missing?"
            ),
        };
        let found = self.out.store.find(failure.found);
        self.with_side(Problem::error("not-a-function", failure.range, message), found, result, "comes from")
    }

    fn with_side(&self, problem: Problem, ty: Ty, shown: &str, relation: &str) -> Problem {
        match self.skolem_at(ty) {
            Some(_) => self.with_skolem(problem, ty, shown),
            None => problem.because(self.origin(ty), format!("`{shown}` {relation} this")),
        }
    }

    fn with_skolem(&self, problem: Problem, ty: Ty, shown: &str) -> Problem {
        let Some(Skolem { name, role, range }) = self.skolem_at(ty) else { return problem };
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

fn with_types(mut problem: Problem, failure: &Failure) -> Problem {
    let captions = match failure.subject {
        Subject::Record(_) | Subject::Extended => [Some("The record is"), None],
        Subject::Pattern => [Some("The pattern matches"), Some("The value is")],
        _ => [Some("The whole type found is"), Some("The whole type expected is")],
    };
    for (caption, ty) in captions.into_iter().zip(&failure.whole) {
        let is_variable = ty.contains('\'') && !ty.contains([' ', '(', '{']);
        if let Some(caption) = caption.filter(|_| !is_variable) {
            problem = problem.advise(format!("{caption} `{ty}`."));
        }
    }
    problem
}
