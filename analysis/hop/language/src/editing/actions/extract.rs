//! Moves an expression into a definition of its own, which takes the locals that it uses.

use hop_base::{Edit, Fix, Name, Span, TextRange};
use hop_queries::items;
use hop_syntax_core::with_lf;
use hop_terms::{Expr, ExprId, ItemKind, LevelKind, lower_text};
use rustc_hash::FxHashSet;

use super::{counts_levels, fitted};
use crate::editing::{occurrences::writes_name, site::Term};

pub(super) fn extract(term: Term, selection: TextRange) -> Option<Fix> {
    let site = term.site;
    let range = term.map.exprs[term.selected(selection).filter(|expr| can_move(term, *expr))?];
    let name = fresh_name(term)?;
    let call = free_locals(term, range).fold(name.to_string(), |call, local| format!("{call} {local}"));
    let definition =
        Edit { span: above(term), text: format!("{call} = {};;\n\n", with_lf(&site.text()[range])) };
    let usage =
        Edit { span: site.source.span(range), text: fitted(site, range, &call, call == name.as_str()) };
    // A bare term that starts with the expression gets one edit, since two may not start at one place.
    let edits = match definition.span.range.start() == usage.span.range.start() {
        true => vec![Edit { span: usage.span, text: definition.text + &usage.text }],
        false => vec![definition, usage],
    };
    Some(Fix { title: "Extract into a definition".into(), edits })
}

fn can_move(term: Term, expr: ExprId) -> bool {
    let Term { site, body, map, def } = term;
    let range = map.exprs[expr];
    let has_a_name = matches!(body[expr], Expr::Local(_) | Expr::Global(_))
        || expr == body.root && def.name(site.db).is_some();
    // A quote would capture the new name.
    let is_quoted = body.levels_around(map, range).any(|level| body[level].kind == LevelKind::Open);
    // The lambda of `f x = e` has no text of its own.
    !has_a_name && !is_quoted && !counts_levels(site, range) && is_bare_term(&site.text()[range])
}

fn is_bare_term(text: &str) -> bool {
    let [(_, item)] = &lower_text(text)[..] else { return false };
    !item.is_broken && matches!(item.kind, ItemKind::Value { name: None, .. })
}

/// The locals that `range` uses and does not declare, outermost first.
fn free_locals(term: Term, range: TextRange) -> impl Iterator<Item = Name> {
    let binder_of = |expr: &Expr| if let Expr::Local(binder) = *expr { Some(binder) } else { None };
    let used: FxHashSet<_> = term.exprs_within(range).filter_map(binder_of).collect();
    let is_free = move |id| used.contains(&id) && !range.contains_range(term.map.binders[id]);
    term.body.binders.iter().filter(move |(id, _)| is_free(*id)).map(|(_, binder)| binder.name)
}

fn fresh_name(Term { site, body, .. }: Term) -> Option<Name> {
    let is_taken = |name: Name| {
        site.scope().meaning(name).is_some()
            || body.binders.values().any(|binder| binder.name == name)
            || items(site.db, site.source.file).iter().any(|source| writes_name(source, name))
    };
    let names = ["extracted".into()].into_iter().chain((2..).map(|number| format!("extracted{number}")));
    names.map(|name| Name::new(&name)).find(|name| !is_taken(*name))
}

/// The place before a definition, its doc comment, and a signature that stands just above.
fn above(Term { site, def, .. }: Term) -> Span {
    let signature = def
        .signature_source(site.db)
        .filter(|signature| signature.extent.end() == site.source.extent.start());
    let first = signature.unwrap_or(site.source).removal(site.db);
    Span { range: TextRange::empty(first.range.start()), ..first }
}
