//! Completes the names of values: those in scope, those that fit a hole, and those of a level or an import.

use hop_base::{
    File, Name,
    language::{Completion, Completions, NameKind, Piece},
};
use hop_queries::{Def, Meaning, exports};
use hop_syntax::SyntaxKind as K;
use hop_terms::{BinderId, ExprId};
use hop_types::{Layout, Part};

use super::{
    Cursor, MAX_ITEMS,
    cursor::Fit,
    plain,
    types::type_as_written,
    visible::{Value, Visible, visible},
};
use crate::editing::{
    inferred::Probe,
    site::{Site, Term},
    things::{Thing, def_kind},
};

/// How many items of one answer get a type that has to be worked out for display.
const MAX_INFERRED: usize = 40;

/// How many names are tried in a hole, nearest first.
const MAX_TRIED: usize = 600;

/// `allowance` is how many more types may be worked out. A signature's is there to be read.
fn def_item<'db>(site: Site<'db>, name: Name, def: Def<'db>, allowance: &mut usize) -> Completion {
    let db = site.db;
    let written = def
        .signature_source(db)
        .and_then(|source| type_as_written(db, source))
        .filter(|text| !text.contains("--"));
    let type_text = written.or_else(|| spend(allowance).then(|| site.readable(def, Layout::ONE_LINE)));
    Completion { type_text, doc: def.doc(db), ..plain(name.as_str(), def_kind(db, def)) }
}

fn spend(allowance: &mut usize) -> bool {
    let had_some = *allowance > 0;
    *allowance = allowance.saturating_sub(1);
    had_some
}

fn items<'db>(site: Site<'db>, found: &[Visible<'db>]) -> Vec<Completion> {
    let local =
        |visible: &Visible| if let Value::Local(binder) = visible.value { Some(binder) } else { None };
    let locals: Vec<_> = found.iter().filter_map(local).take(MAX_INFERRED).collect();
    let types = site
        .term()
        .filter(|_| !locals.is_empty())
        .map(|term| Probe::new(term).types(locals.into_iter().map(Part::Binder)));
    let (mut types, mut allowance) = (types.into_iter().flatten(), MAX_INFERRED);
    let item = |visible: &Visible<'db>| {
        let name = visible.name;
        let item = match visible.value {
            Value::Global(Meaning::Def(def)) => def_item(site, name, def, &mut allowance),
            Value::Global(Meaning::Module(_)) => plain(name.as_str(), NameKind::Module),
            Value::Local(binder) => Completion {
                type_text: types.next().flatten(),
                ..plain(name.as_str(), site.kind_of(Thing::Local(binder)))
            },
        };
        Completion { insert: (visible.escapes > 0).then(|| vec![Piece::Text(visible.written())]), ..item }
    };
    found.iter().map(item).collect()
}

/// `first`, then the names in scope, then the keywords.
pub(super) fn in_scope(cursor: &Cursor, first: Vec<Completion>) -> Completions {
    let found = visible(cursor.site, cursor.word, &cursor.levels(), |name| cursor.fit(name), MAX_ITEMS);
    let is_cut = found.len() > MAX_INFERRED;
    let keywords: &[&str] = match cursor.previous() {
        None | Some(K::End) => &["import", "type", "let", "if"],
        Some(K::Caret) => &[],
        _ if cursor.follows_atom() => &["in", "then", "else"],
        _ => &["let", "if"],
    };
    // A keyword that is typed in full leads, or Enter after `in` would write `index`.
    let keywords = keywords.iter().filter(|word| cursor.fit(word).is_some());
    let (typed, others): (Vec<_>, Vec<_>) =
        keywords.map(|word| plain(*word, NameKind::Keyword)).partition(|item| item.label == cursor.typed);
    let items = [typed, first, items(cursor.site, &found), others].into_iter().flatten().collect();
    Completions { range: cursor.word, items, is_partial: is_cut || !cursor.typed.is_empty() }
}

/// At most `most` names that could stand in a hole, nearest first, each as it must be written there.
pub(in crate::editing) fn fitting_names<'db>(
    term: Term<'db>,
    probe: &Probe<'db>,
    hole: ExprId,
    most: usize,
) -> Vec<(String, Completion)> {
    if most == 0 {
        return Vec::new();
    }
    let fits = |visible: &Visible<'db>| match visible.value {
        Value::Local(binder) => probe.binder_fits(hole, binder),
        Value::Global(Meaning::Def(def)) => def != term.def && probe.def_fits(hole, def),
        Value::Global(Meaning::Module(_)) => false,
    };
    let place = term.map.exprs[hole];
    let levels: Vec<_> = term.body.levels_around(term.map, place).collect();
    let tried = visible(term.site, place, &levels, |_| Some(Fit::Prefix), MAX_TRIED);
    let found: Vec<_> = tried.into_iter().filter(fits).take(most).collect();
    found.iter().map(Visible::written).zip(items(term.site, &found)).collect()
}

pub(super) fn for_hole(cursor: &Cursor) -> Option<Vec<Completion>> {
    let term = cursor.site.term()?;
    let fits = fitting_names(term, &Probe::new(term), term.hole_at(cursor.word)?, MAX_INFERRED);
    Some(fits.into_iter().map(|(_, item)| item).collect())
}

/// After `level@`.
pub(super) fn of_level(cursor: &Cursor) -> Option<Vec<Completion>> {
    let (Term { body, map, .. }, name) = (cursor.site.term()?, cursor.qualifier()?);
    let level = body.levels_around(map, cursor.word).find(|level| body[*level].name == Some(name))?;
    let binders = body[level].binders.iter().filter(|binder| map.binders[**binder] != cursor.word);
    let member =
        |binder: &BinderId| Visible { name: body[*binder].name, value: Value::Local(*binder), escapes: 0 };
    Some(items(cursor.site, &binders.map(member).collect::<Vec<_>>()))
}

/// After the name of an import and a dot.
pub(super) fn members(cursor: &Cursor, module: File) -> Vec<Completion> {
    let (db, mut allowance) = (cursor.site.db, MAX_INFERRED);
    let mut members: Vec<_> = exports(db, module).values().collect();
    members.sort_by_cached_key(|(name, _)| {
        let fit = cursor.fit(name.as_str());
        (fit.is_none(), fit, *name)
    });
    // One more than an answer holds marks it as partial.
    members
        .into_iter()
        .take(MAX_ITEMS + 1)
        .map(|(name, def)| def_item(cursor.site, name, def, &mut allowance))
        .collect()
}
