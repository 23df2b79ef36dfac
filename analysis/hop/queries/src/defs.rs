//! What a file defines, as entities that keep their identity from edit to edit and hold no positions.

use std::sync::Arc;

use hop_base::{Db, File, Name};
use hop_terms::{Alias, Body, Item, ItemKind, WrittenType};
use rustc_hash::FxHashMap;

use crate::{
    Source, items,
    module::module_source,
    shards::{Shard, shards},
};

/// A definition, a bare term, a JSON file's value, or the record of a file's definitions.
#[salsa::tracked(debug)]
pub struct Def<'db> {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    pub name: Option<Name>,
    /// `None` if it has only a signature: it is built in, or else that has been reported.
    #[tracked]
    pub body: Option<Arc<Body>>,
    /// One that does not parse counts as none.
    #[tracked]
    pub signature: Option<Arc<WrittenType>>,
    /// Its body has a syntax error, so nothing else should be reported in it.
    #[tracked]
    #[returns(copy)]
    pub is_broken: bool,
    #[tracked]
    #[returns(copy)]
    pub(crate) place: Place,
}

/// Which items wrote a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Items { body: Option<u32>, signature: Option<u32> },
    Module,
}

#[salsa::tracked(debug)]
pub struct AliasDef<'db> {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    pub name: Name,
    #[tracked]
    pub alias: Arc<Alias>,
    #[tracked]
    #[returns(copy)]
    pub is_broken: bool,
    #[tracked]
    #[returns(copy)]
    index: u32,
}

impl<'db> Def<'db> {
    /// Whether it is the record of a file's definitions.
    pub fn is_module(self, db: &'db dyn Db) -> bool {
        self.place(db) == Place::Module
    }

    /// The item with its body, whose `term()` has the source map.
    pub fn body_source(self, db: &'db dyn Db) -> Option<Source<'db>> {
        match self.place(db) {
            Place::Items { body, .. } => items(db, self.file(db)).get(body?),
            Place::Module => Some(module_source(db, self.file(db))),
        }
    }

    /// The item with its signature, whose `written_type()` has the source map.
    pub fn signature_source(self, db: &'db dyn Db) -> Option<Source<'db>> {
        let Place::Items { signature, .. } = self.place(db) else { return None };
        items(db, self.file(db)).get(signature?)
    }

    /// The item with its body, or else that with its signature.
    pub fn source(self, db: &'db dyn Db) -> Source<'db> {
        self.body_source(db).or_else(|| self.signature_source(db)).expect("some item wrote it")
    }

    /// The comment above its signature, or else that above its body.
    pub fn doc(self, db: &'db dyn Db) -> Option<String> {
        let sources = [self.signature_source(db), self.body_source(db)];
        sources.into_iter().flatten().find_map(|source| source.doc_at(db, source.item.range))
    }
}

impl<'db> AliasDef<'db> {
    pub fn source(self, db: &'db dyn Db) -> Source<'db> {
        items(db, self.file(db)).get(self.index(db)).expect("some item wrote it")
    }
}

/// Each list is in source order, and has repeated names too. It stays equal while only bodies and types change.
#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub struct Outline<'db> {
    /// Definitions and bare terms.
    pub defs: Vec<Def<'db>>,
    /// Those of `defs` that have a name.
    pub definitions: Vec<Def<'db>>,
    pub aliases: Vec<AliasDef<'db>>,
    /// The path of each import, and its `as` name.
    pub(crate) imports: Vec<(Box<str>, Option<Name>)>,
}

impl<'db> Outline<'db> {
    pub fn bare_terms(&self, db: &'db dyn Db) -> impl Iterator<Item = Def<'db>> {
        self.defs.iter().copied().filter(move |def| def.name(db).is_none())
    }

    pub fn alias_at(&self, db: &'db dyn Db, index: u32) -> Option<AliasDef<'db>> {
        self.aliases
            .binary_search_by_key(&index, |alias| alias.index(db))
            .ok()
            .map(|found| self.aliases[found])
    }

    /// The definition whose body is the item with this index, or that has nothing but that signature.
    pub fn def_at(&self, db: &'db dyn Db, index: u32) -> Option<Def<'db>> {
        let own_index = |def: &Def| match def.place(db) {
            Place::Items { body, signature } => body.or(signature),
            Place::Module => None,
        };
        self.defs.binary_search_by_key(&Some(index), own_index).ok().map(|found| self.defs[found])
    }
}

#[salsa::tracked]
pub fn outline<'db>(db: &'db dyn Db, file: File) -> Outline<'db> {
    let mut all: Vec<_> = shards(db, file).iter().flat_map(|shard| entities(db, *shard)).collect();
    all.sort_by_key(|(index, _)| *index);
    let mut outline = Outline::default();
    for (_, entity) in all {
        match entity {
            Entity::Def(def) => {
                outline.defs.push(*def);
                outline.definitions.extend(def.name(db).map(|_| *def));
            }
            Entity::Alias(alias) => outline.aliases.push(*alias),
            Entity::Import(path, name) => outline.imports.push((path.clone(), *name)),
        }
    }
    outline
}

#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
enum Entity<'db> {
    Def(Def<'db>),
    Alias(AliasDef<'db>),
    Import(Box<str>, Option<Name>),
}

/// What a shard's items define, each with its item's index.
#[salsa::tracked(returns(deref))]
fn entities<'db>(db: &'db dyn Db, shard: Shard<'db>) -> Vec<(u32, Entity<'db>)> {
    let (file, members) = (shard.file(db), shard.members(db));
    let indexed = || members.iter().map(|(index, item)| (*index, &**item));
    // The first signature of each name, and the first definition that it has.
    let mut signatures: FxHashMap<Name, (u32, &Arc<WrittenType>, Option<u32>)> = FxHashMap::default();
    for (index, item) in indexed().filter(|(_, item)| !item.is_broken) {
        if let ItemKind::Signature { name, written, .. } = &item.kind {
            signatures.entry(*name).or_insert((index, written, None));
        }
    }
    if !signatures.is_empty() {
        for (index, item) in indexed() {
            if let ItemKind::Value { name: Some(name), .. } = item.kind {
                signatures.entry(name).and_modify(|(_, _, definition)| _ = definition.get_or_insert(index));
            }
        }
    }

    let entity = |(index, item): (u32, &Item)| {
        let signature = item.name().and_then(|name| signatures.get(&name));
        let signature = signature.filter(|(own, _, definition)| definition.unwrap_or(*own) == index);
        let define = |body: Option<&Arc<Body>>| {
            let place = Place::Items { body: body.map(|_| index), signature: signature.map(|found| found.0) };
            let written = signature.map(|found| found.1.clone());
            Entity::Def(Def::new(db, file, item.name(), body.cloned(), written, item.is_broken, place))
        };
        let entity = match &item.kind {
            ItemKind::Value { body, .. } => define(Some(body)),
            ItemKind::Signature { .. } if signature.is_some() => define(None),
            ItemKind::Alias { name, alias, .. } => {
                Entity::Alias(AliasDef::new(db, file, *name, alias.clone(), item.is_broken, index))
            }
            ItemKind::Import { path, name, .. } => Entity::Import(path.clone(), *name),
            ItemKind::Signature { .. } | ItemKind::Nothing => return None,
        };
        Some((index, entity))
    };
    indexed().filter_map(entity).collect()
}
