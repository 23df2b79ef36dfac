//! Names for labels, values and uses, in the user's terms.

use hop_base::{Name, counted, joined};
use hop_syntax::quote_label;

use crate::head::{Head, Kind, Mark, Slot, names, positional};

const MOST_LISTED: usize = 8;

pub(super) fn label_text(label: Name) -> String {
    quote_label(label.as_str()).to_string()
}

pub(crate) fn quoted(label: Name) -> String {
    format!("`{}`", label_text(label))
}

/// The label of a variant or a selection.
pub(crate) fn quoted_label(head: Head) -> String {
    head.label.map(quoted).unwrap_or_default()
}

/// "`a`, `b` and `c`"
pub(super) fn list(names: &[Name], conjunction: &str) -> String {
    let mut words: Vec<_> = names.iter().take(MOST_LISTED).copied().map(quoted).collect();
    if names.len() > MOST_LISTED {
        words.push(format!("{} more", names.len() - MOST_LISTED));
    }
    joined(words, conjunction)
}

pub(super) fn payloads(count: usize) -> String {
    if count == 0 { "no payload".into() } else { counted(count, "payload") }
}

fn base_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Int => "an Int",
        Kind::Float => "a Float",
        _ => "a String",
    }
}

/// The variants that the language itself makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Bool,
    List,
}

/// The family that all of these labels belong to.
pub(super) fn family(labels: impl IntoIterator<Item = Name>) -> Option<Family> {
    let of = |label: Name| match label.as_str() {
        "true" | "false" => Some(Family::Bool),
        "nil" | "cons" => Some(Family::List),
        _ => None,
    };
    labels.into_iter().map(of).reduce(|all, own| all.filter(|_| all == own))?
}

pub(super) fn variant_text(head: Head) -> String {
    let label = head.label.map(label_text).unwrap_or_default();
    format!("`[{label}{}]`", if head.count > 0 { " …" } else { "" })
}

/// "a String", "a record"
pub(crate) fn describe_value(head: Head, slots: &[Slot]) -> String {
    match (head.kind, head.label.map(Name::as_str), head.count) {
        (Kind::Int | Kind::Float | Kind::String, ..) => base_name(head.kind).into(),
        (Kind::Tag, Some("true" | "false"), 0) => "a Bool".into(),
        (Kind::Tag, Some("nil"), 0) | (Kind::Tag, Some("cons"), 2) => "a list".into(),
        (Kind::Tag, ..) => format!("the variant {}", variant_text(head)),
        (Kind::Fun, _, 0) if slots.len() == 1 => "a function that waits for `!`".into(),
        (Kind::Fun, _, 0) => format!("a function that waits for {}", list(&names(slots), "and")),
        (Kind::Rec | Kind::Cat, ..) => "a record".into(),
        (Kind::Ext, ..) => "an extension".into(),
        (Kind::Beneath, ..) => "an extension whose `>>` type only lets it be passed on over a record".into(),
        (Kind::Binding, ..) => {
            format!("a function whose `=>` type only lets exactly {} be bound", list(&names(slots), "and"))
        }
        (Kind::Variable, Some(name), _) => format!("of type `{name}`, which may be anything"),
        (Kind::Variable | Kind::Any | Kind::Both, ..) => "of a type that may be anything".into(),
        _ => "a function".into(),
    }
}

/// "an Int", "a record with the field `x`"
pub(crate) fn describe_use(head: Head, slots: &[Slot]) -> String {
    let labels = names(slots);
    let variants = || match labels.iter().map(|name| name.as_str()).collect::<Vec<_>>()[..] {
        ["false", "true"] => "a Bool".into(),
        ["cons", "nil"] => "a list".into(),
        ["none", "some"] => "a Maybe".into(),
        _ => format!("the variant {}", list(&labels, "or")),
    };
    let has_beneath = positional(slots).is_some();
    match head.kind {
        Kind::Switch => {
            let bases = Kind::bases_in(head.count);
            let mut words: Vec<String> = bases.map(|base| base_name(base).into()).collect();
            words.extend((!labels.is_empty()).then(variants));
            words.extend(has_beneath.then(|| "a function or a record".into()));
            if words.is_empty() { "a value of two types at once".into() } else { joined(words, "or") }
        }
        Kind::Call | Kind::Bind if head.mark == Mark::Defaults => {
            "a field's name, or a function of fields".into()
        }
        Kind::Call | Kind::Bind if matches!(head.mark, Mark::Match | Mark::Warned) && !labels.is_empty() => {
            variants()
        }
        Kind::Bind if !labels.is_empty() => format!("a function to bind {} in", list(&labels, "and")),
        Kind::Call if head.mark == Mark::Left => "a record".into(),
        Kind::Select => format!("a record with the field {}", quoted_label(head)),
        Kind::Fields | Kind::Peel if !has_beneath => "a record".into(),
        Kind::Fields | Kind::Exts | Kind::Peel => "an extension".into(),
        Kind::Parts => "a concatenation with `<<`".into(),
        Kind::Rigid => head
            .label
            .map_or("whatever type its user chooses".into(), |name| format!("a value of type `{name}`")),
        Kind::Fun => format!("a record with {}", list(&labels, "and")),
        Kind::Arm if !labels.is_empty() => format!("the payloads {}", list(&labels, "and")),
        Kind::Either | Kind::Arm => "another type".into(),
        _ => "a function".into(),
    }
}
