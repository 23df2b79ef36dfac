//! What a file defines by name, and the part of that which its importers see.

use hop_base::{Db, File, Name};
use rustc_hash::FxHashMap;

use crate::{AliasDef, Def, outline};

pub fn is_private(name: Name) -> bool {
    name.as_str().starts_with('_')
}

/// What one file defines. Of two with one name, the first counts.
#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Defined<'db> {
    pub(crate) values: FxHashMap<Name, Def<'db>>,
    pub(crate) aliases: FxHashMap<Name, AliasDef<'db>>,
    /// Each later definition of a name, with the first.
    pub(crate) repeated: Vec<(Def<'db>, Def<'db>)>,
    pub(crate) has_private: bool,
}

#[salsa::tracked]
pub(crate) fn defined<'db>(db: &'db dyn Db, file: File) -> Defined<'db> {
    let (outline, mut defined) = (outline(db, file), Defined::default());
    defined.values.reserve(outline.definitions.len());
    for (name, def) in outline.named() {
        let first = *defined.values.entry(name).or_insert(def);
        defined.repeated.extend((first != def).then_some((def, first)));
        defined.has_private |= is_private(name);
    }
    for alias in &outline.aliases {
        defined.aliases.entry(alias.name(db)).or_insert(*alias);
        defined.has_private |= is_private(alias.name(db));
    }
    defined
}

/// What a file gives to those that import it.
#[derive(Clone, Copy)]
pub struct Exports<'db>(&'db Defined<'db>);

pub fn exports(db: &dyn Db, file: File) -> Exports<'_> {
    Exports(defined(db, file))
}

impl<'db> Exports<'db> {
    pub fn value(self, name: Name) -> Option<Def<'db>> {
        self.0.values.get(&name).copied().filter(|_| !is_private(name))
    }

    pub fn alias(self, name: Name) -> Option<AliasDef<'db>> {
        self.0.aliases.get(&name).copied().filter(|_| !is_private(name))
    }

    pub fn values(self) -> impl Iterator<Item = (Name, Def<'db>)> {
        self.0.values.iter().map(|(name, def)| (*name, *def)).filter(|(name, _)| !is_private(*name))
    }

    pub(crate) fn aliases(self) -> impl Iterator<Item = (Name, AliasDef<'db>)> {
        self.0.aliases.iter().map(|(name, alias)| (*name, *alias)).filter(|(name, _)| !is_private(*name))
    }

    pub(crate) fn hides(self, name: Name) -> bool {
        is_private(name) && (self.0.values.contains_key(&name) || self.0.aliases.contains_key(&name))
    }
}
