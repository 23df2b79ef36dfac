//! Checks that the type of each `dynamic` will have a form at run time.

use hop_base::TextRange;

use super::{Inference, MAX_BULK, Role, Skolem, mismatch::too_large, outcome::bulk};
use crate::{
    body::{Body, Expr},
    display,
    problem::Problem,
    types::{Head, Scheme, Ty},
};

/// A `dynamic` whose type has variables that the rest of the file must settle.
#[derive(Debug)]
pub(crate) struct OpenDynamic {
    range: TextRange,
    pub(crate) scheme: Scheme,
    skolems: Vec<Skolem>,
    /// The application that kept its type from being generalised.
    application: Option<TextRange>,
}

impl OpenDynamic {
    /// The error if its type is `scheme`, which still has weak variables, at the end of the file.
    pub(crate) fn problem(&self, scheme: &Scheme) -> Problem {
        let shown = display::exact(scheme, &self.skolems, display::IN_A_MESSAGE).flat();
        let message = format!("the type of this dynamic is not fully known: `{shown}`");
        let advice = "A dynamic carries its type at run time, so each `'_` variable must be settled. Annotate the value.";
        let problem = Problem::error("open-dynamic", self.range, message).advise(advice);
        match self.application {
            Some(range) => problem.see(range, "this application keeps the type from being generalised"),
            None => problem,
        }
    }
}

impl Inference<'_> {
    /// Only a prefix's existential variables have a form at run time. No other Skolem type may be in a dynamic.
    pub(super) fn formless_dynamic(&mut self, body: &Body) -> Option<Problem> {
        for &(expr, ty) in &self.dynamics {
            let (range, reached) = (body.range(expr), self.store.reachable(ty));
            if self.store.spend(0).is_err() {
                return Some(too_large(range));
            }
            if let Some(problem) = reached.into_iter().find_map(|part| self.formless(part, range)) {
                return Some(problem);
            }
        }
        None
    }

    fn formless(&self, part: Ty, dynamic: TextRange) -> Option<Problem> {
        let Skolem { name, role: Role::Hidden(owner) | Role::Rigid(owner), range } = self.skolem_at(part)?
        else {
            return None;
        };
        let message =
            format!("the type of this dynamic holds `{name}` of `{owner}`, which has no form at run time");
        Some(
            Problem::error("open-dynamic", dynamic, message)
                .see(range, format!("`{name}` is abstract from here")),
        )
    }

    pub(super) fn open_dynamics(&mut self, body: &Body, phrase: u32) -> Vec<OpenDynamic> {
        let open = |&(expr, ty)| {
            let Expr::Dynamic(operand) = body[expr] else { return None };
            if self.bulk > MAX_BULK {
                return None;
            }
            let (scheme, _) = self.weaks.export(&mut self.store, ty, phrase);
            scheme.has_weak().then(|| {
                self.bulk += bulk(&scheme);
                let has_skolems = scheme.heads().any(Head::is_opaque);
                let skolems = if has_skolems { self.skolems.clone() } else { Vec::new() };
                OpenDynamic { range: body.range(expr), scheme, skolems, application: operand.application }
            })
        };
        self.dynamics.iter().filter_map(open).collect()
    }
}
