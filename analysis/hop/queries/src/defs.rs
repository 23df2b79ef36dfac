//! What a file defines, as entities that keep their identity from edit to edit and hold no positions.

use std::sync::Arc;

use hop_base::{Db, File, Name};
use hop_terms::{Alias, Body, WrittenType};

use crate::{
    Resolution, Source, items,
    module::module_source,
    scope,
    shards::{Shard, resolved},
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
    pub(crate) fn index(self, db: &'db dyn Db) -> u32 {
        self.shard(db).index_of(db, self.member(db))
    }

    pub fn source(self, db: &'db dyn Db) -> Source<'db> {
        items(db, self.file(db)).get(self.index(db)).expect("some item wrote it")
    }
}
