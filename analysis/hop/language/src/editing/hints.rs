//! Inlay hints: the inferred types of definitions, locals and parameters.

use std::cell::LazyCell;

use hop_base::{
    Db, Span,
    language::{Hint, HintKind},
};
use hop_terms::LevelKind;

use super::{
    inferred::{self, Probe, on_one_line},
    site::Site,
};

pub(super) fn hints(db: &dyn Db, span: Span) -> Vec<Hint> {
    let mut hints = Vec::new();
    for term in Site::touching(db, span).filter_map(Site::term).filter(|term| !term.def.is_broken(db)) {
        let source = term.site.source;
        let mut add = |range, kind, type_text: &dyn Fn() -> Option<String>| {
            let offset = source.span(range).range.end();
            if let Some(text) = span.range.contains_inclusive(offset).then(type_text).flatten() {
                hints.push(Hint { offset, kind, type_text: on_one_line(&text) });
            }
        };
        if term.def.name(db).is_some() && term.def.signature(db).is_none() {
            add(source.item.name_range, HintKind::Definition, &|| Some(inferred::readable(db, term.def)));
        }
        let probe = LazyCell::new(|| Probe::new(term));
        for (id, binder) in term.body.binders.iter() {
            let kind = match term.level_kind(id) {
                LevelKind::Let => HintKind::Local,
                LevelKind::Plain | LevelKind::Named if binder.is_used => HintKind::Parameter,
                _ => continue,
            };
            add(term.map.binders[id], kind, &|| probe.binder(id));
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}
