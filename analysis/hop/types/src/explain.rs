//! From clashes to problems that show the way from cause to effect.
//!
//! Schemes have no positions, so a first solution shows only where a clash enters the definition. Each later
//! round puts bodies in place of just the schemes that the faulty value passed through.

mod advice;
mod finding;
mod message;
mod trace;
mod words;

use hop_base::{Exhausted, Severity};
use rustc_hash::FxHashSet;

use self::words::Reader;
pub(crate) use self::{
    finding::Finding,
    words::{describe_use, describe_value, label_text},
};
use crate::{Id, Part, Place, Problem, Source, World, generate::Path};

/// How many definitions deep a trace goes.
const MOST_ROUNDS: usize = 16;
/// Later errors of one definition are traced no further than that definition.
const MOST_TRACED: usize = 50;

pub(crate) struct Findings {
    pub(crate) errors: Vec<Finding>,
    pub(crate) warnings: Vec<Finding>,
}

/// One slip, as the definition itself shows it and as the deepest round that found it again does.
struct Slip {
    near: Finding,
    far: Finding,
    severity: Severity,
}

pub(crate) fn explain(
    world: &dyn World,
    item: Id,
    solve: impl Fn(&FxHashSet<Path>) -> Result<Findings, Exhausted>,
) -> Result<Vec<Problem>, Exhausted> {
    let mut inlined = FxHashSet::default();
    let Findings { errors, warnings } = solve(&inlined)?;
    let all = errors
        .into_iter()
        .map(|it| (it, Severity::Error))
        .chain(warnings.into_iter().map(|it| (it, Severity::Warning)));
    let (mut blamed, mut origins) = (FxHashSet::default(), FxHashSet::default());
    let mut slips: Vec<_> = all
        .filter(|(it, _)| {
            blamed.insert(it.blame.place) && it.origin_key().is_none_or(|key| origins.insert(key))
        })
        .map(|(near, severity)| Slip { far: near.clone(), near, severity })
        .collect();
    let traced = slips.len().min(MOST_TRACED);
    for _ in 0..MOST_ROUNDS {
        let before = inlined.len();
        let instances = slips[..traced].iter().flat_map(|slip| slip.far.instances());
        let has_body = |of: Option<Id>| of.is_none_or(|item| matches!(world.source(item), Source::Group(_)));
        inlined.extend(instances.filter(|instance| has_body(instance.of)).map(|instance| instance.path));
        if inlined.len() == before {
            break;
        }
        let Ok(Findings { errors, warnings }) = solve(&inlined) else { break };
        for slip in &mut slips[..traced] {
            if let Some(again) = errors.iter().chain(&warnings).find(|it| it.is_same_slip(&slip.near)) {
                slip.far = again.clone();
            }
        }
    }
    let reader = Reader::new(world);
    let problem = |Slip { near, far, severity }: Slip| {
        let (code, mut message) = message::headline(&reader, &near, &far);
        let mut place = near.blame.place.unwrap_or(Place { item, part: Part::Name });
        place = message::narrowed(&reader, &near, &far).unwrap_or(place);
        let (advice, remedies) = advice::advise(&reader, &near, &far);
        advice.iter().for_each(|line| message.extend(["\n", line]));
        let related = trace::steps(&reader, &far, place);
        if severity == Severity::Warning {
            message.push_str("\nNothing takes this case yet, but whatever does will fail.");
            return Problem { severity, code: "failing-case", message, place, related, remedies };
        }
        Problem { severity, code, message, place, related, remedies }
    };
    let mut places = FxHashSet::default();
    Ok(slips.into_iter().map(problem).filter(|problem| places.insert(problem.place)).collect())
}
