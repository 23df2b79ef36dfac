//! Gathers the definitions that some terms reach into a [`Program`] that needs no database.

use std::{collections::VecDeque, sync::Arc};

use hop_base::{Db, File, Span, TextSize};
use hop_terms::{ExprId, Global, GlobalId, Item, Program, Target};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use salsa::plumbing::AsId;

use crate::{Def, Resolution, scope};

#[derive(Clone, Debug, Default)]
pub struct Linked {
    pub program: Program,
    /// One for each root, in order.
    pub roots: Vec<GlobalId>,
    sources: ArenaMap<GlobalId, (File, TextSize, Arc<Item>)>,
    /// Definitions are numbered in the order in which they are met, which is the order in which they are linked.
    ids: FxHashMap<salsa::Id, GlobalId>,
}

impl Linked {
    /// Takes new roots, and adds what they reach. What it has keeps its ids, so no file may have changed since.
    pub fn extend<'db>(&mut self, db: &'db dyn Db, roots: impl IntoIterator<Item = Def<'db>>) {
        let mut unlinked = VecDeque::new();
        self.roots = roots.into_iter().map(|root| self.id(root, &mut unlinked)).collect();
        while let Some(def) = unlinked.pop_front() {
            let (body, scope) = (def.body(db).clone(), scope(db, def.file(db)));
            // Outside the prelude, a signature without a definition is an error and no built-in.
            let exists = |def: Def| def.body(db).is_some() || def.file(db).is_embedded(db);
            let mut target = |reference| match scope.resolve(reference) {
                Resolution::Def(def) if exists(def) => Target::Global(self.id(def, &mut unlinked)),
                Resolution::Member(def) if exists(def) => Target::Member(self.id(def, &mut unlinked)),
                _ => Target::Unknown,
            };
            let references = body.iter().flat_map(|body| body.references.iter());
            let targets = references.map(|(id, reference)| (id, target(*reference))).collect();
            let global = self.program.globals.alloc(Global { name: def.name(db), body, targets });
            let source = def.source(db);
            self.sources.insert(global, (source.file, source.extent.start(), source.item.clone()));
        }
    }

    fn id<'db>(&mut self, def: Def<'db>, unlinked: &mut VecDeque<Def<'db>>) -> GlobalId {
        let next = GlobalId::from_raw((self.ids.len() as u32).into());
        *self.ids.entry(def.as_id()).or_insert_with(|| {
            unlinked.push_back(def);
            next
        })
    }

    /// Of its name, or of all of a bare term.
    pub fn name_span(&self, global: GlobalId) -> Span {
        let (file, start, item) = &self.sources[global];
        Span { file: *file, range: item.name_range + start }
    }

    pub fn expr_span(&self, global: GlobalId, expr: ExprId) -> Span {
        let (file, start, item) = &self.sources[global];
        Span { file: *file, range: item.term().map_or(item.name_range, |(_, map)| map.exprs[expr]) + start }
    }
}

pub fn link<'db>(db: &'db dyn Db, roots: impl IntoIterator<Item = Def<'db>>) -> Linked {
    let mut linked = Linked::default();
    linked.extend(db, roots);
    linked
}
