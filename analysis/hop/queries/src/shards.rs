//! A file's items, dealt by name into a few shards, so that an edit makes the queries redo one shard only.

use std::{hash::BuildHasher, sync::Arc};

use hop_base::{Db, File};
use hop_terms::Item;
use rustc_hash::FxBuildHasher;

use crate::{Resolution, items, rows::Rows, scope};

const SHARDS: usize = 32;

#[salsa::tracked(debug)]
pub struct Shard<'db> {
    #[returns(copy)]
    pub(crate) file: File,
    #[returns(copy)]
    number: usize,
    /// In source order.
    #[tracked]
    #[returns(deref)]
    pub(crate) members: Vec<Arc<Item>>,
    /// Where each member stands among the file's items. A new item changes this in every shard, so it lies apart.
    #[tracked]
    #[returns(deref)]
    pub(crate) indices: Vec<u32>,
}

impl<'db> Shard<'db> {
    /// The index among the file's items of the member with this number.
    pub(crate) fn index_of(self, db: &'db dyn Db, member: u32) -> u32 {
        self.indices(db)[member as usize]
    }
}

/// It depends on the name alone, so a definition never moves, and its signature is beside it.
pub(crate) fn shard_of(item: &Item) -> u8 {
    (FxBuildHasher.hash_one(item.name()) % SHARDS as u64) as u8
}

#[salsa::tracked(returns(deref))]
pub(crate) fn shards<'db>(db: &'db dyn Db, file: File) -> Vec<Shard<'db>> {
    let mut dealt = [const { (Vec::new(), Vec::new()) }; SHARDS];
    for (index, (shard, item)) in (0..).zip(items(db, file).with_shards()) {
        let (members, indices) = &mut dealt[usize::from(shard)];
        members.push(item.clone());
        indices.push(index);
    }
    let filled = dealt.into_iter().enumerate().filter(|(_, (members, _))| !members.is_empty());
    filled.map(|(number, (members, indices))| Shard::new(db, file, number, members, indices)).collect()
}

/// What the references of each of a shard's members mean. Any new name changes the file's scope, and this stops
/// that change at the shards which do not mention the name.
#[salsa::tracked]
pub(crate) fn resolved<'db>(db: &'db dyn Db, shard: Shard<'db>) -> Rows<Resolution<'db>> {
    let scope = scope(db, shard.file(db));
    let targets = |item: &'db Arc<Item>| {
        let references = item.term().into_iter().flat_map(|(body, _)| body.references.values());
        references.map(move |reference| scope.resolve(*reference))
    };
    shard.members(db).iter().map(targets).collect()
}
