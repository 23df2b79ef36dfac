//! The value of an import's `as` name: a JSON file's contents, or the record of a file's definitions.

use std::sync::Arc;

use hop_base::{Db, File, TextRange, TextSize};
use hop_terms::{Body, BodyBuilder, BodyMap, Expr, Field, Item, ItemKind};

use crate::{Def, Source, defs::Place, exports, is_json, outline};

/// Its references resolve in the scope of `file`, as those of any definition there do.
#[salsa::tracked(returns(copy))]
pub fn module_record<'db>(db: &'db dyn Db, file: File) -> Def<'db> {
    if is_json(db, file) {
        return outline(db, file).defs[0];
    }
    let (body, _) = record(db, file, |_| TextRange::default());
    Def::new(db, file, None, Some(Arc::new(body)), None, false, Place::Module)
}

/// Each field of the record lies at the name of its definition.
pub(crate) fn module_source(db: &dyn Db, file: File) -> Source<'_> {
    Source { file, extent: TextRange::up_to(TextSize::of(file.text(db))), item: module_item(db, file) }
}

#[salsa::tracked(no_eq)]
fn module_item(db: &dyn Db, file: File) -> Arc<Item> {
    let (body, map) = record(db, file, |def| def.source(db).name_span().range);
    let (kind, range) = (ItemKind::Value { name: None, body: Arc::new(body), map }, TextRange::default());
    Arc::new(Item { kind, range, name_range: range, is_broken: false, problems: Box::default() })
}

fn record<'db>(db: &'db dyn Db, file: File, locate: impl Fn(Def<'db>) -> TextRange) -> (Body, BodyMap) {
    let (mut built, exports) = (BodyBuilder::default(), exports(db, file));
    let field = |(name, def)| {
        let (range, value) = (locate(def), built.global(name));
        Field { label: built.label(name, range), parameters: 0, value: built.expr(value, range) }
    };
    let fields = outline(db, file)
        .named()
        .filter(|(name, def)| exports.value(*name) == Some(*def))
        .map(field)
        .collect();
    let root = built.expr(Expr::Record(fields), TextRange::default());
    built.finish(root)
}
