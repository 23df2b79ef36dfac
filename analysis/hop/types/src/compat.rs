//! What the users of a definition would lose if a new version took its place.

use hop_base::{Exhausted, Name};
use rustc_hash::FxHashMap;

use crate::{
    Context, Id, Scheme, Signature, World,
    explain::{describe_use, describe_value, label_text},
    head::{Kind, Mark, Slot, Var},
    infer::with_budget,
    shape::Shape,
    signature::confront,
    solver::{Clash, NONE, Reason, Solver},
    view::exact,
};

/// A sentence for each loss. There is none if the new type can stand in for the old one.
pub fn losses(world: &dyn World, item: Id, old_signature: Option<&Signature>, new: &Scheme) -> Vec<String> {
    let old = &*world.scheme(item).scheme();
    if old == new {
        return Vec::new();
    }
    let against = |mut shape: Shape| {
        shape.validate().map_err(|_| Exhausted)?;
        let solver = with_budget(world, |budget| {
            budget.grant(100 * (old.size() + new.size()) as u64);
            confront(new, &shape, budget)
        })?;
        let places = places(&shape);
        let mut losses: Vec<_> = solver.clashes.iter().map(|&clash| loss(&solver, &places, clash)).collect();
        losses.sort();
        losses.dedup();
        Ok::<_, Exhausted>(losses)
    };
    let exact_losses = match against(old_signature.map_or_else(|| exact(old).shape, |it| it.shape.clone())) {
        Ok(losses) if losses.is_empty() || old_signature.is_some() => return losses,
        Ok(losses) => losses,
        Err(Exhausted) => {
            vec!["its two types take too much work to compare; signatures would make them simpler".into()]
        }
    };
    // The exact type decides, but the readable one speaks of fields and cases.
    against(old.readable_shape(Context { world, item, aliases: &[] }))
        .ok()
        .filter(|losses| !losses.is_empty())
        .unwrap_or(exact_losses)
}

/// How to name each node of the old type, as in "the field `x` of its result".
fn places(shape: &Shape) -> FxHashMap<Var, String> {
    let mut places = FxHashMap::default();
    let mut pending = std::collections::VecDeque::from([(shape.root, "it".to_owned(), 0, 0)]);
    while let Some((node, place, arguments, depth)) = pending.pop_front() {
        let node = shape.meaning(node);
        if places.contains_key(&node) {
            continue;
        }
        let (head, slots) = (shape.node(node).head, &shape.node(node).slots);
        let within = |part: String| match place.as_str() {
            _ if depth > 3 => place.clone(),
            "it" => format!("its {part}"),
            // The later arguments and the result of a curried function are its own.
            _ if arguments > 0 && head.kind == Kind::Fun => place.replacen("result", &part, 1),
            _ => format!("the {part} of {place}"),
        };
        for &Slot { step, name, to, .. } in slots {
            let name = name.map(label_text);
            let (part, arguments) = match (head.kind, step, name) {
                (Kind::Rec | Kind::Ext, _, Some(name)) => (within(format!("field `{name}`")), 0),
                (Kind::Fun | Kind::Binding, 0, Some(name)) => (within(format!("parameter `{name}`")), 0),
                (Kind::Fun, 0, None) => (within(format!("argument {}", arguments + 1)), 0),
                (Kind::Fun | Kind::Binding, ..) => (within("result".into()), arguments + 1),
                (Kind::Tag, ..) if head.label.map(Name::as_str) == Some("cons") => {
                    (if step == 0 { within("elements".into()) } else { place.clone() }, 0)
                }
                (Kind::Tag, ..) => {
                    (within(format!("`{}` payload", head.label.map(label_text).unwrap_or_default())), 0)
                }
                _ => (place.clone(), 0),
            };
            pending.push_back((
                to,
                part.clone(),
                arguments,
                depth + usize::from(part.len() > place.len() + 8),
            ));
        }
        if head.kind == Kind::Variable {
            let bounds = shape.bounds_of(node);
            pending.extend(
                bounds.upper.into_iter().chain(bounds.lower).map(|bound| (bound, place.clone(), 0, depth)),
            );
        }
        places.insert(node, place);
    }
    places
}

fn loss(solver: &Solver, places: &FxHashMap<Var, String>, Clash { meeting, reason }: Clash) -> String {
    let (value, usage) = solver.parties(meeting);
    let ((given, given_slots), (taken, taken_slots)) = (solver.get(value), solver.get(usage));
    // One of the two comes from the old type: a use is what users were promised, and a value what they could pass.
    let is_promise =
        solver.site_of(usage) != NONE && (solver.site_of(value) == NONE || taken.mark == Mark::None);
    let site = solver.site_of(if is_promise { usage } else { value });
    let place = places.get(&site).map_or("it", String::as_str);
    let quoted = |name: Name| format!("`{}`", label_text(name));
    let (is, needed) = (describe_value(given, given_slots), describe_use(taken, taken_slots));
    match (reason, given.kind, is_promise) {
        (Reason::Lacking(Some(name)), _, true) => format!("{place} no longer has the field {}", quoted(name)),
        (Reason::Lacking(Some(name)), _, false) => format!("{place} now needs the field {}", quoted(name)),
        (Reason::Extra(name), _, true) => format!("{place} now also sets the field {}", quoted(name)),
        (Reason::Extra(name), _, false) => format!("{place} may no longer set the field {}", quoted(name)),
        (Reason::Unoffered(Some(name)), Kind::Tag, _) if given.mark == Mark::Selector => {
            match solver.site_of(usage) {
                NONE => format!("{place} no longer has the field {}", quoted(name)),
                _ => format!("{place} now needs the field {}", quoted(name)),
            }
        }
        (Reason::Unoffered(Some(name)), Kind::Tag, true) => {
            format!("{place} can now be the case {}, which users may not handle", quoted(name))
        }
        (Reason::Unoffered(Some(name)), Kind::Tag, false) => {
            format!("{place} can no longer be the case {}", quoted(name))
        }
        (Reason::Unoffered(Some(name)), _, _)
            if taken.mark == Mark::Match && solver.site_of(usage) != NONE =>
        {
            format!(
                "{} now needs the field {}",
                places.get(&solver.site_of(usage)).map_or("it", String::as_str),
                quoted(name)
            )
        }
        (Reason::Unoffered(Some(name)), _, true) => {
            format!("{place} now needs the parameter {}", quoted(name))
        }
        (Reason::Unoffered(Some(name)), _, false) => format!("{place} is no longer given {}", quoted(name)),
        (Reason::Payloads, ..) => format!(
            "the case {} of {place} has another number of payloads",
            given.label.map(quoted).unwrap_or_default()
        ),
        (_, Kind::Variable, _) if taken.kind == Kind::Rigid => {
            format!("{place} no longer has the type of the same argument as before")
        }
        (_, Kind::Variable | Kind::Any, false) => {
            format!("{place} could be anything, but must now be {needed}")
        }
        (_, _, true) if taken.kind == Kind::Rigid => {
            format!("{place} had a type of its user's choice, but can now be {is}")
        }
        (_, _, true) => format!("{place} was {needed}, but can now be {is}"),
        (_, _, false) => format!("{place} could be {is}, but must now be {needed}"),
    }
}
