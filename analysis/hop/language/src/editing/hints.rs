//! Inlay hints: the inferred types of definitions, locals and parameters.

use hop_base::{
    Db, Span, TextRange, TextSize,
    language::{Hint, HintKind},
};
use hop_syntax::SyntaxKind;
use hop_terms::LevelKind;
use hop_types::Part;

use super::{
    inferred::Probe,
    site::{Site, Term},
};

/// What a definition's type follows: its name, or so as not to part that from its parameters, its first line.
fn anchor(term: Term) -> TextRange {
    let (text, name) = (term.site.text(), term.site.source.item.name_range);
    let rest = &text[name.end().into()..];
    if !term.body.is_function() || rest.trim_start().starts_with('=') {
        return name;
    }
    let line = TextRange::at(name.end(), TextSize::of(rest.split(['\n', '\r']).next().unwrap_or(rest)));
    // A comment that goes on past the line is an unknown token within it.
    let code = term.site.tokens(line).filter(|token| token.kind != SyntaxKind::Unknown);
    code.last().map_or(name, |token| token.range)
}

pub(super) fn hints(db: &dyn Db, span: Span) -> Vec<Hint> {
    let mut hints = Vec::new();
    for term in Site::touching(db, span).filter_map(Site::term).filter(|term| !term.def.is_broken(db)) {
        let shown_end = |range: TextRange| {
            Some(term.site.in_file(range).end()).filter(|end| span.range.contains_inclusive(*end))
        };
        if let Some(offset) = shown_end(anchor(term))
            && term.def.name(db).is_some()
            && term.def.signature(db).is_none()
        {
            let type_text = term.site.type_on_one_line(term.def);
            hints.push(Hint { offset, kind: HintKind::Definition, type_text });
        }
        let shown = term.body.binders.iter().filter_map(|(id, binder)| {
            let kind = match term.level_kind(id) {
                LevelKind::Let => HintKind::Local,
                LevelKind::Plain | LevelKind::Named if binder.is_used => HintKind::Parameter,
                _ => return None,
            };
            Some((id, kind, shown_end(term.map.binders[id])?))
        });
        let shown: Vec<_> = shown.collect();
        if !shown.is_empty() {
            let types = Probe::new(term).types(shown.iter().map(|(id, ..)| Part::Binder(*id)));
            let hint = |((_, kind, offset), text): (_, Option<String>)| {
                Some(Hint { offset, kind, type_text: text? })
            };
            hints.extend(shown.into_iter().zip(types).filter_map(hint));
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}
