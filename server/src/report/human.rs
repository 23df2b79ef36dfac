//! A diagnostic with its source, and its related places as a numbered way from cause to effect.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use hop_base::{Diagnostic, Severity, Span};

use super::excerpt::excerpt;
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
    let title = level.primary_title(lines.next().unwrap_or_default()).id(diagnostic.code);
    let mut group = Group::with_title(title).elements(place(project, diagnostic.span, None));

    let is_way = diagnostic.related.len() > 1;
    for (step, related) in (1..).zip(&diagnostic.related) {
        let message = harmless(&related.message).replace('\n', " ");
        let label = if is_way { format!("{step}. {message}") } else { message };
        group = group.elements(place(project, related.span, Some(label)));
    }
    group = group.elements(lines.map(|advice| Level::HELP.message(advice)));

    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.term_width(UNLIMITED_WIDTH).render(&[group])
}

/// The position and the source of a span. Only a related place has a label.
fn place(project: &Project, span: Span, label: Option<String>) -> Vec<Element<'static>> {
    let origin = Origin::path(harmless(&project.name(span.file)).replace('\n', "\\n"));
    let lines = hop_ide::line_index(&project.db, span.file);
    if lines.text().is_empty() && label.is_none() {
        return vec![origin.into()];
    }
    let (line, column) = project.line_and_column(span.file, span.range.start());
    let excerpt = excerpt(lines, span.range);
    let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
    let snippet =
        Snippet::source(excerpt.text).line_start(line).annotation(kind.span(excerpt.marked).label(label));
    vec![origin.line(line).char_column(column).into(), snippet.into()]
}
