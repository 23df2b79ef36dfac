//! Finds the parameters that stand on the right of a `<<`, so that they can be read as extensions.

use std::collections::BTreeMap;

use hop_base::Name;

use crate::{
    Scheme,
    head::{Head, Kind, Mark, Slot, Var, names, slots_at},
};

/// For each such parameter: the fields that it may give, and whether it need not.
type Overlays = BTreeMap<Var, BTreeMap<Name, bool>>;

pub(super) fn overlays(scheme: &Scheme) -> Overlays {
    let heads = || {
        scheme.states().flat_map(|state| scheme.heads(state).map(move |(head, slots)| (state, head, slots)))
    };
    let fields_of =
        |state| scheme.heads(state).find(|(head, _)| head.kind == Kind::Rec).map(|(_, slots)| names(slots));
    let mut inflows = BTreeMap::<Var, Vec<Var>>::new();
    scheme.flows.iter().for_each(|&(from, to)| inflows.entry(to).or_default().push(from));
    let sources = |state| inflows.get(&state).into_iter().flatten().copied();
    let left_calls = heads().filter(|(_, head, _)| head.kind == Kind::Call && head.mark == Mark::Left);
    let mut feeding_left: Vec<_> = left_calls.flat_map(|(_, _, slots)| sources(slots[0].to)).collect();
    feeding_left.sort_unstable();

    let mut overlays = Overlays::new();
    for (state, head, slots) in heads() {
        match (head.kind, slots) {
            // It is returned over a known record.
            (Kind::Cat, [left, right]) if fields_of(left.to).is_some() => {
                sources(right.to)
                    .for_each(|source| note(&mut overlays, source, fields_of(left.to), Vec::new()));
            }
            // It is passed, over some record, to a signature.
            (Kind::Fields, [beneath, fields @ ..]) if beneath.is_positional() => {
                note(&mut overlays, state, fields_of(beneath.to), names(fields));
            }
            // A selection goes through it, and then to the left side.
            (Kind::Select | Kind::Call, [.., result]) if head.mark == Mark::None => {
                let asked = asked_fields(scheme, head, slots);
                let are_defaults =
                    |(head, _): &(Head, _)| head.kind == Kind::Call && head.mark == Mark::Defaults;
                let defaults = scheme.heads(result.to).find(are_defaults).map(|(_, slots)| names(slots));
                if defaults.is_some() || !asked.is_empty() && feeding_left.binary_search(&result.to).is_ok() {
                    note(&mut overlays, state, defaults, asked);
                }
            }
            _ => {}
        }
    }
    overlays.retain(|&state, _| scheme.heads(state).all(|(head, _)| head.kind != Kind::Exts));
    overlays
}

/// The label of a selection, or the names that the quotes in a call look up.
fn asked_fields(scheme: &Scheme, head: Head, slots: &[Slot]) -> Vec<Name> {
    let arguments = slots_at(slots, 0).iter().flat_map(|slot| scheme.heads(slot.to));
    let quotes = arguments.filter(|(head, _)| head.is_named_function());
    head.label.into_iter().chain(quotes.flat_map(|(_, slots)| names(slots))).collect()
}

/// A field that is asked for must be given, if the left side is known and lacks it.
fn note(overlays: &mut Overlays, parameter: Var, left: Option<Vec<Name>>, asked: Vec<Name>) {
    let fields = overlays.entry(parameter).or_default();
    for name in asked {
        *fields.entry(name).or_insert(true) &= left.as_ref().is_none_or(|left| left.contains(&name));
    }
    left.into_iter().flatten().for_each(|name| _ = fields.entry(name).or_insert(true));
}
