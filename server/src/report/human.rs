//! A diagnostic with its source, and its related places as a numbered way from cause to effect.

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
    let mut elements = place(project, diagnostic.span, None);

    let is_way = diagnostic.related.len() > 1;
    for (step, related) in (1..).zip(&diagnostic.related) {
        let message = harmless(&related.message).replace('\n', " ");
        let label = if is_way { format!("{step}. {message}") } else { message };
        elements.extend(place(project, related.span, Some(label)));
    }
    elements.extend(lines.map(|advice| Some(Level::HELP.message(advice).into())));

    let mut parts = elements.split(Option::is_none).map(|part| part.iter().flatten().cloned());
    let mut groups = vec![title.elements(parts.next().into_iter().flatten())];
    groups.extend(parts.map(|part| Group::with_level(level.clone()).elements(part)));
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.term_width(UNLIMITED_WIDTH).render(&groups)
}

/// The position and the source of a span, with `None` where a new group must start. Only a related place has a label.
fn place(project: &Project, span: Span, label: Option<String>) -> Vec<Option<Element<'static>>> {
    let name = harmless(&project.name(span.file)).replace('\n', "\\n");
    let lines = hop_ide::line_index(&project.db, span.file);
    if lines.text().is_empty() && label.is_none() {
        return vec![Some(Origin::path(name).into())];
    }
    let (line, column) = project.line_and_column(span.file, span.range.start());
    let Excerpt { text, marked } = excerpt(lines, span.range);
    let is_shifted = text[..marked.start].chars().count() + 1 != column;
    let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
    let snippet = Snippet::source(text).line_start(line).annotation(kind.span(marked).label(label));
    if is_shifted {
        // The renderer would count the column in the excerpt, so the position stands apart from it.
        vec![Some(Origin::path(name).line(line).char_column(column).into()), None, Some(snippet.into())]
    } else {
        vec![Some(snippet.path(name).into())]
    }
}
