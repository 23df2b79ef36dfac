//! Gathers the definitions that some terms reach into a [`Program`] that needs no database.

use std::sync::Arc;

use hop_base::{Db, File, Span, TextSize};
use hop_terms::{BodyMap, ExprId, Global, GlobalId, Item, Program, Target};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::{Def, Resolution, scope};

#[derive(Clone, Debug, Default)]
pub struct Linked {
    pub program: Program,
    /// One for each root, in order.
    pub roots: Vec<GlobalId>,
    sources: ArenaMap<GlobalId, (File, TextSize, Arc<Item>)>,
}

impl Linked {
    /// Of its name, or of all of a bare term.
    pub fn name_span(&self, global: GlobalId) -> Span {
        let (file, start, item) = &self.sources[global];
        Span { file: *file, range: item.name_range + start }
    }

    pub fn expr_span(&self, global: GlobalId, expr: ExprId) -> Span {
        self.span(global, |map| map.exprs[expr])
    }

    /// Of whatever `part` picks from the source map of a global's body.
    pub fn span(&self, global: GlobalId, part: impl FnOnce(&BodyMap) -> hop_base::TextRange) -> Span {
        let (file, start, item) = &self.sources[global];
        Span { file: *file, range: item.term().map_or(item.name_range, |(_, map)| part(map)) + start }
    }
}

pub fn link<'db>(db: &'db dyn Db, roots: impl IntoIterator<Item = Def<'db>>) -> Linked {
    let mut found = Found::default();
    let mut linked =
        Linked { roots: roots.into_iter().map(|root| found.id(root)).collect(), ..Linked::default() };
    while let Some(&def) = found.defs.get(linked.program.globals.len()) {
        let (body, scope) = (def.body(db).clone(), scope(db, def.file(db)));
        // Outside the prelude, a signature without a definition is an error and no built-in.
        let exists = |def: Def| def.body(db).is_some() || def.file(db).is_embedded(db);
        let mut target = |reference| match scope.resolve(reference) {
            Resolution::Def(def) if exists(def) => Target::Global(found.id(def)),
            Resolution::Member(def) if exists(def) => Target::Member(found.id(def)),
            _ => Target::Unknown,
        };
        let references = body.iter().flat_map(|body| body.references.iter());
        let targets = references.map(|(id, reference)| (id, target(*reference))).collect();
        let global = linked.program.globals.alloc(Global { name: def.name(db), body, targets });
        let source = def.source(db);
        linked.sources.insert(global, (source.file, source.extent.start(), source.item.clone()));
    }
    linked
}

/// Numbers definitions in the order in which they are met, which is the order in which they are linked.
#[derive(Default)]
struct Found<'db> {
    defs: Vec<Def<'db>>,
    ids: FxHashMap<Def<'db>, GlobalId>,
}

impl<'db> Found<'db> {
    fn id(&mut self, def: Def<'db>) -> GlobalId {
        *self.ids.entry(def).or_insert_with(|| {
            self.defs.push(def);
            GlobalId::from_raw((self.defs.len() as u32 - 1).into())
        })
    }
}
