//! Moves an expression into a definition of its own, which takes the locals that it uses.

use std::collections::BTreeMap;

use hop_base::{Edit, Fix, Name, Span, TextRange};
use hop_queries::items;
use hop_syntax_core::with_lf;
use hop_terms::{BinderId, Expr, ExprId, ItemKind, LevelKind, lower_text};
use hop_types::Part;

use super::{counts_levels, fitted};
use crate::editing::{inferred::Probe, occurrences::writes_name, site::Term};

pub(super) fn extract(term: Term, selection: TextRange) -> Option<Fix> {
    let site = term.site;
    let range = term.map.exprs[term.selected(selection).filter(|expr| can_move(term, *expr))?];
    let locals = free_locals(term, range);
    if locals.iter().any(|(binder, uses)| is_used_at_two_types(term, *binder, uses)) {
        return None;
    }
    let name = fresh_name(term)?;
    let call =
        locals.keys().fold(name.to_string(), |call, binder| format!("{call} {}", term.body[*binder].name));
    let definition =
        Edit { span: above(term), text: format!("{call} = {};;\n\n", with_lf(&site.text()[range])) };
    let usage = Edit {
        span: site.source.span(range),
        text: fitted(&site.tree(), range, &call, call == name.as_str()),
    };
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

/// The locals that `range` uses and does not declare, outermost first, each with its uses there.
fn free_locals(term: Term, range: TextRange) -> BTreeMap<BinderId, Vec<ExprId>> {
    let mut locals = BTreeMap::<_, Vec<_>>::new();
    for expr in term.exprs_within(range) {
        if let Expr::Local(binder) = term.body[expr]
            && !range.contains_range(term.map.binders[binder])
        {
            locals.entry(binder).or_default().push(expr);
        }
    }
    locals
}

/// A `let` is polymorphic, and the parameter that would take its place is not.
fn is_used_at_two_types(term: Term, binder: BinderId, uses: &[ExprId]) -> bool {
    if uses.len() < 2 || term.level_kind(binder) != LevelKind::Let {
        return false;
    }
    let types = Probe::new(term).types(uses.iter().copied().map(Part::Expr));
    types.iter().any(|own| *own != types[0])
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
