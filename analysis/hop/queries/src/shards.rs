//! A file's items, dealt by name into a few shards, so that an edit makes the queries redo one shard only.

use std::{hash::BuildHasher, sync::Arc};

use hop_base::{Db, File};
use hop_terms::Item;
use rustc_hash::FxBuildHasher;

use crate::items;

const SHARDS: usize = 32;

#[salsa::tracked]
pub(crate) struct Shard<'db> {
    #[returns(copy)]
    pub(crate) file: File,
    #[returns(copy)]
    number: usize,
    /// In source order, each with its index in the file.
    #[tracked]
    pub(crate) members: Vec<(u32, Arc<Item>)>,
}

/// It depends on the name alone, so a definition never moves, and its signature is beside it.
pub(crate) fn shard_of(item: &Item) -> u8 {
    (FxBuildHasher.hash_one(item.name()) % SHARDS as u64) as u8
}

#[salsa::tracked(returns(deref))]
pub(crate) fn shards<'db>(db: &'db dyn Db, file: File) -> Vec<Shard<'db>> {
    let mut dealt = [const { Vec::new() }; SHARDS];
    for (index, (shard, item)) in (0..).zip(items(db, file).with_shards()) {
        dealt[usize::from(shard)].push((index, item.clone()));
    }
    let filled = dealt.into_iter().enumerate().filter(|(_, members)| !members.is_empty());
    filled.map(|(number, members)| Shard::new(db, file, number, members)).collect()
}
