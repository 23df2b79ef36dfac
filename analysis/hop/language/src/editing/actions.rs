//! The rewrites that can be asked for at a place. Each is offered only where it keeps the meaning.

mod extract;
mod inline;

use hop_base::{
    Db, Edit, Fix, Span, TextRange,
    language::{Action, ActionKind},
};
use hop_queries::typing::exact_type;
use hop_syntax::{SyntaxKind as K, parse, view::Element};
use hop_types::Layout;

use super::site::{Site, Term, Tree};

pub(super) fn actions(db: &dyn Db, span: Span) -> Vec<Action> {
    let Some((site, range)) = Site::of_span(db, span) else { return Vec::new() };
    let Some(term) = site.term().filter(|_| !site.source.item.is_broken && !site.is_json()) else {
        return Vec::new();
    };
    let [readable, exact] = add_signature(term, range).unwrap_or_default();
    let found = [
        (ActionKind::Rewrite, readable),
        (ActionKind::Rewrite, exact),
        (ActionKind::Extract, extract::extract(term, range)),
        (ActionKind::Inline, inline::inline(term, range)),
    ];
    found.into_iter().filter_map(|(kind, fix)| Some(Action { kind, fix: fix? })).collect()
}

/// The readable one, and the exact one if that differs: a caller may need more than the readable one promises.
fn add_signature(term: Term, range: TextRange) -> Option<[Option<Fix>; 2]> {
    let (db, source) = (term.site.db, term.site.source);
    let name = term.def.name(db).filter(|name| term.site.scope().own(*name) == Some(term.def))?;
    source.item.range.intersect(range).filter(|_| term.def.signature(db).is_none())?;
    let add = |what: &str, shown: &str| {
        let text = format!("{name} :: {shown};;\n");
        let edit = Edit { span: source.span(TextRange::empty(source.item.range.start())), text };
        // A type that was cut short does not parse.
        let parses = parse(&edit.text).errors.is_empty();
        parses.then(|| Fix { title: format!("Add the {what} of `{name}`"), edits: vec![edit] })
    };
    let layout = Layout::after(name.as_str());
    let (readable, exact) = (term.site.readable(term.def, layout), exact_type(db, term.def, layout));
    Some([add("signature", &readable), add("exact signature", &exact).filter(|_| exact != readable)])
}

/// Whether a range has a `^` or a `level@`, which would reach elsewhere if it were moved.
fn counts_levels(site: Site, range: TextRange) -> bool {
    site.tokens(range).any(|token| matches!(token.kind, K::Caret | K::At))
}

/// `text` as it must be written in place of `range`: in parentheses, unless it is an atom or stands alone.
fn fitted(tree: &Tree, range: TextRange, text: &str, is_atom: bool) -> String {
    // Tokens cannot tell whether it stands alone, since `in` and `if` may be labels.
    let is_operand = |parent: Element| {
        matches!(parent.kind(), K::Steps | K::Variant | K::Binary | K::Negation | K::Selection)
    };
    if !is_atom && tree.parent_of(range).is_some_and(is_operand) { format!("({text})") } else { text.into() }
}
