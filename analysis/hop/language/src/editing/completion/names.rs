//! Completes the names of values and types that are in scope.

use hop_base::{
    File, Name, TextRange,
    language::{Completion, Completions, NameKind, Piece},
};
use hop_queries::{AliasDef, BASE_TYPES, Def, Meaning, exports, outline};
use hop_syntax::{SyntaxKind as K, normalized};
use hop_terms::{BinderId, Expr, ExprId, LevelKind};
use hop_types::Layout;
use rustc_hash::FxHashSet;

use super::{Cursor, MAX_ITEMS, plain};
use crate::editing::{
    inferred::{Probe, on_one_line},
    mentions::{Thing, def_kind},
    site::{Site, Term},
};

/// How many items of one answer get a type that has to be worked out for display.
const MAX_INFERRED: usize = 40;

/// How many names are tried in a hole, nearest first.
const MAX_TRIED: usize = 600;

#[derive(Clone, Copy)]
enum Value<'db> {
    Local(BinderId),
    Global(Meaning<'db>),
}

#[derive(Clone, Copy)]
struct Visible<'db> {
    name: Name,
    value: Value<'db>,
    /// How many more `^` it takes to reach it past the quotes around the cursor.
    escapes: usize,
}

/// The names at `place` beyond `skipped` levels that `rank` accepts: the best first, and then the nearest.
fn visible<'db>(
    site: Site<'db>,
    place: TextRange,
    skipped: usize,
    rank: impl Fn(&str) -> Option<u8>,
    most: usize,
) -> Vec<Visible<'db>> {
    let (db, scope) = (site.db, site.scope());
    let (mut found, mut seen, mut escapes) = (Vec::new(), FxHashSet::default(), 0);
    if let Some(Term { body, map, .. }) = site.term() {
        for (depth, level) in body.levels_around(map, place).skip(skipped).enumerate() {
            // A quote captures the half-written word too, which is no reason to offer it.
            for binder in body[level].binders.iter().copied().filter(|binder| map.binders[*binder] != place) {
                let name = body[binder].name;
                if let Some(rank) = rank(name.as_str()).filter(|_| seen.insert(name)) {
                    found.push((
                        (rank, 0, found.len()),
                        Visible { name, value: Value::Local(binder), escapes },
                    ));
                }
            }
            if body[level].kind == LevelKind::Open {
                escapes = depth + 1;
            }
        }
    }
    let mut add = |name: Name, group, distance, meaning: &dyn Fn() -> Option<Meaning<'db>>| {
        if let Some((rank, meaning)) =
            rank(name.as_str()).filter(|_| !seen.contains(&name)).and_then(|rank| Some((rank, meaning()?)))
        {
            found.push(((rank, group, distance), Visible { name, value: Value::Global(meaning), escapes }));
        }
    };
    let own = &outline(db, site.source.file).definitions;
    let here = own.partition_point(|def| def.source(db).extent.start() < site.source.extent.start());
    for (index, def) in own.iter().enumerate() {
        if let Some(name) = def.name(db) {
            add(name, 1, index.abs_diff(here), &|| Some(Meaning::Def(*def)));
        }
    }
    for name in scope.outer_names() {
        let is_builtin =
            matches!(scope.meaning(name), Some(Meaning::Def(def)) if def.file(db).is_embedded(db));
        add(name, 2 + u8::from(is_builtin), 0, &|| scope.meaning(name).filter(|_| scope.own(name).is_none()));
    }
    if found.len() > most {
        found.select_nth_unstable_by_key(most, |(order, visible)| (*order, visible.name));
        found.truncate(most);
    }
    found.sort_unstable_by_key(|(order, visible)| (*order, visible.name));
    let mut listed = FxHashSet::default();
    found.into_iter().map(|(_, visible)| visible).filter(|visible| listed.insert(visible.name)).collect()
}

/// `allowance` is how many more types may be worked out. A signature's is there to be read.
fn def_item<'db>(site: Site<'db>, name: Name, def: Def<'db>, allowance: &mut usize) -> Completion {
    let db = site.db;
    let written = def.signature_source(db).and_then(|source| {
        let (written, map) = source.item.written_type()?;
        Some(on_one_line(&source.text(db)[map.types[written.root]])).filter(|text| !text.contains("--"))
    });
    let type_text = written.or_else(|| spend(allowance).then(|| site.readable(def, Layout::ONE_LINE)));
    Completion { type_text, doc: def.doc(db), ..plain(name.as_str(), def_kind(db, def)) }
}

fn spend(allowance: &mut usize) -> bool {
    let had_some = *allowance > 0;
    *allowance = allowance.saturating_sub(1);
    had_some
}

impl Visible<'_> {
    fn written(&self) -> String {
        "^".repeat(self.escapes) + self.name.as_str()
    }
}

fn items<'db>(site: Site<'db>, found: &[Visible<'db>]) -> Vec<Completion> {
    let local =
        |visible: &Visible| if let Value::Local(binder) = visible.value { Some(binder) } else { None };
    let locals: Vec<_> = found.iter().filter_map(local).take(MAX_INFERRED).collect();
    let types = site
        .term()
        .filter(|_| !locals.is_empty())
        .map(|term| Probe::new(term).binder_types(locals.into_iter()));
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
pub(super) fn in_scope(cursor: &Cursor, mut first: Vec<Completion>) -> Completions {
    let skipped = cursor.before.iter().rev().take_while(|token| token.kind == K::Caret).count();
    let found = visible(cursor.site, cursor.word, skipped, |name| cursor.fit(name), MAX_ITEMS);
    let is_cut = found.len() > MAX_INFERRED;
    first.extend(items(cursor.site, &found));
    let keywords: &[&str] = match cursor.previous() {
        None | Some(K::End) => &["import", "type", "let", "if"],
        Some(K::Caret) => &[],
        _ => &["let", "in", "if", "then", "else"],
    };
    first.extend(
        keywords.iter().filter(|word| cursor.fit(word).is_some()).map(|word| plain(*word, NameKind::Keyword)),
    );
    Completions { range: cursor.word, items: first, is_partial: is_cut || !cursor.typed.is_empty() }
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
    let tried = visible(term.site, term.map.exprs[hole], 0, |_| Some(0), MAX_TRIED);
    let found: Vec<_> = tried.into_iter().filter(fits).take(most).collect();
    found.iter().map(Visible::written).zip(items(term.site, &found)).collect()
}

pub(super) fn for_hole(cursor: &Cursor) -> Option<Vec<Completion>> {
    let term = cursor.site.term()?;
    let hole = term.expr_around(cursor.word).filter(|hole| matches!(term.body[*hole], Expr::Hole(_)))?;
    Some(
        fitting_names(term, &Probe::new(term), hole, MAX_INFERRED)
            .into_iter()
            .map(|(_, item)| item)
            .collect(),
    )
}

/// The name two tokens back, before a `.` or an `@`.
fn qualifier(cursor: &Cursor) -> Option<Name> {
    let [.., name, _] = cursor.before[..] else { return None };
    Some(Name::new(&normalized(&cursor.site.text()[name.range])))
}

/// After `level@`.
pub(super) fn of_level(cursor: &Cursor) -> Option<Vec<Completion>> {
    let (Term { body, map, .. }, name) = (cursor.site.term()?, qualifier(cursor)?);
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
    members.sort_by_cached_key(|(name, _)| (cursor.fit(name.as_str()).unwrap_or(u8::MAX), *name));
    members
        .into_iter()
        .take(MAX_ITEMS + 1)
        .map(|(name, def)| def_item(cursor.site, name, def, &mut allowance))
        .collect()
}

pub(super) fn types(cursor: &Cursor) -> Vec<Completion> {
    let (site, db) = (cursor.site, cursor.site.db);
    let module = qualifier(cursor).filter(|_| cursor.previous() == Some(K::Dot));
    let alias_item = |(own_module, alias): (Option<Name>, AliasDef)| {
        let (source, name) = (alias.source(db), alias.name(db));
        let label = match (module, own_module) {
            (None, Some(own_module)) => format!("{own_module}.{name}"),
            _ => (module == own_module).then(|| name.to_string())?,
        };
        let type_text = source
            .item
            .written_type()
            .map(|(written, map)| on_one_line(&source.text(db)[map.types[written.root]]));
        Some(Completion {
            type_text,
            doc: source.doc_at(db, source.item.range),
            ..plain(label, NameKind::Type)
        })
    };
    let mut items: Vec<_> = site.scope().aliases().into_iter().filter_map(alias_item).collect();
    if module.is_none() {
        items.extend(BASE_TYPES.map(|name| plain(name, NameKind::Type)));
        let mut seen = FxHashSet::default();
        let own = site.mentions().into_iter().filter(|mention| mention.range != cursor.word);
        let own = own.filter(|mention| {
            matches!(mention.thing, Thing::TypeVariable(_) | Thing::Recursion(_)) && seen.insert(mention.name)
        });
        items.extend(own.map(|mention| plain(mention.name.as_str(), site.kind_of(mention.thing))));
        items.push(plain("where", NameKind::Keyword));
    }
    items
}
