//! A diagnostic with its source, and its related places as a numbered way from cause to effect.

use std::iter;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use hop_base::{Diagnostic, Severity, Span};

use super::excerpt::{Excerpt, excerpt};
use crate::{project::Project, terminal::harmless};

/// Excerpts are cut already, and the renderer must not cut them again.
const UNLIMITED_WIDTH: usize = 10_000;

pub(super) fn render(project: &Project, diagnostic: &Diagnostic, has_colour: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::NOTE.with_name("hint"),
    };
    let message = harmless(&diagnostic.message);
    let mut lines = message.lines();
    let title = level.clone().primary_title(lines.next().unwrap_or_default()).id(diagnostic.code);

    let is_way = diagnostic.related.len() > 1;
    let steps = (1..).zip(&diagnostic.related).map(|(step, related)| {
        let message = harmless(&related.message).replace('\n', " ");
        place(project, related.span, Some(if is_way { format!("{step}. {message}") } else { message }))
    });
    let (mut groups, mut group) = (Vec::new(), Group::with_title(title));
    for Place { origin, source } in iter::once(place(project, diagnostic.span, None)).chain(steps) {
        if let Some(origin) = origin {
            groups.push(group.element(origin));
            group = Group::with_level(level.clone());
        }
        group = group.element(source);
    }
    groups.push(group.elements(lines.map(|advice| Level::HELP.message(advice))));

    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.term_width(UNLIMITED_WIDTH).render(&groups)
}

/// How a span is shown.
struct Place {
    /// The renderer counts the column in the excerpt. Where that would be wrong, the position is given apart, and
    /// ends a group.
    origin: Option<Origin<'static>>,
    source: Element<'static>,
}

/// Only a related place has a label.
fn place(project: &Project, span: Span, label: Option<String>) -> Place {
    let name = harmless(&project.name(span.file)).replace('\n', "\\n");
    let lines = hop_ide::line_index(&project.db, span.file);
    if lines.text().is_empty() && label.is_none() {
        return Place { origin: None, source: Origin::path(name).into() };
    }
    let (line, column) = project.line_and_column(span.file, span.range.start());
    let Excerpt { text, marked } = excerpt(lines, span.range);
    let is_shifted = text[..marked.start].chars().count() + 1 != column;
    let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
    let snippet = Snippet::source(text).line_start(line).annotation(kind.span(marked).label(label));
    if is_shifted {
        Place { origin: Some(Origin::path(name).line(line).char_column(column)), source: snippet.into() }
    } else {
        Place { origin: None, source: snippet.path(name).into() }
    }
}
