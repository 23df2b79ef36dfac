//! What the users of a definition would lose if a new version took its place.

mod places;

use hop_base::Exhausted;
use rustc_hash::FxHashMap;

use self::places::places;
use crate::{
    Context, Id, Scheme, Signature, World,
    allowance::{PER_CHECKED_PART, with_budget},
    explain::{describe_use, describe_value, quoted, quoted_label},
    head::{Kind, Mark, Var},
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
            budget.grant(PER_CHECKED_PART * (old.size() + new.size()) as u64);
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

fn loss(solver: &Solver, places: &FxHashMap<Var, String>, Clash { meeting, reason }: Clash) -> String {
    let (value, usage) = solver.parties(meeting);
    let ((given, given_slots), (taken, taken_slots)) = (solver.get(value), solver.get(usage));
    // One of the two comes from the old type: a use is what users were promised, and a value what they could pass.
    let is_promise =
        solver.site_of(usage) != NONE && (solver.site_of(value) == NONE || taken.mark == Mark::None);
    let place_of = |head| places.get(&solver.site_of(head)).map_or("it", String::as_str);
    let place = place_of(if is_promise { usage } else { value });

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
            format!("{} now needs the field {}", place_of(usage), quoted(name))
        }
        (Reason::Unoffered(Some(name)), _, true) => {
            format!("{place} now needs the parameter {}", quoted(name))
        }
        (Reason::Unoffered(Some(name)), _, false) => format!("{place} is no longer given {}", quoted(name)),
        (Reason::Payloads, ..) => {
            format!("the case {} of {place} has another number of payloads", quoted_label(given))
        }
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
