//! Type diagnostics, the types of definitions, and whether one file can replace another.

mod fixes;

use hop_base::{
    Db, Diagnostic, File, Related, Span, TextRange, TextSize,
    language::{Breakage, TypeView},
};
use hop_queries::{
    AliasDef, Def, exports, is_json, outline,
    typing::{Owner, Program, exact_type, prepare, readable_type, scheme, signature, type_problems},
};
use hop_types::{Layout, Place, Problem, losses};

pub(crate) fn diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let is_broken = |place: Place| matches!(Owner::of(db, place.item), Owner::Def(def) if def.is_broken(db));
    // Text that did not parse may well have held the field or the case that seems to be missing.
    let is_doubtful = |problem: &Problem| {
        is_broken(problem.place)
            || problem.code != "mismatch" && problem.related.iter().any(|&(place, _)| is_broken(place))
    };
    let locate = |problem: &Problem| {
        let related = |(place, message): &(Place, String)| Related {
            span: with_key(db, Owner::span(db, *place)),
            message: message.clone(),
        };
        let span = Owner::span(db, problem.place);
        let mut related: Vec<_> = problem.related.iter().map(related).collect();
        related.retain(|step| !is_in_plain_sight(db, step.span, span));
        Diagnostic {
            related,
            fixes: problem.remedies.iter().filter_map(|remedy| fixes::fix(db, remedy)).collect(),
            ..Diagnostic::new(problem.severity, problem.code, span, problem.message.clone())
        }
    };
    type_problems(db, file).into_iter().filter(|problem| !is_doubtful(problem)).map(locate).collect()
}

/// A value in a JSON file is found by its key, so that is where its span starts.
fn with_key(db: &dyn Db, value: Span) -> Span {
    let text = value.file.text(db);
    let key = text[..value.range.start().into()]
        .trim_end()
        .strip_suffix(':')
        .and_then(|it| it.trim_end().strip_suffix('"'));
    let opening = key
        .filter(|_| is_json(db, value.file))
        .and_then(|key| key.rmatch_indices('"').find(|(at, _)| !key[..*at].ends_with('\\')));
    opening
        .map_or(value, |(at, _)| Span { range: value.range.cover_offset(TextSize::new(at as u32)), ..value })
}

/// A step that just surrounds the error, on its line, would repeat the message.
fn is_in_plain_sight(db: &dyn Db, step: Span, error: Span) -> bool {
    let before = || &error.file.text(db)[TextRange::new(step.range.start(), error.range.start())];
    step.file == error.file && step.range.contains_range(error.range) && !before().contains(['\n', '\r'])
}

pub(crate) fn type_of<'db>(db: &'db dyn Db, def: Def<'db>, view: TypeView) -> String {
    let layout = Layout::after(def.name(db).map_or("", |name| name.as_str()));
    if view == TypeView::Exact {
        exact_type(db, def, layout)
    } else {
        readable_type(db, def, def.file(db), layout)
    }
}

pub(crate) fn breakages(db: &dyn Db, old: File, new: File) -> Vec<Breakage> {
    [old, new].into_iter().for_each(|file| prepare(db, file));
    let (before, after) = (exports(db, old), exports(db, new));
    let breakage = |&def: &Def<'_>| {
        let name = def.name(db).filter(|&name| before.value(name) == Some(def))?;
        let losses = match after.value(name) {
            Some(successor) => {
                losses(&Program::new(db), Owner::Def(def).id(), signature(db, def), &scheme(db, successor))
            }
            None => vec!["it is no longer defined".into()],
        };
        (!losses.is_empty()).then(|| Breakage { name: name.to_string(), losses })
    };
    let lost_alias = |alias: &AliasDef<'_>| {
        let name = alias.name(db);
        let is_lost = before.alias(name) == Some(*alias) && after.alias(name).is_none();
        is_lost.then(|| Breakage {
            name: name.to_string(),
            losses: vec!["this type is no longer defined".into()],
        })
    };
    let outline = outline(db, old);
    outline
        .definitions
        .iter()
        .filter_map(breakage)
        .chain(outline.aliases.iter().filter_map(lost_alias))
        .collect()
}
