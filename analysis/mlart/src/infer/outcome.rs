//! What remains of a phrase once it is checked: what it read, what it defines, and what is wrong with it.

use std::sync::Arc;

use super::{Inference, dynamics::OpenDynamic};
use crate::{
    body::{Body, LocalId, Top},
    problem::Problem,
    scope::{Export, Key, Meaning, Read, Trust},
    types::{Origin, Scheme, Ty},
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

/// A type of up to this many nodes is no [bulk](Checked::bulk).
const ORDINARY_SIZE: usize = 512;

pub(super) fn bulk(scheme: &Scheme) -> usize {
    scheme.len().saturating_sub(ORDINARY_SIZE)
}

/// Each phrase keeps its own copy of its types, so types that grow from phrase to phrase fill memory even when each
/// is within its budget. A phrase with more [bulk](Checked::bulk) than this is refused, and so is one that would add
/// any to a file with more.
pub(crate) const MAX_BULK: usize = 4_000_000;

impl Checked {
    pub(crate) fn has_error(&self) -> bool {
        self.problems.iter().any(Problem::is_error)
    }
}

impl Inference<'_> {
    /// `fatal` is an error that hides all others.
    pub(crate) fn conclude(&mut self, body: &mut Body, phrase: u32, fatal: Option<Problem>) -> Checked {
        let settled = self.weaks.close(&mut self.store);
        let error = self.first_error.take().or_else(|| self.formless_dynamic(body));
        let mut problems = std::mem::take(&mut body.problems);
        // What was wrong before inference stood in as any type, and only mismatches are sure to be apart from it.
        let is_apart =
            |error: &Problem| error.code == "type-mismatch" || !problems.iter().any(Problem::is_error);
        problems.extend(error.filter(is_apart));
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
            let (scheme, origins) = self.keep(ty, phrase);
            exports.push(Export::unplaced(Key::Weak(id), Meaning::Weak(scheme), origins));
        }
        let open_dynamics = if trust == Trust::Sound { self.open_dynamics(body, phrase) } else { Vec::new() };
        let reads = body.reads.list.iter().chain(&self.weak_reads.list).cloned().collect();
        Checked {
            bulk: self.bulk,
            reads,
            exports: exports.into(),
            problems: problems.into(),
            open_dynamics: open_dynamics.into(),
        }
    }

    /// Freezes a type that outlives the phrase. Past [`MAX_BULK`] the phrase will be refused, so anything serves.
    fn keep(&mut self, ty: Ty, phrase: u32) -> (Scheme, Box<[Origin]>) {
        if self.bulk > MAX_BULK {
            return (Scheme::anything(), Box::default());
        }
        let (scheme, origins) = self.weaks.export(&mut self.store, ty, phrase);
        self.bulk += bulk(&scheme);
        (scheme, origins)
    }

    fn export_values(&mut self, body: &Body, phrase: u32, trust: Trust, exports: &mut Vec<Export>) {
        let Some(Top::Let(group)) = &body.top else { return };
        for (at, binding) in group.bindings.iter().enumerate() {
            for local in binding.locals.clone() {
                let (scheme, origins) = match trust {
                    Trust::Broken => (Scheme::anything(), Box::default()),
                    _ => self.keep(self.local_types[local as usize], phrase),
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
}
