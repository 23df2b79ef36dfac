//! Moves an expression into a definition of its own, which takes the locals that it uses.

use hop_base::{Edit, Fix, Name, TextRange};
use hop_queries::items;
use hop_terms::{Expr, ItemKind, LevelKind, lower_text};
use rustc_hash::FxHashSet;

use super::{counts_levels, fitted};
use crate::editing::{occurrences::writes_name, site::Term};

pub(super) fn extract(term: Term, selection: TextRange) -> Option<Fix> {
    let Term { site, body, map, .. } = term;
    let expr =
        term.selected(selection).filter(|expr| !matches!(body[*expr], Expr::Local(_) | Expr::Global(_)))?;
    let range = map.exprs[expr];
    let text = &site.text()[range];
    // The lambda of `f x = e` has no text of its own, and in a quote the new name would be captured.
    let is_term = matches!(&lower_text(text)[..], [(_, item)] if !item.is_broken && matches!(item.kind, ItemKind::Value { name: None, .. }));
    let is_quoted = body.levels_around(map, range).any(|level| body[level].kind == LevelKind::Open);
    if !is_term
        || is_quoted
        || counts_levels(site, range)
        || expr == body.root && term.def.name(site.db).is_some()
    {
        return None;
    }
    let inside = body.exprs.iter().filter(|(id, _)| range.contains_range(map.exprs[*id]));
    let used: FxHashSet<_> = inside
        .filter_map(|(_, expr)| if let Expr::Local(binder) = expr { Some(*binder) } else { None })
        .collect();
    let free =
        body.binders.iter().filter(|(id, _)| used.contains(id) && !range.contains_range(map.binders[*id]));
    let is_free = |name: &Name| {
        let is_written = items(site.db, site.source.file).iter().any(|source| writes_name(source, *name));
        !is_written
            && site.scope().meaning(*name).is_none()
            && body.binders.values().all(|binder| binder.name != *name)
    };
    let name = (1..)
        .map(|number| Name::new(&if number == 1 { "extracted".into() } else { format!("extracted{number}") }))
        .find(is_free)?;
    let call = free.fold(name.to_string(), |call, (_, binder)| format!("{call} {}", binder.name));
    let first = term
        .def
        .signature_source(site.db)
        .filter(|signature| signature.extent.end() == site.source.extent.start());
    let above = first.unwrap_or(site.source).removal(site.db);
    let definition = format!("{call} = {};;\n\n", text.replace("\r\n", "\n").replace('\r', "\n"));
    let edits = vec![
        Edit {
            span: hop_base::Span { range: TextRange::empty(above.range.start()), ..above },
            text: definition,
        },
        Edit { span: site.source.span(range), text: fitted(site, range, &call, call == name.as_str()) },
    ];
    // A bare term that starts with the expression gets one edit, since two may not start at one place.
    let edits = match edits[0].span.range.start() == edits[1].span.range.start() {
        true => vec![Edit { span: edits[1].span, text: edits[0].text.clone() + &edits[1].text }],
        false => edits,
    };
    Some(Fix { title: "Extract into a definition".into(), edits })
}
