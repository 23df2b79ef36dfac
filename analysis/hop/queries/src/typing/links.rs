//! Follows one label through a workspace, by inferring again just the definitions that it can reach.

use std::sync::Arc;

use hop_base::{Db, File, Name, with_stack};
use hop_terms::{Body, Expr};
use hop_types::{Id, Layers, Linked, Linker, Place, Signature};
use rustc_hash::FxHashSet;

use super::{
    Owner, Program,
    order::{group_of, needed_files, plan, surroundings},
    prepare, signature,
    world::group_ids,
};
use crate::{Def, Resolution, is_json, module_record, outline, prelude, sound_imports};

struct Search<'db> {
    db: &'db dyn Db,
    label: Name,
    linker: Linker,
    program: Program<'db>,
    visited: FxHashSet<File>,
}

/// All that means the same as the label written at `place`, in `files` and what they import.
///
/// With a `rival`, it also tells whether the label could take that name.
pub fn links(db: &dyn Db, files: &[File], label: Name, place: Place, rival: Option<Name>) -> Linked {
    let linker = Linker::new(label, rival);
    let mut search = Search { db, label, linker, program: Program::new(db), visited: FxHashSet::default() };
    search.visited.insert(prelude(db));
    search.signatures(prelude(db));
    files.iter().for_each(|&file| search.file(file));
    search.linker.linked(place)
}

impl<'db> Search<'db> {
    fn file(&mut self, file: File) {
        let db = self.db;
        if !self.visited.insert(file) {
            return;
        }
        needed_files(db, file).for_each(|needed| with_stack(|| self.file(needed)));
        for import in sound_imports(db, file).filter(|it| it.name.is_some() && !is_json(db, it.target)) {
            let record = module_record(db, import.target);
            let is_mentioned =
                |&def: &Def<'db>| surroundings(db, def).targets.contains(&Resolution::Def(record));
            if self.is_reached(record) && outline(db, file).defs.iter().any(is_mentioned) {
                self.infer(record);
            }
        }
        prepare(db, file);
        let signatures = self.signatures(file);
        for &def in &plan(db, file).order {
            let is_reached = match group_of(db, def) {
                _ if def.signature(db).is_some() => false,
                Some((group, _)) => group.iter().any(|&member| self.is_reached(member)),
                None => self.is_reached(def),
            };
            if is_reached {
                self.infer(def);
            }
        }
        for (def, linked) in signatures {
            if let Some(signature) =
                linked.as_ref().or_else(|| signature(db, def).filter(|_| self.is_reached(def)))
            {
                // Only for what the linker notes on the way.
                signature.is_kept(&self.program, Owner::Def(def).id(), Some(&self.linker));
                self.note_overlays(def);
            }
        }
    }

    /// Each definition with a signature, and that signature anew if it has the label.
    fn signatures(&mut self, file: File) -> Vec<(Def<'db>, Option<Signature>)> {
        let db = self.db;
        let mut signatures = Vec::new();
        for (def, written) in
            outline(db, file).defs.iter().filter_map(|&def| Some((def, def.signature(db).as_ref()?)))
        {
            let has_label = written.labels.values().any(|&label| label == self.label)
                || super::scheme(db, def).mentions(self.label);
            let id = Owner::Def(def).id();
            let linked = has_label
                .then(|| Signature::new(&self.program, id, written, Some(&self.linker)).ok())
                .flatten();
            if let Some(linked) = &linked {
                self.keep(id, Arc::new(linked.scheme().clone().into()));
            }
            signatures.push((def, linked));
        }
        signatures
    }

    fn is_reached(&self, def: Def<'db>) -> bool {
        let mut targets = surroundings(self.db, def).targets.iter().filter_map(|target| target.def());
        def.body(self.db).as_ref().is_some_and(|body| self.is_written_in(body))
            || targets.any(|target| self.program.overrides.contains_key(&Owner::Def(target).id()))
    }

    fn is_written_in(&self, body: &Body) -> bool {
        let is_implied = |expr: &Expr| matches!(expr, Expr::If { .. } | Expr::Binary { .. } | Expr::List(_));
        body.labels.values().any(|&label| self.linker.cares_about(label))
            || body.binders.values().any(|binder| binder.name == self.label)
            || matches!(self.label.as_str(), "true" | "false" | "nil" | "cons")
                && body.exprs.values().any(is_implied)
    }

    fn infer(&mut self, def: Def<'db>) {
        let group = group_ids(self.db, def);
        let inferred = hop_types::infer(&self.program, &group, Some(&self.linker));
        if let [only] = group[..] {
            return self.keep(only, inferred.into_only().0);
        }
        for (index, id) in group.into_iter().enumerate() {
            self.keep(id, inferred.member(&self.program, index).0);
        }
    }

    /// The check of a signature stops at the topmost field of a name, and so misses those that it overrides.
    fn note_overlays(&self, def: Def<'db>) {
        if def.body(self.db).is_some() {
            let inferred = hop_types::infer(&self.program, &[Owner::Def(def).id()], Some(&self.linker));
            self.linker.note_result(&inferred.into_only().0.scheme());
        }
    }

    fn keep(&mut self, id: Id, layers: Arc<Layers>) {
        let scheme = layers.scheme();
        if self.linker.is_mentioned_in(&scheme) {
            self.linker.note_result(&scheme);
            self.program.overrides.insert(id, layers);
        }
    }
}
