//! What remains of a phrase once it is checked: what it read, what it defines, and what is wrong with it.

use std::sync::Arc;

use hop_base::TextRange;

use super::{Inference, Role, mismatch::too_large};
use crate::{
    body::{Body, LocalId, Top},
    display,
    problem::Problem,
    scope::{Export, Key, Meaning, Read, Trust},
    types::{Head, Scheme, Ty},
};

#[derive(Debug)]
pub(crate) struct Checked {
    pub(crate) reads: Box<[Read]>,
    pub(crate) exports: Box<[Export]>,
    pub(crate) problems: Box<[Problem]>,
    pub(crate) open_dynamics: Box<[OpenDynamic]>,
    /// By how many nodes the types that it keeps exceed an ordinary size.
    pub(crate) bulk: usize,
}

/// A `dynamic` whose type has variables that the rest of the file must settle.
#[derive(Debug)]
pub(crate) struct OpenDynamic {
    pub(crate) range: TextRange,
    pub(crate) scheme: Scheme,
    pub(crate) skolems: Vec<super::Skolem>,
    /// The application that kept its type from being generalised.
    pub(crate) application: Option<TextRange>,
}

const ORDINARY_SIZE: usize = 512;

impl Checked {
    pub(crate) fn has_error(&self) -> bool {
        self.problems.iter().any(Problem::is_error)
    }
}

impl Inference<'_> {
    /// `fatal` is an error that hides all others.
    pub(crate) fn conclude(&mut self, body: &mut Body, phrase: u32, fatal: Option<Problem>) -> Checked {
        let settled = self.weaks.close(&mut self.store);
        self.check_run_time_forms(body);
        let mut problems = std::mem::take(&mut body.problems);
        // What was wrong before inference stood in as any type, and only mismatches are sure to be apart from it.
        let is_apart =
            |error: &Problem| error.code == "type-mismatch" || !problems.iter().any(Problem::is_error);
        problems.extend(self.first_error.take().filter(is_apart));
        if let Some(fatal) = fatal {
            problems = vec![fatal];
        }
        let inherited = body.reads.list.iter().filter_map(|read| Some(read.meaning.as_ref()?.trust())).max();
        let trust = match inherited {
            _ if problems.iter().any(Problem::is_error) => Trust::Broken,
            None | Some(Trust::Sound) => Trust::Sound,
            Some(_) => Trust::Doubtful,
        };
        if inherited > Some(Trust::Sound) {
            // The error that this phrase follows from may be the same growth.
            problems.retain(|problem| problem.code != "type-too-large");
        }
        let mut exports = if body.hides_declared { Vec::new() } else { body.declared.clone() };
        self.export_values(body, phrase, trust, &mut exports);
        for (id, ty) in settled.into_iter().filter(|_| trust != Trust::Broken) {
            let ((scheme, origins), range) =
                (self.weaks.export(&mut self.store, ty, phrase), TextRange::default());
            let meaning = Arc::new(Meaning::Weak(scheme));
            exports.push(Export { key: Key::Weak(id), meaning, name_range: range, range, origins });
        }
        let open_dynamics = if trust == Trust::Sound { self.open_dynamics(body, phrase) } else { Vec::new() };
        let reads = body.reads.list.iter().chain(&self.weak_reads.list).cloned().collect();
        let schemes = exports
            .iter()
            .filter_map(|it| it.meaning.scheme())
            .chain(open_dynamics.iter().map(|it| &it.scheme));
        let bulk = schemes.map(|scheme| scheme.len().saturating_sub(ORDINARY_SIZE)).sum();
        Checked {
            bulk,
            reads,
            exports: exports.into(),
            problems: problems.into(),
            open_dynamics: open_dynamics.into(),
        }
    }

    fn export_values(&mut self, body: &Body, phrase: u32, trust: Trust, exports: &mut Vec<Export>) {
        let Some(Top::Let(group)) = &body.top else { return };
        for (at, binding) in group.bindings.iter().enumerate() {
            for local in binding.locals.clone() {
                let (scheme, origins) = match trust {
                    Trust::Broken => (Scheme::anything(), Box::default()),
                    _ => self.weaks.export(&mut self.store, self.local_types[local as usize], phrase),
                };
                let local = &body[LocalId(local)];
                let range =
                    if at == 0 { binding.range.cover_offset(group.range.start()) } else { binding.range };
                let meaning = Arc::new(Meaning::Value { scheme, trust });
                exports.push(Export {
                    key: Key::Value(local.name),
                    meaning,
                    name_range: local.range,
                    range,
                    origins,
                });
            }
        }
    }

    /// Only a prefix's existential variables have a form at run time. No other Skolem type may be in a dynamic.
    fn check_run_time_forms(&mut self, body: &Body) {
        for &(expr, ty) in &self.dynamics {
            let range = body.range(expr);
            if self.first_error.is_some() {
                return;
            }
            let reached = self.store.reachable(ty);
            let formless = |ty: Ty| match self.store.node(ty).head {
                Head::Skolem { id, .. } => match self.skolems[id as usize] {
                    skolem @ super::Skolem { role: Role::Hidden(owner) | Role::Rigid(owner), .. } => {
                        Some((skolem, owner))
                    }
                    _ => None,
                },
                _ => None,
            };
            self.first_error = reached.into_iter().find_map(formless).map(|(skolem, owner)| {
                let message = format!(
                    "the type of this dynamic holds `{}` of `{owner}`, which has no form at run time",
                    skolem.name
                );
                Problem::error("open-dynamic", range, message)
                    .see(skolem.range, format!("`{}` is abstract from here", skolem.name))
            });
            if self.store.spend(0).is_err() {
                self.first_error = Some(too_large(range));
            }
        }
    }

    fn open_dynamics(&mut self, body: &Body, phrase: u32) -> Vec<OpenDynamic> {
        let open = |&(expr, ty)| {
            let (scheme, _) = self.weaks.export(&mut self.store, ty, phrase);
            let crate::body::Expr::Dynamic(operand) = body[expr] else { return None };
            let is_open = scheme.heads().any(|head| matches!(head, Head::Weak(_)));
            let has_skolems = is_open && scheme.heads().any(Head::is_opaque);
            let skolems = if has_skolems { self.skolems.clone() } else { Vec::new() };
            is_open.then(|| OpenDynamic {
                range: body.range(expr),
                scheme,
                skolems,
                application: operand.application,
            })
        };
        self.dynamics.iter().filter_map(open).collect()
    }
}

/// The error for a dynamic whose type is still `scheme`, with weak variables, at the end of the file.
pub(crate) fn open_dynamic(dynamic: &OpenDynamic, scheme: &Scheme) -> Problem {
    let shown = display::exact_with(scheme, &dynamic.skolems, display::IN_A_MESSAGE);
    let problem = Problem::error(
        "open-dynamic",
        dynamic.range,
        format!("the type of this dynamic is not fully known: `{shown}`"),
    )
    .advise(
        "A dynamic carries its type at run time, so each `'_` variable must be settled. Annotate the value.",
    );
    match dynamic.application {
        Some(range) => problem.see(range, "this application keeps the type from being generalised"),
        None => problem,
    }
}
