//! Makes the definitions and aliases of one shard, and pairs each signature with its definition.

use std::sync::Arc;

use hop_base::{Db, Name};
use hop_terms::{Body, Item, ItemKind, WrittenType};
use rustc_hash::FxHashMap;

use crate::{AliasDef, Def, defs::Place, shards::Shard};

#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) enum Entity<'db> {
    Def { def: Def<'db>, name: Option<Name>, is_signed: bool },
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
pub(crate) fn entities<'db>(db: &'db dyn Db, shard: Shard<'db>) -> Vec<Entity<'db>> {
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
            let def = Def::new(db, file, item.name(), body.cloned(), written, item.is_broken, place);
            Entity::Def { def, name: item.name(), is_signed: signature.is_some() }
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
