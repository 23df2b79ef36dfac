//! The names of values that are in scope at a place, best first.

use hop_base::{Fit, Name, TextRange};
use hop_queries::{Meaning, outline};
use hop_terms::{BinderId, LevelId, LevelKind};
use rustc_hash::FxHashSet;

use crate::editing::site::{Site, Term};

#[derive(Clone, Copy)]
pub(super) enum Value<'db> {
    Local(BinderId),
    Global(Meaning<'db>),
}

#[derive(Clone, Copy)]
pub(super) struct Visible<'db> {
    pub(super) name: Name,
    pub(super) value: Value<'db>,
    /// How many more `^` it takes to reach it past the quotes around the cursor.
    pub(super) escapes: usize,
}

impl Visible<'_> {
    pub(super) fn written(&self) -> String {
        "^".repeat(self.escapes) + self.name.as_str()
    }
}

/// Where a name is defined. The nearest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    /// With this many locals inside it.
    Local(usize),
    /// This many definitions away.
    File(usize),
    Import,
    Prelude,
}

/// At most `most` names for the word at `place`, under these `levels`: those that `fit` best, and of those the nearest.
pub(super) fn visible<'db>(
    site: Site<'db>,
    place: TextRange,
    levels: &[LevelId],
    fit: impl Fn(&str) -> Option<Fit>,
    most: usize,
) -> Vec<Visible<'db>> {
    let (locals, escapes) = site.term().map(|term| locals(term, place, levels)).unwrap_or_default();
    let hidden: FxHashSet<_> = locals.iter().map(|local| local.name).collect();
    let globals = globals(site).filter(|(_, name, _)| !hidden.contains(name));
    let globals = globals.map(|(distance, name, meaning)| {
        (distance, Visible { name, value: Value::Global(meaning), escapes })
    });
    let all = (0..).map(Distance::Local).zip(locals).chain(globals);
    let rank = |(distance, found): (_, Visible<'db>)| {
        Some(((fit(found.name.as_str())?, distance, found.name), found))
    };
    let mut ranked: Vec<_> = all.filter_map(rank).collect();
    if ranked.len() > most {
        ranked.select_nth_unstable_by_key(most, |(rank, _)| *rank);
        ranked.truncate(most);
    }
    ranked.sort_unstable_by_key(|(rank, _)| *rank);
    // Of two with one name, the nearer shadows the other.
    let mut listed = FxHashSet::default();
    ranked.into_iter().map(|(_, found)| found).filter(|found| listed.insert(found.name)).collect()
}

/// The locals, innermost first, and how many `^` it takes to get past every quote.
fn locals<'db>(
    Term { body, map, .. }: Term<'db>,
    place: TextRange,
    levels: &[LevelId],
) -> (Vec<Visible<'db>>, usize) {
    let (mut locals, mut escapes) = (Vec::new(), 0);
    for (depth, &level) in levels.iter().enumerate() {
        // A quote captures the half-written word too, which is no reason to offer it.
        let binders = body[level].binders.iter().copied().filter(|binder| map.binders[*binder] != place);
        locals.extend(binders.map(|binder| Visible {
            name: body[binder].name,
            value: Value::Local(binder),
            escapes,
        }));
        if body[level].kind == LevelKind::Open {
            escapes = depth + 1;
        }
    }
    (locals, escapes)
}

fn globals<'db>(site: Site<'db>) -> impl Iterator<Item = (Distance, Name, Meaning<'db>)> {
    let (db, scope) = (site.db, site.scope());
    let outline = outline(db, site.source.file);
    let here =
        outline.definitions.partition_point(|def| def.source(db).extent.start() < site.source.extent.start());
    let own = outline.named().enumerate();
    let own =
        own.map(move |(index, (name, def))| (Distance::File(index.abs_diff(here)), name, Meaning::Def(def)));
    let outer = scope.outer_names().filter(move |name| scope.own(*name).is_none()).filter_map(move |name| {
        let meaning = scope.meaning(name)?;
        let is_built_in = matches!(meaning, Meaning::Def(def) if def.file(db).is_embedded(db));
        Some((if is_built_in { Distance::Prelude } else { Distance::Import }, name, meaning))
    });
    own.chain(outer)
}
