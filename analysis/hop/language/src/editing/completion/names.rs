//! Completes the names of values: those in scope, those that fit a hole, and those of a level or an import.

use hop_base::{
    File, Fit,
    language::{Completion, Completions, NameKind, Piece},
};
use hop_queries::{Meaning, exports};
use hop_syntax::SyntaxKind as K;
use hop_terms::{BinderId, ExprId};
use hop_types::Part;

use super::{
    Cursor, MAX_ITEMS,
    types::type_as_written,
    visible::{Value, Visible, visible},
};
use crate::editing::{
    inferred::Probe,
    site::{Site, Term},
    things::{Thing, def_kind},
};

/// In a list that was cut, only this many names get an inferred type. The next letter brings another list.
const TYPED_IF_CUT: usize = 60;

/// How many names are offered for a hole.
const FITS_OFFERED: usize = 40;

/// How many names are tried in a hole, nearest first.
const MAX_TRIED: usize = 600;

fn items<'db>(site: Site<'db>, found: &[Visible<'db>]) -> Vec<Completion> {
    let typed = if found.len() < MAX_ITEMS { found.len() } else { TYPED_IF_CUT };
    let binder_of = |visible: &Visible| match visible.value {
        Value::Local(binder) => Some(Part::Binder(binder)),
        Value::Global(_) => None,
    };
    let locals: Vec<_> = found[..typed].iter().filter_map(binder_of).collect();
    let probe = site.term().filter(|_| !locals.is_empty()).map(Probe::new);
    let mut local_types = probe.map(|probe| probe.types(locals.into_iter())).into_iter().flatten();
    let item = |(index, visible): (usize, &Visible<'db>)| {
        let (db, name) = (site.db, visible.name.as_str());
        let item = match visible.value {
            Value::Global(Meaning::Def(def)) => {
                let written = def.signature_source(db).and_then(|source| type_as_written(db, source));
                let type_text = written.or_else(|| (index < typed).then(|| site.type_on_one_line(def)));
                Completion { type_text, doc: def.doc(db), ..Completion::new(name, def_kind(db, def)) }
            }
            Value::Global(Meaning::Module(_)) => Completion::new(name, NameKind::Module),
            Value::Local(binder) => Completion {
                type_text: local_types.next().flatten(),
                ..Completion::new(name, site.kind_of(Thing::Local(binder)))
            },
        };
        Completion { insert: (visible.escapes > 0).then(|| vec![Piece::Text(visible.written())]), ..item }
    };
    found.iter().enumerate().map(item).collect()
}

/// `first`, then the names in scope, then the keywords.
pub(super) fn in_scope(cursor: &Cursor, first: Vec<Completion>) -> Completions {
    let found = visible(cursor.site, cursor.word, &cursor.levels(), |name| cursor.fit(name), MAX_ITEMS);
    let is_cut = found.len() == MAX_ITEMS;
    let keywords: &[&str] = match cursor.previous() {
        None | Some(K::End) => &["import", "type", "let", "if"],
        Some(K::Caret) => &[],
        _ if cursor.follows_atom() => &["in", "then", "else"],
        _ => &["let", "if"],
    };
    // A keyword that is typed in full leads, or Enter after `in` would write `index`.
    let keywords = keywords.iter().filter(|word| cursor.fit(word).is_some());
    let (typed, others): (Vec<_>, Vec<_>) = keywords
        .map(|word| Completion::new(*word, NameKind::Keyword))
        .partition(|item| item.label == cursor.typed);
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
    let fits = fitting_names(term, &Probe::new(term), term.hole_at(cursor.word)?, FITS_OFFERED);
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
pub(super) fn members(cursor: &Cursor, module: File) -> Completions {
    let mut members: Vec<_> = exports(cursor.site.db, module).values().collect();
    members.sort_unstable_by_key(|(name, _)| *name);
    let is_partial = cursor.narrow(&mut members, |(name, _)| name.as_str());
    let member = |(name, def)| Visible { name, value: Value::Global(Meaning::Def(def)), escapes: 0 };
    let members: Vec<_> = members.into_iter().map(member).collect();
    Completions { range: cursor.word, items: items(cursor.site, &members), is_partial }
}
