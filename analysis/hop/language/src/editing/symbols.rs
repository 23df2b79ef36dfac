//! A file's outline, and its mentions of definitions for the call hierarchy.

use hop_base::{
    Db, File, TextRange,
    language::{Call, NameKind, Symbol},
};
use hop_queries::{Source, typing::Owner};
use hop_syntax::quote_label;
use hop_terms::{Expr, ExprId, ItemKind, Operator};

use super::{
    site::{Site, Term},
    things::Thing,
};

/// How many levels of fields and locals an outline shows.
const DEPTH: usize = 4;

pub(super) fn symbols(db: &dyn Db, file: File) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for site in Site::all(db, file, |_| true) {
        let (source, mut children) = (site.source, Vec::new());
        if let Some(term) = site.term().filter(|term| term.def.name(db).is_some() || site.is_json()) {
            members(term, term.body.root, DEPTH, &mut children);
        }
        let kind = match (site.owner, &source.item.kind) {
            (Some(Owner::Def(def)), ItemKind::Signature { .. }) if def.body(db).is_some() => continue,
            (Some(Owner::Def(def)), _) => site.kind_of(Thing::Def(def)),
            (Some(Owner::Alias(_)), _) => NameKind::Type,
            (None, ItemKind::Import { .. }) => NameKind::Module,
            (None, _) => continue,
        };
        let (range, name_range) = (source.item_span().range, source.name_span().range);
        match source.item.name() {
            Some(name) => symbols.push(Symbol { name: name.to_string(), kind, range, name_range, children }),
            None => symbols.append(&mut children),
        }
    }
    symbols
}

/// The locals of an expression and the fields of the record that it gives.
fn members(term: Term, root: ExprId, depth: usize, symbols: &mut Vec<Symbol>) {
    let Term { site, body, map, .. } = term;
    let mut add = |name: String, kind, name_range: TextRange, value| {
        let mut children = Vec::new();
        if depth > 1 {
            members(term, value, depth - 1, &mut children);
        }
        let [range, name_range] =
            [name_range.cover(map.exprs[value]), name_range].map(|range| site.in_file(range));
        symbols.push(Symbol { name, kind, range, name_range, children });
    };
    let mut pending = vec![root];
    while let Some(expr) = pending.pop() {
        match &body[expr] {
            Expr::Lambda { body, .. } => pending.push(*body),
            Expr::Binary { operator: Operator::Concatenate, left, right } => pending.extend([*right, *left]),
            Expr::Let { level, body: rest } => {
                for &binder in &body[*level].binders {
                    let Some(value) = body[binder].value else { continue };
                    add(body[binder].name.to_string(), term.binder_kind(binder), map.binders[binder], value);
                }
                pending.push(*rest);
            }
            Expr::Record(fields) | Expr::Extension(fields) => {
                for field in fields {
                    let label = quote_label(body[field.label].as_str());
                    add(label.into(), NameKind::Field, map.labels[field.label], field.value);
                }
            }
            _ => {}
        }
    }
}

pub(super) fn calls(db: &dyn Db, file: File) -> Vec<Call> {
    let mut calls = Vec::new();
    let has_references =
        |source: Source| source.item.term().is_some_and(|(body, _)| !body.references.is_empty());
    for site in Site::all(db, file, has_references) {
        calls.extend(site.mentions().into_iter().filter_map(|mention| match mention.thing {
            Thing::Def(def) if !mention.is_definition => {
                Some(Call { site: site.in_file(mention.range), callee: def.source(db).name_span() })
            }
            _ => None,
        }));
    }
    calls
}
