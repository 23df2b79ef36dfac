//! What a file defines, as entities that keep their identity from edit to edit and hold no positions.

use std::sync::Arc;

use hop_base::{Db, File, Name};
use hop_terms::{Alias, Body, Item, ItemKind, WrittenType};
use rustc_hash::FxHashMap;

use crate::{
    Resolution, Source, items,
    module::module_source,
    scope,
    shards::{Shard, resolved, shards},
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
    pub(crate) place: Place<'db>,
}

/// Which items wrote a definition. It is public only because salsa's macro exposes the types of fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum Place<'db> {
    /// By their numbers among the shard's members.
    Items {
        shard: Shard<'db>,
        body: Option<u32>,
        signature: Option<u32>,
    },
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
    #[returns(copy)]
    shard: Shard<'db>,
    #[tracked]
    #[returns(copy)]
    member: u32,
}

impl<'db> Def<'db> {
    /// Whether it is the record of a file's definitions.
    pub fn is_module(self, db: &'db dyn Db) -> bool {
        self.place(db) == Place::Module
    }

    /// What the references of its body mean, in their order.
    pub(crate) fn targets(self, db: &'db dyn Db) -> Vec<Resolution<'db>> {
        if let Place::Items { shard, body: Some(member), .. } = self.place(db) {
            return resolved(db, shard).of(member).to_vec();
        }
        let references = self.body(db).iter().flat_map(|body| body.references.values());
        let scope = scope(db, self.file(db));
        references.map(|reference| scope.resolve(*reference)).collect()
    }

    /// The item with its body, whose `term()` has the source map.
    pub fn body_source(self, db: &'db dyn Db) -> Option<Source<'db>> {
        match self.place(db) {
            Place::Items { shard, body, .. } => items(db, self.file(db)).get(shard.index_of(db, body?)),
            Place::Module => Some(module_source(db, self.file(db))),
        }
    }

    /// The item with its signature, whose `written_type()` has the source map.
    pub fn signature_source(self, db: &'db dyn Db) -> Option<Source<'db>> {
        let Place::Items { shard, signature, .. } = self.place(db) else { return None };
        items(db, self.file(db)).get(shard.index_of(db, signature?))
    }

    /// The item with its body, or else that with its signature.
    pub fn source(self, db: &'db dyn Db) -> Source<'db> {
        self.body_source(db).or_else(|| self.signature_source(db)).expect("some item wrote it")
    }

    /// The items that wrote it: its signature, and then its body.
    pub fn sources(self, db: &'db dyn Db) -> impl Iterator<Item = Source<'db>> {
        [self.signature_source(db), self.body_source(db)].into_iter().flatten()
    }

    /// The comment above its signature, or else that above its body.
    pub fn doc(self, db: &'db dyn Db) -> Option<String> {
        self.sources(db).find_map(|source| source.doc(db))
    }
}

impl<'db> AliasDef<'db> {
    fn index(self, db: &'db dyn Db) -> u32 {
        self.shard(db).index_of(db, self.member(db))
    }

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
    pub(crate) imports: Vec<ImportItem>,
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct ImportItem {
    pub(crate) path: Box<str>,
    /// The name after `as`.
    pub(crate) name: Option<Name>,
    /// Among the file's items.
    pub(crate) index: u32,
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
            Place::Items { shard, body, signature } => Some(shard.index_of(db, body.or(signature)?)),
            Place::Module => None,
        };
        self.defs.binary_search_by_key(&Some(index), own_index).ok().map(|found| self.defs[found])
    }
}

#[salsa::tracked]
pub fn outline<'db>(db: &'db dyn Db, file: File) -> Outline<'db> {
    let mut all = Vec::new();
    for &shard in shards(db, file) {
        all.extend(shard.indices(db).iter().copied().zip(entities(db, shard)));
    }
    all.sort_by_key(|(index, _)| *index);
    let mut outline = Outline::default();
    for (index, entity) in all {
        match entity {
            Entity::Def(def) => {
                outline.defs.push(*def);
                outline.definitions.extend(def.name(db).map(|_| *def));
            }
            Entity::Alias(alias) => outline.aliases.push(*alias),
            Entity::Import(path, name) => {
                outline.imports.push(ImportItem { path: path.clone(), name: *name, index })
            }
            Entity::Nothing => {}
        }
    }
    outline
}

#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
enum Entity<'db> {
    Def(Def<'db>),
    Alias(AliasDef<'db>),
    Import(Box<str>, Option<Name>),
    Nothing,
}

/// The first signature of a name that parses. Its numbers are those of a shard's members.
struct Signed<'a> {
    written: &'a Arc<WrittenType>,
    member: u32,
    /// The name's first definition.
    definition: Option<u32>,
}

fn signatures(members: &[Arc<Item>]) -> FxHashMap<Name, Signed<'_>> {
    let mut signatures = FxHashMap::default();
    for (member, item) in (0..).zip(members).filter(|(_, item)| !item.is_broken) {
        if let ItemKind::Signature { name, written, .. } = &item.kind {
            signatures.entry(*name).or_insert(Signed { written, member, definition: None });
        }
    }
    if !signatures.is_empty() {
        for (member, item) in (0..).zip(members) {
            if let ItemKind::Value { name: Some(name), .. } = item.kind
                && let Some(signed) = signatures.get_mut(&name)
            {
                signed.definition.get_or_insert(member);
            }
        }
    }
    signatures
}

/// What each member of a shard defines.
#[salsa::tracked(returns(deref))]
fn entities<'db>(db: &'db dyn Db, shard: Shard<'db>) -> Vec<Entity<'db>> {
    let (file, members) = (shard.file(db), shard.members(db));
    let signatures = signatures(members);
    let entity = |(member, item): (u32, &Arc<Item>)| {
        // A signature goes with its definition, and stands for one only if there is none.
        let signature = item.name().and_then(|name| signatures.get(&name));
        let signature = signature.filter(|signed| signed.definition.unwrap_or(signed.member) == member);
        let define = |body: Option<&Arc<Body>>| {
            let place = Place::Items {
                shard,
                body: body.map(|_| member),
                signature: signature.map(|signed| signed.member),
            };
            let written = signature.map(|signed| signed.written.clone());
            Entity::Def(Def::new(db, file, item.name(), body.cloned(), written, item.is_broken, place))
        };
        match &item.kind {
            ItemKind::Value { body, .. } => define(Some(body)),
            ItemKind::Signature { .. } if signature.is_some() => define(None),
            ItemKind::Alias { name, alias, .. } => {
                Entity::Alias(AliasDef::new(db, file, *name, alias.clone(), item.is_broken, shard, member))
            }
            ItemKind::Import { path, name, .. } => Entity::Import(path.clone(), *name),
            ItemKind::Signature { .. } | ItemKind::Nothing => Entity::Nothing,
        }
    };
    (0..).zip(members).map(entity).collect()
}
