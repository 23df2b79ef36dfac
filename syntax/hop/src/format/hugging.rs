//! Which terms *hug*: they start on the line of what precedes them, and break inside their own brackets.

use crate::{SyntaxKind::*, view::Element};

/// How many bytes of tokens may share their lines with the brackets of the part that hugs.
const ROOM_BESIDE: usize = 50;

/// Whether the right side of an `=` or `->` stays on its line.
pub(super) fn hugs(value: Element<'_>) -> bool {
    match value.kind() {
        Steps | Binary => only_long_part(value, |part, _| is_braced(part)).is_some(),
        kind => kind == Lambda || is_braced(value),
    }
}

/// The part of a call or an operation that alone may break, while all of them stay side by side.
pub(super) fn hugging_part(chain: Element<'_>) -> Option<Element<'_>> {
    only_long_part(chain, |part, is_last| match part.kind() {
        Parenthesized => is_last && part.child(Lambda).is_some(),
        kind => kind == Lambda || is_braced(part),
    })
}

fn is_braced(element: Element<'_>) -> bool {
    let is_list = matches!(element.kind(), Record | Extension | List | RecordType | ExtensionType);
    is_list && element.children_with_trivia().filter(|child| child.kind() != Whitespace).nth(2).is_some()
}

fn only_long_part(chain: Element<'_>, may_hug: impl Fn(Element<'_>, bool) -> bool) -> Option<Element<'_>> {
    let is_last = |part: Element<'_>| part.range().end() == chain.range().end();
    let mut candidates = chain.children().filter(|&part| may_hug(part, is_last(part)));
    let (Some(hugging), None) = (candidates.next(), candidates.next()) else { return None };
    let mut others = chain.children().filter(|part| part.range() != hugging.range());
    others.try_fold(ROOM_BESIDE, room_after).and(Some(hugging))
}

/// It counts only what formatting leaves alone, so that a second run decides the same.
fn room_after(room: usize, element: Element<'_>) -> Option<usize> {
    match element.kind() {
        Comma | Whitespace => Some(room),
        Backslash | Arrow => room.checked_sub(1),
        // These need lines of their own.
        Block | LineComment | BlockComment => None,
        _ if element.is_token() => room.checked_sub(element.text().len()),
        _ => element.children_with_trivia().try_fold(room, room_after),
    }
}
