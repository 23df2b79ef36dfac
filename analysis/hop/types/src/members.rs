//! The fields, cases and parameters of a type, for completion.

use std::collections::BTreeMap;

use hop_base::Name;

use crate::{
    Layout,
    head::{Kind, Slot, Var, positional, slots_at},
    shape::{Node, Shape},
    view::Printer,
};

/// Types of members are left out past this many, since no list shows more at once.
const MOST_TYPED: usize = 300;
/// How far bounds and concatenations are followed.
const DEEPEST: usize = 64;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Members {
    /// Those that every value of the type has, each with its type.
    pub fields: Vec<(Name, String)>,
    /// Each with the types of its payloads.
    pub cases: Vec<(Name, Vec<String>)>,
    /// The named parameters of a function that are still unbound.
    pub parameters: Vec<(Name, String)>,
    /// The type of a function's positional parameter.
    pub positional: Option<String>,
}

impl Members {
    /// A variable with a name has its bounds in `signature`.
    pub(crate) fn of(shape: &Shape, printer: &mut Printer<'_>, node: Var, signature: Option<&Shape>) -> Self {
        let mut members = Self::default();
        for part in shape.members(node, Kind::Either).into_iter().flat_map(|member| bounded(shape, member)) {
            let (head, slots) = (shape.node(part).head, &shape.node(part).slots);
            match (head.kind, head.label) {
                (Kind::Tag, Some(label)) => {
                    let payloads = (0..head.count).map(|step| payload(printer, slots_at(slots, step)));
                    members.cases.push((label, payloads.collect()));
                }
                (Kind::Fun | Kind::Binding, _) => {
                    members.parameters.extend(typed(printer, slots_at(slots, 0)));
                    members.positional = positional(slots).map(|slot| printer.print(slot.to));
                }
                _ => {}
            }
        }
        let mut variables = Vec::new();
        let own = fields(shape, node, DEEPEST, &mut |name| variables.push(name)).unwrap_or_default();
        let promised =
            signature.into_iter().flat_map(|it| variables.iter().flat_map(|&name| promised_fields(it, name)));
        let all: BTreeMap<_, _> =
            promised.chain(typed(printer, &Vec::from_iter(own.into_values()))).collect();
        members.fields = all.into_iter().collect();
        members
    }
}

fn payload(printer: &mut Printer<'_>, slots: &[Slot]) -> String {
    if let [only] = slots
        && only.name.is_none()
    {
        return printer.print(only.to);
    }
    let named: Vec<_> = typed(printer, slots).iter().map(|(name, text)| format!("{name}: {text}")).collect();
    format!("({})", named.join(", "))
}

/// The fields that a signature's bounds give to its variable of this name.
fn promised_fields(signature: &Shape, name: Name) -> Vec<(Name, String)> {
    let is_it = |node: &Node| node.head.kind == Kind::Variable && node.head.label == Some(name);
    let variable = signature.nodes.iter().position(is_it);
    let slots =
        variable.and_then(|node| fields(signature, node as Var, DEEPEST, &mut |_| {})).unwrap_or_default();
    typed(&mut Printer::new(signature, Layout::ONE_LINE), &Vec::from_iter(slots.into_values()))
}

fn typed(printer: &mut Printer<'_>, slots: &[Slot]) -> Vec<(Name, String)> {
    let member = |(index, slot): (usize, &Slot)| {
        Some((slot.name?, if index < MOST_TYPED { printer.print(slot.to) } else { String::new() }))
    };
    slots.iter().enumerate().filter_map(member).collect()
}

/// A node, or if it is a variable or an intersection, what it is known to be.
fn bounded(shape: &Shape, node: Var) -> Vec<Var> {
    let upper = (shape.kind(node) == Kind::Variable).then(|| shape.bounds_of(node).upper).flatten();
    shape
        .members(upper.unwrap_or(node), Kind::Both)
        .into_iter()
        .flat_map(|part| shape.members(part, Kind::Either))
        .collect()
}

/// `None` if nothing is known of the node, so that it takes no field away from a union.
fn fields(
    shape: &Shape,
    node: Var,
    depth: usize,
    named: &mut dyn FnMut(Name),
) -> Option<BTreeMap<Name, Slot>> {
    let (node, depth) = (shape.meaning(node), depth.checked_sub(1)?);
    let (head, slots) = (shape.node(node).head, &shape.node(node).slots);
    // Halving the depth at each fork keeps a recursive type from taking exponential time.
    let depth = if slots.len() > 1 && head.kind != Kind::Cat { depth / 2 } else { depth.min(24) };
    let mut parts = || {
        slots.iter().filter_map(|slot| fields(shape, slot.to, depth, named)).collect::<Vec<_>>().into_iter()
    };
    match head.kind {
        Kind::Rec | Kind::Ext => Some(
            slots
                .iter()
                .filter(|slot| !slot.is_optional)
                .filter_map(|slot| Some((slot.name?, *slot)))
                .collect(),
        ),
        Kind::Cat | Kind::Both => parts().reduce(|all, own| all.into_iter().chain(own).collect()),
        Kind::Either => {
            parts().reduce(|all, own| all.into_iter().filter(|(name, _)| own.contains_key(name)).collect())
        }
        Kind::Beneath => fields(shape, slots[1].to, depth, named),
        Kind::Variable => {
            head.label.into_iter().for_each(&mut *named);
            fields(shape, shape.bounds_of(node).upper?, depth, named)
        }
        // A function that matches on its argument answers selections too.
        Kind::Fun if slots.len() == 2 && slots[0].name.is_none() => {
            let messages =
                bounded(shape, shape.meaning(slots[0].to)).into_iter().map(|it| shape.node(it).head);
            Some(
                messages
                    .filter(|it| it.kind == Kind::Tag && it.count == 0)
                    .filter_map(|it| Some((it.label?, Slot { name: it.label, ..slots[1] })))
                    .collect(),
            )
        }
        _ => Some(BTreeMap::new()),
    }
}
