//! The call hierarchy.

use hop_base::{Position, Span};
use hop_ide::call_hierarchy::{self, Item};
use tower_lsp::lsp_types::{CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, Range};

use super::symbols;
use crate::lsp::subject::Subject;

pub(in crate::lsp) fn prepare(subject: &Subject<'_>, at: Position) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![item(subject, call_hierarchy::prepare(subject.analysis, at)?)?])
}

/// `name` is where the callee's name stands.
pub(in crate::lsp) fn incoming(subject: &Subject<'_>, name: Range) -> Option<Vec<CallHierarchyIncomingCall>> {
    let callers = call_hierarchy::incoming(subject.analysis, subject.span(name), &subject.workspace());
    let calls = callers.into_iter().filter_map(|(caller, sites)| {
        let from_ranges = sites
            .into_iter()
            .map(|range| subject.snapshot.range(Span { file: caller.file, range }))
            .collect();
        Some(CallHierarchyIncomingCall { from: item(subject, caller)?, from_ranges })
    });
    Some(calls.collect())
}

/// `name` is where the caller's name stands.
pub(in crate::lsp) fn outgoing(subject: &Subject<'_>, name: Range) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let callees = call_hierarchy::outgoing(subject.analysis, subject.span(name));
    let calls = callees.into_iter().filter_map(|(callee, sites)| {
        let from_ranges = sites.into_iter().map(|site| subject.range(site)).collect();
        Some(CallHierarchyOutgoingCall { to: item(subject, callee)?, from_ranges })
    });
    Some(calls.collect())
}

fn item(
    subject: &Subject<'_>,
    Item { name, kind, file, range, name_range }: Item,
) -> Option<CallHierarchyItem> {
    Some(CallHierarchyItem {
        name,
        kind: symbols::kind(subject.snapshot, symbols::DOCUMENT_KINDS, kind),
        detail: Some(file.name(subject.analysis.db).into_owned()),
        uri: subject.uri_of(file)?,
        range: subject.snapshot.range(Span { file, range }),
        selection_range: subject.snapshot.range(Span { file, range: name_range }),
        tags: None,
        data: None,
    })
}
