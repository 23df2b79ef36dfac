//! A file's definitions, aliases and imports in source order.

use hop_base::{Db, File, Name};

use crate::{
    AliasDef, Def,
    defs::Place,
    entities::{Entity, entities},
    shards::shards,
};

/// Each list is in source order, and has repeated names too. It stays equal while only bodies and types change.
#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub struct Outline<'db> {
    /// Definitions and bare terms.
    pub defs: Vec<Def<'db>>,
    /// Those of `defs` that have a name.
    pub definitions: Vec<Def<'db>>,
    /// The name of each of `definitions`, so that a list of them all costs no query each.
    names: Vec<Name>,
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
    /// `definitions`, each with its name.
    pub fn named(&self) -> impl Iterator<Item = (Name, Def<'db>)> {
        self.names.iter().copied().zip(self.definitions.iter().copied())
    }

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
        self.number_at(db, index).map(|number| self.defs[number])
    }

    /// Where that definition stands among `defs`.
    pub(crate) fn number_at(&self, db: &'db dyn Db, index: u32) -> Option<usize> {
        let own_index = |def: &Def| match def.place(db) {
            Place::Items { shard, body, signature } => Some(shard.index_of(db, body.or(signature)?)),
            Place::Module => None,
        };
        self.defs.binary_search_by_key(&Some(index), own_index).ok()
    }
}

/// What each item defines, in source order, with the number of its shard and its own number there.
pub(crate) fn in_order(db: &dyn Db, file: File) -> impl Iterator<Item = (&Entity<'_>, usize, u32)> {
    let shards = shards(db, file);
    let mut all = vec![None; shards.iter().map(|shard| shard.indices(db).len()).sum()];
    for (number, &shard) in shards.iter().enumerate() {
        for ((member, index), entity) in (0..).zip(shard.indices(db)).zip(entities(db, shard)) {
            all[*index as usize] = Some((entity, number, member));
        }
    }
    all.into_iter().flatten()
}

#[salsa::tracked]
pub fn outline<'db>(db: &'db dyn Db, file: File) -> Outline<'db> {
    let mut outline = Outline::default();
    for (index, (entity, ..)) in (0..).zip(in_order(db, file)) {
        match *entity {
            Entity::Def { def, name, .. } => {
                outline.defs.push(def);
                if let Some(name) = name {
                    outline.definitions.push(def);
                    outline.names.push(name);
                }
            }
            Entity::Alias(alias) => outline.aliases.push(alias),
            Entity::Import(ref path, name) => {
                outline.imports.push(ImportItem { path: path.clone(), name, index })
            }
            Entity::Nothing => {}
        }
    }
    outline
}
