//! The first line of a message: what is at fault, and who needs what.

use hop_base::Name;
use hop_terms::Expr;

use super::{
    Finding,
    blame::Access,
    words::{Reader, counted, describe_use, describe_value, family, label_text, list, variant_text},
};
use crate::{
    Part, Place,
    head::{Kind, Mark, find_slot},
    solver::Reason,
};

/// A smaller place than the blamed expression, where the slip is plain to see.
pub(super) fn narrowed(reader: &Reader<'_>, near: &Finding, far: &Finding) -> Option<Place> {
    if let Some(record) = near.record_on_right.or(far.record_on_right) {
        return record.filter(|site| site.is_own && site.instance.is_none()).map(|site| site.place);
    }
    let (place, _, expr) = reader.written(near.usage.site.filter(|site| site.is_own))?;
    match (near.reason, expr) {
        (Reason::Lacking(_), Expr::Select { label, .. }) => {
            Some(Place { part: Part::Label(*label), ..place })
        }
        _ => None,
    }
}

/// The code and the sentence.
pub(super) fn headline(reader: &Reader<'_>, near: &Finding, far: &Finding) -> (&'static str, String) {
    if near.record_on_right.or(far.record_on_right).is_some() {
        let sentence = match narrowed(reader, near, far) {
            Some(_) => "this is a record, but the right side of `<<` needs an extension".into(),
            None => format!(
                "{} relies on a `<<` whose right side is a record, not an extension",
                subject(reader, near, "this")
            ),
        };
        return ("mismatch", sentence);
    }
    let (value, usage) = (&near.value, &near.usage);
    let needer = reader.actor(usage.site);
    let quoted = |name: Name| list(&[name], "");
    let which_needs = needer.as_ref().map_or(String::new(), |needer| format!(", which {needer} needs"));
    let is_supplied_by_record = usage.head.mark != Mark::None && usage.head.mark != Mark::Left;
    let is_given_to_blamed = near.blame.access.contains(&Access::Parameter);
    match (near.reason, value.head.kind, usage.head.kind) {
        (Reason::Lacking(Some(name)), Kind::Tag, _) => {
            let variant = variant_text(value.head);
            ("missing-parameter", format!("{variant} has no payload {}{which_needs}", quoted(name)))
        }
        (Reason::Lacking(Some(name)), ..) if is_given_to_blamed => {
            let (subject, giver) = (subject(reader, near, "this function"), giver(reader, near));
            (
                "missing-field",
                format!(
                    "{subject} needs the field {}, but {giver} gives it a record without one",
                    quoted(name)
                ),
            )
        }
        (Reason::Lacking(Some(name)), kind, _) => {
            let subject =
                subject(reader, near, if kind == Kind::Ext { "this extension" } else { "this record" });
            let is_optional =
                find_slot(&value.slots, 0, Some(name)).is_some() || far.overlaid().any(|it| it == name);
            let lacks = if is_optional { "does not always have the" } else { "has no" };
            ("missing-field", format!("{subject} {lacks} field {}{which_needs}", quoted(name)))
        }
        (Reason::Extra(name), ..) => {
            let (subject, needer) =
                (subject(reader, near, "this extension"), needer.unwrap_or("its use".into()));
            (
                "extra-field",
                format!("{subject} has the field {}, which {needer} does not allow", quoted(name)),
            )
        }
        (Reason::Payloads, ..) => {
            let place =
                if is_blamed_itself(near) { "here".into() } else { format!("in {}", whole(reader, near)) };
            let label = value.head.label;
            let taken = find_slot(&usage.slots, 0, label).map_or(0, |case| case.arity.count.into());
            let needer =
                needer.filter(|it| it != "the case").map_or(String::new(), |needer| format!(" in {needer}"));
            let (label, given) = (list(label.as_slice(), ""), counted(value.head.count as usize, "payload"));
            (
                "payload-count",
                format!(
                    "{label} has {given} {place}, but its case{needer} takes {}",
                    counted(taken, "payload")
                ),
            )
        }
        (Reason::Lacking(None), ..) => {
            let needer = needer.unwrap_or("its case".into());
            (
                "mismatch",
                format!(
                    "{} has named payloads, but {needer} needs a positional one",
                    variant_text(value.head)
                ),
            )
        }
        (Reason::Unoffered(Some(name)), Kind::Tag, _) if value.head.mark == Mark::Selector => (
            "missing-field",
            format!("{} has no field {}", subject(reader, near, "this record"), quoted(name)),
        ),
        (Reason::Unoffered(Some(name)), Kind::Tag, kind) if kind == Kind::Switch || is_supplied_by_record => {
            let (given, needed) = (family([name]), family(usage.slots.iter().filter_map(|slot| slot.name)));
            if given != needed && (given.is_some() || needer.as_deref() == Some("`if`")) {
                return ("mismatch", mismatch(reader, near));
            }
            let sentence = match needer.filter(|it| it != "the case") {
                Some(needer) if needer == "the signature" => {
                    format!("the signature does not allow {}", quoted(name))
                }
                Some(needer) => format!("{needer} has no case for {}", quoted(name)),
                None => format!("there is no case for {}", quoted(name)),
            };
            let (subject, variant) = (subject(reader, near, "this"), variant_text(value.head));
            let source = match whole(reader, near) {
                _ if is_blamed_itself(near) || is_given_to_blamed => String::new(),
                whole if near.blame.access.iter().any(|it| matches!(it, Access::Payload(..))) => {
                    format!(", but {whole} holds {variant}")
                }
                _ => format!(", but {subject} can be {variant}"),
            };
            ("missing-case", sentence + &source)
        }
        (Reason::Unoffered(Some(name)), Kind::Fun, _) => {
            let sentence = match near.delivering {
                Some(label) => format!(
                    "the case for {} needs the payload {}, which is not given",
                    quoted(label),
                    quoted(name)
                ),
                None => format!(
                    "{} needs the parameter {}, which is not bound",
                    callee(reader, near),
                    quoted(name)
                ),
            };
            ("missing-parameter", sentence)
        }
        (Reason::Unoffered(None), ..) if !is_supplied_by_record => (
            "missing-parameter",
            format!("{} needs an argument, but is called without one", callee(reader, near)),
        ),
        _ => ("mismatch", mismatch(reader, near)),
    }
}

/// Whether the blamed expression is the very one that makes the value.
fn is_blamed_itself(finding: &Finding) -> bool {
    finding.value.site.is_some_and(|site| site.instance.is_none() && Some(site.place) == finding.blame.place)
}

/// The blamed expression, wherever in it the value lies.
fn whole(reader: &Reader<'_>, finding: &Finding) -> String {
    finding.blame.place.and_then(|place| reader.text(place)).map_or("this".into(), |text| format!("`{text}`"))
}

fn mismatch(reader: &Reader<'_>, finding: &Finding) -> String {
    let (value, usage) = (&finding.value, &finding.usage);
    let (given, needed) = (describe_value(value.head, &value.slots), describe_use(usage.head, &usage.slots));
    if finding.blame.access.contains(&Access::Parameter) {
        let given = given.strip_prefix("of ").map_or(given.clone(), |of| format!("a value of {of}"));
        let (subject, giver) = (subject(reader, finding, "this function"), giver(reader, finding));
        let is_given = if giver == subject { "it is given".into() } else { format!("{giver} gives it") };
        return format!("{subject} needs {needed}, but {is_given} {given}");
    }
    let is =
        if finding.is_one_of_several && given != "a Bool" && given != "a list" { "can be" } else { "is" };
    let subject = match reader.written(usage.site) {
        // In `f 1 2` it is `f 1` that is called in vain, and it has no expression of its own.
        Some((place, _, Expr::Steps { .. }))
            if Some(place) == finding.blame.place && finding.blame.access.is_empty() =>
        {
            return format!(
                "{} is given too many arguments: it gives {given}, not a function",
                callee(reader, finding)
            );
        }
        _ => subject(reader, finding, "this"),
    };
    let is_operand =
        finding.blame.access.is_empty() && usage.site.is_some_and(|site| site.instance.is_none());
    let there = if is_operand { "" } else { " there" };
    match (reader.actor(usage.site), reader.written(usage.site)) {
        (Some(needer), _) if needer == "the signature" => {
            format!("{subject} {is} {given}, but the signature promises {needed}")
        }
        (Some(needer), _) => format!("{subject} {is} {given}, but {needer} needs {needed}{there}"),
        (None, Some((_, _, Expr::Steps { .. }))) if usage.head.mark == Mark::None => {
            format!("{subject} {is} {given}, but it is called like a function")
        }
        (None, _) if usage.head.mark == Mark::Left => {
            format!("{subject} {is} {given}, but the left side of `<<` needs a record")
        }
        (None, _) => format!("{subject} {is} {given}, but {needed} is needed"),
    }
}

fn giver(reader: &Reader<'_>, finding: &Finding) -> String {
    let is_elsewhere = |site: &_| Some(*site) != finding.usage.site;
    let last = finding.way.iter().rev().copied().filter(|site| site.instance.is_some()).find(is_elsewhere);
    reader.actor(last.or(finding.value.site)).unwrap_or("its caller".into())
}

/// The function at the head of the blamed call.
fn callee(reader: &Reader<'_>, finding: &Finding) -> String {
    let head = finding.blame.place.map(|place| match reader.expr(place).map(|(body, id)| &body[id]) {
        Some(Expr::Steps { head, .. }) => Place { part: Part::Expr(*head), ..place },
        _ => place,
    });
    let text = head.filter(|_| finding.blame.access.is_empty()).and_then(|head| reader.text(head));
    text.map_or_else(|| subject(reader, finding, "this function"), |text| format!("`{text}`"))
}

/// The blamed expression, or the part of it that holds the value.
fn subject(reader: &Reader<'_>, finding: &Finding, nameless: &str) -> String {
    let access = &finding.blame.access;
    let outside = access.iter().rposition(|&it| it == Access::Parameter).map_or(0, |index| index + 1);
    let mut access = access[outside..].iter().rev().peekable();
    let mut subject = match finding.blame.place.and_then(|place| reader.text(place)) {
        Some(mut text) => {
            while let Some(Access::Field(name)) = access.next_if(|it| matches!(it, Access::Field(_))) {
                let record = if text.contains(' ') { format!("({text})") } else { text };
                text = format!("{record}.{}", label_text(*name));
            }
            format!("`{text}`")
        }
        None if access.peek().is_some() => "this".to_owned(),
        None => nameless.to_owned(),
    };
    let mut access: Vec<_> = access.collect();
    let is_tail = |access: &Access| matches!(access, Access::Payload(label, 1) if label.as_str() == "cons");
    let is_in_list =
        |access: &Access| matches!(access, Access::Payload(label, _) if label.as_str() == "cons");
    access.dedup_by(|inner, outer| {
        let is_same_list = is_tail(outer) && is_in_list(inner);
        if is_same_list {
            *outer = inner;
        }
        is_same_list
    });
    if access.len() > 2
        || access.iter().filter(|it| matches!(it, Access::Payload(..)) && !is_in_list(it)).count() > 1
    {
        return format!("a part of {subject}");
    }
    for part in access {
        subject = match part {
            Access::Field(name) => format!("the field {} of {subject}", list(&[*name], "")),
            _ if is_tail(part) => format!("the tail of {subject}"),
            _ if is_in_list(part) => format!("an element of {subject}"),
            Access::Payload(label, _) => format!("a payload of {} in {subject}", list(&[*label], "")),
            Access::Beneath => format!("what lies beneath the overlays of {subject}"),
            Access::Result | Access::Parameter if subject == "this" => "what this returns".into(),
            Access::Result | Access::Parameter => format!("the result of {subject}"),
        };
    }
    subject
}
