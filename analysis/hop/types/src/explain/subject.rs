//! What a message calls the faulty value: the blamed expression, or the part of it that holds the value.

use super::{
    Finding,
    blame::Access,
    reader::Reader,
    words::{label_text, quoted},
};

/// `nameless` is said of an expression that is too long to quote.
pub(super) fn subject(reader: &Reader<'_>, finding: &Finding, nameless: &str) -> String {
    let access = &finding.blame.access;
    let mut outside = &access[..];
    if let Some(index) = access.iter().rposition(|&it| it == Access::Parameter) {
        outside = &access[index + 1..];
        // The later parameters of a curried function are its own.
        while let [Access::Result, rest @ ..] = outside {
            outside = rest;
        }
    }
    let mut access = outside.iter().copied().rev().peekable();
    let whole = match finding.blame.place.and_then(|place| reader.text(place)) {
        Some(mut text) => {
            while let Some(Access::Field(name)) = access.next_if(|it| matches!(it, Access::Field(_))) {
                let record = if text.contains(' ') { format!("({text})") } else { text };
                text = format!("{record}.{}", label_text(name));
            }
            format!("`{text}`")
        }
        None if access.peek().is_some() => "this".to_owned(),
        None => nameless.to_owned(),
    };
    part_of(whole, access.collect())
}

/// `access` leads from the outside in.
fn part_of(whole: String, mut access: Vec<Access>) -> String {
    // An element of a list's tail is an element of the list, and a curried function has one result.
    access.dedup_by(|inner, outer| {
        let is_same_list = is_tail(*outer) && is_in_list(*inner);
        if is_same_list {
            *outer = *inner;
        }
        is_same_list || (*inner, *outer) == (Access::Result, Access::Result)
    });
    let payloads = access.iter().filter(|&&it| matches!(it, Access::Payload(..)) && !is_in_list(it));
    if access.len() > 2 || payloads.count() > 1 {
        return format!("a part of {whole}");
    }
    access.into_iter().fold(whole, |whole, part| match part {
        Access::Field(name) => format!("the field {} of {whole}", quoted(name)),
        _ if is_tail(part) => format!("the tail of {whole}"),
        _ if is_in_list(part) => format!("an element of {whole}"),
        Access::Payload(label, _) => format!("a payload of {} in {whole}", quoted(label)),
        Access::Beneath => format!("what lies beneath the overlays of {whole}"),
        Access::Result | Access::Parameter if whole == "this" => "what this returns".into(),
        Access::Result | Access::Parameter => format!("the result of {whole}"),
    })
}

fn is_in_list(access: Access) -> bool {
    matches!(access, Access::Payload(label, _) if label.as_str() == "cons")
}

fn is_tail(access: Access) -> bool {
    is_in_list(access) && matches!(access, Access::Payload(_, 1))
}
