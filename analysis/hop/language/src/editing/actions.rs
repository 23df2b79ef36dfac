//! The rewrites that can be asked for at a place. Each is offered only where it keeps the meaning.

mod extract;
mod inline;

use hop_base::{
    Db, Edit, Fix, Span, TextRange, TextSize,
    language::{Action, ActionKind},
};
use hop_syntax::{SyntaxKind as K, parse, view::Element};
use hop_types::Layout;

use super::site::{Site, Term};

pub(super) fn actions(db: &dyn Db, span: Span) -> Vec<Action> {
    let Some((site, range)) = Site::of_span(db, span) else { return Vec::new() };
    let Some(term) = site.term().filter(|_| !site.source.item.is_broken && !site.is_json()) else {
        return Vec::new();
    };
    let found = [
        (ActionKind::Rewrite, add_signature(term, range)),
        (ActionKind::Extract, extract::extract(term, range)),
        (ActionKind::Inline, inline::inline(term, range)),
    ];
    found.into_iter().filter_map(|(kind, fix)| Some(Action { kind, fix: fix? })).collect()
}

fn add_signature(term: Term, range: TextRange) -> Option<Fix> {
    let (db, source) = (term.site.db, term.site.source);
    let name = term.def.name(db).filter(|name| term.site.scope().own(*name) == Some(term.def))?;
    source.item.range.intersect(range).filter(|_| term.def.signature(db).is_none())?;
    let text = format!("{name} :: {};;\n", term.site.readable(term.def, Layout::after(name.as_str())));
    // A type that was cut short does not parse.
    let edit = Edit { span: source.span(TextRange::empty(source.item.range.start())), text };
    parse(&edit.text)
        .errors
        .is_empty()
        .then(|| Fix { title: format!("Add the signature of `{name}`"), edits: vec![edit] })
}

/// Whether a range has a `^` or a `level@`, which would reach elsewhere if it were moved.
fn counts_levels(site: Site, range: TextRange) -> bool {
    site.tokens(range).any(|token| matches!(token.kind, K::Caret | K::At))
}

/// `text` as it must be written in place of `range`: in parentheses, unless it is an atom or stands alone.
fn fitted(site: Site, range: TextRange, text: &str, is_atom: bool) -> String {
    if is_atom || stands_alone(site, range) { text.into() } else { format!("({text})") }
}

/// Whether any term could stand at `range`. Tokens cannot tell, since `in` and `if` may be labels.
fn stands_alone(site: Site, range: TextRange) -> bool {
    let parsed = parse(site.text());
    let around = Element::root(&parsed.green, TextSize::new(0)).path_to(range);
    let parent = around.filter(|element| element.range() != range).last().map(Element::kind);
    !matches!(parent, Some(K::Steps | K::Variant | K::Binary | K::Negation | K::Selection))
}
