//! Completion: reads off the tokens before the cursor what can be written there.

mod cursor;
mod labels;
mod names;
mod paths;
mod types;
mod visible;

use hop_base::{
    Db, Position,
    language::{Completion, Completions},
};
use hop_syntax::SyntaxKind as K;
use hop_terms::ItemKind;

use self::cursor::Cursor;
pub(super) use self::names::fitting_names;
use super::site::Site;

/// The most items in one answer. The editor asks again as the word grows.
const MAX_ITEMS: usize = 400;

pub(super) fn completions(db: &dyn Db, at: Position) -> Option<Completions> {
    let (site, offset) = Site::at(db, at).filter(|(site, _)| !site.is_json())?;
    let cursor = Cursor::new(site, offset);
    let found = match cursor.word_kind {
        Some(K::String) if matches!(site.source.item.kind, ItemKind::Import { .. }) => {
            paths::paths(site, cursor.word, offset)?
        }
        Some(K::String) if cursor.previous() == Some(K::Dot) => labels::after_dot(&cursor)?,
        Some(K::String) if cursor.is_at_field() => answer(&cursor, labels::fields(&cursor)?),
        Some(K::Hole) => answer(&cursor, names::for_hole(&cursor)?),
        Some(kind) if kind != K::Name && !kind.is_reserved() => return None,
        _ => at_word(&cursor)?,
    };
    Some(Completions { range: site.in_file(found.range), ..found })
}

fn at_word(cursor: &Cursor) -> Option<Completions> {
    let items = match cursor.previous() {
        None | Some(K::End) => return Some(names::in_scope(cursor, Vec::new())),
        _ if cursor.site.source.item.written_type().is_some() => types::types(cursor)?,
        Some(K::Dot) => return labels::after_dot(cursor),
        Some(K::At) => names::of_level(cursor)?,
        Some(K::LBracket) => labels::cases(cursor)?,
        _ if cursor.is_at_field() => labels::fields(cursor)?,
        _ if cursor.is_at_binder() || cursor.site.term().is_none() => return None,
        _ => return Some(names::in_scope(cursor, labels::binds(cursor))),
    };
    Some(answer(cursor, items))
}

fn answer(cursor: &Cursor, mut items: Vec<Completion>) -> Completions {
    let is_partial = cursor.narrow(&mut items, |item| &item.label);
    Completions { range: cursor.word, items, is_partial }
}
