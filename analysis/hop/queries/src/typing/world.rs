//! Shows the database to the checker.

use std::{cell::Cell, sync::Arc};

use hop_base::{Db, File, Name};
use hop_terms::{Alias, Body, ReferenceId};
use hop_types::{Id, Layers, Source, Target, World};
use rustc_hash::FxHashMap;

use super::{
    Owner,
    order::{group_of, surroundings, would_be_group},
    vocabulary::are_parameters,
};
use crate::{AliasDef, Def, Resolution, scope};

/// The definitions that are inferred together with this one, itself included.
pub(super) fn group_ids<'db>(db: &'db dyn Db, def: Def<'db>) -> Vec<Id> {
    let members = group_of(db, def).map_or(std::slice::from_ref(&def), |(group, _)| group);
    members.iter().map(|&member| Owner::Def(member).id()).collect()
}

pub struct Program<'db> {
    db: &'db dyn Db,
    /// The targets of the definition that was asked about last, which saves a query for each reference.
    targets: Cell<Option<(Id, &'db [Resolution<'db>])>>,
    /// Schemes to use in place of the usual ones.
    pub(super) overrides: FxHashMap<Id, Arc<Layers>>,
    /// A body to use in place of a definition's own.
    pub(super) draft: Option<(Id, Body)>,
}

impl<'db> Program<'db> {
    pub fn new(db: &'db dyn Db) -> Self {
        Self { db, targets: Cell::new(None), overrides: FxHashMap::default(), draft: None }
    }

    fn def(&self, item: Id) -> Def<'db> {
        match Owner::of(self.db, item) {
            Owner::Def(def) => def,
            Owner::Alias(_) => unreachable!("the checker asks an alias only for other aliases"),
        }
    }
}

impl World for Program<'_> {
    fn name(&self, item: Id) -> Option<Name> {
        self.def(item).name(self.db)
    }

    fn body(&self, item: Id) -> Option<&Body> {
        let draft = self.draft.as_ref().filter(|(id, _)| *id == item).map(|(_, body)| body);
        draft.or_else(|| self.def(item).body(self.db).as_deref())
    }

    fn target(&self, item: Id, reference: ReferenceId) -> Target {
        let known = self.targets.get().filter(|&(known, _)| known == item);
        let (_, targets) = known.unwrap_or_else(|| (item, &surroundings(self.db, self.def(item)).targets));
        self.targets.set(Some((item, targets)));
        match targets[reference.into_raw().into_u32() as usize] {
            Resolution::Def(def) => Target::Whole(Owner::Def(def).id()),
            Resolution::Member(def) => Target::Member(Owner::Def(def).id()),
            Resolution::Unknown => Target::Unknown,
        }
    }

    fn scheme(&self, item: Id) -> &Arc<Layers> {
        self.overrides.get(&item).unwrap_or_else(|| &super::typed(self.db, self.def(item)).scheme)
    }

    fn source(&self, item: Id) -> Source {
        match self.def(item) {
            def if def.file(self.db).is_embedded(self.db) => Source::Prelude,
            def if def.signature(self.db).is_some() => Source::Signature,
            def => Source::Group(group_ids(self.db, def)),
        }
    }

    fn group_without_signature(&self, item: Id) -> Vec<Id> {
        would_be_group(self.db, self.def(item)).into_iter().map(|member| Owner::Def(member).id()).collect()
    }

    fn is_defined(&self, item: Id, name: Name) -> bool {
        scope(self.db, self.def(item).file(self.db)).meaning(name).is_some()
    }

    fn alias(&self, item: Id, module: Option<Name>, name: Name) -> Option<(Id, &Alias)> {
        let file = match Owner::of(self.db, item) {
            Owner::Def(def) => def.file(self.db),
            Owner::Alias(alias) => alias.file(self.db),
        };
        let alias = named_alias(self.db, file, module, name)?;
        (!alias.is_broken(self.db)).then(|| (Owner::Alias(alias).id(), &**alias.alias(self.db)))
    }

    fn are_parameters(&self, item: Id, labels: &[Name]) -> bool {
        are_parameters(self.db, self.def(item).file(self.db), labels)
    }

    fn poll(&self) {
        self.db.check_cancelled();
    }
}

/// A query of its own, so that a new definition does not have every signature resolved again.
#[salsa::tracked(returns(copy))]
fn named_alias<'db>(db: &'db dyn Db, file: File, module: Option<Name>, name: Name) -> Option<AliasDef<'db>> {
    scope(db, file).alias(module, name)
}
