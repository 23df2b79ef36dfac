//! Completes the names in a signature or an alias.

use hop_base::{
    Db, Name,
    language::{Completion, NameKind},
};
use hop_queries::{AliasDef, BASE_TYPES, Source};
use hop_syntax::{SyntaxKind as K, tokens};
use hop_syntax_core::Kind;
use rustc_hash::FxHashSet;

use super::Cursor;
use crate::editing::things::Thing;

/// `None` where no type can stand: in the item's head, or at a label.
pub(super) fn types(cursor: &Cursor) -> Option<Vec<Completion>> {
    let (site, db) = (cursor.site, cursor.site.db);
    let has_begun = cursor.before.iter().any(|token| matches!(token.kind, K::ColonColon | K::Equals));
    if !has_begun || cursor.is_at_field() || cursor.previous() == Some(K::LBracket) {
        return None;
    }
    let module = cursor.qualifier().filter(|_| cursor.previous() == Some(K::Dot));
    let alias_item = |(own_module, alias): (Option<Name>, AliasDef)| {
        let (source, name) = (alias.source(db), alias.name(db));
        let label = match (module, own_module) {
            (None, Some(own_module)) => format!("{own_module}.{name}"),
            _ => (module == own_module).then(|| name.to_string())?,
        };
        Some(Completion {
            type_text: type_as_written(db, source),
            doc: source.doc(db),
            ..Completion::new(label, NameKind::Type)
        })
    };
    let mut items: Vec<_> = site.scope().aliases().into_iter().filter_map(alias_item).collect();
    if module.is_none() {
        items.extend(BASE_TYPES.map(|name| Completion::new(name, NameKind::Type)));
        let mut seen = FxHashSet::default();
        let own = site.mentions().into_iter().filter(|mention| mention.range != cursor.word);
        let own = own.filter(|mention| {
            matches!(mention.thing, Thing::TypeVariable(_) | Thing::Recursion(_)) && seen.insert(mention.name)
        });
        items.extend(own.map(|mention| Completion::new(mention.name.as_str(), site.kind_of(mention.thing))));
        items.push(Completion::new("where", NameKind::Keyword));
    }
    Some(items)
}

/// The type of a signature or an alias, on one line and without its comments.
pub(super) fn type_as_written(db: &dyn Db, source: Source) -> Option<String> {
    let (written, map) = source.item.written_type()?;
    let (text, mut line) = (&source.text(db)[map.types[written.root]], String::new());
    let mut is_parted = false;
    for token in tokens(text) {
        if token.kind.is_trivia() {
            is_parted = !line.ends_with(['(', '[', '{']);
            continue;
        }
        if token.kind.is_closer() {
            line.truncate(line.trim_end_matches(',').len());
        } else if is_parted {
            line.push(' ');
        }
        line += &text[token.range];
        is_parted = false;
    }
    Some(line)
}
