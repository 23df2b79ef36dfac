//! Recognises the slip behind a failure, such as a misspelt label.

use hop_base::{TextRange, nearest};
use rustc_hash::FxHashSet;

use crate::{
    closure::{Bound, Failure, SiteId, Solution, Ty},
    program::{FunctionId, Label, Op, Pattern, Program, Role, Var},
};

/// How many levels of a message are compared with the patterns.
const MAX_DEPTH: usize = 4;

pub(super) fn nearest_field(solution: &Solution, object: &[Ty], field: Label) -> Option<&'static str> {
    let program = &solution.program;
    nearest(program.label(field), solution.fields(object).iter().map(|field| program.label(field.label)))
}

pub(super) fn is_misspelt_field_of_self(solution: &Solution, failure: Failure) -> bool {
    let program = &solution.program;
    let (Op::Apply(.., Role::Select(field)), Op::Copy(name, _)) =
        (program.op(failure.clause), program.op(failure.operand))
    else {
        return false;
    };
    program.is_self(name) && nearest_field(solution, &[failure.slice], field).is_some()
}

/// A label of the message that no pattern asks for and that is close to one that it lacks: where it is
/// written, and what was meant.
pub(super) fn nearest_label(
    solution: &Solution,
    message: &[Ty],
    patterns: &[Var],
) -> Option<(TextRange, &'static str)> {
    let program = &solution.program;
    let (mut message, mut patterns) = (message.to_vec(), patterns.to_vec());
    for _ in 0..MAX_DEPTH {
        let sent = solution.fields(&message);
        let wanted: Vec<_> = patterns.iter().flat_map(|pattern| program.demands(*pattern)).collect();
        let sent_labels: FxHashSet<_> = sent.iter().map(|field| field.label).collect();
        let wanted_labels: FxHashSet<_> = wanted.iter().map(|demand| demand.label).collect();
        for field in
            sent.iter().filter(|field| field.label != Label::SELF && !wanted_labels.contains(&field.label))
        {
            let missing = wanted_labels.difference(&sent_labels).map(|label| program.label(*label));
            let written = field.clause.and_then(|clause| program.label_mention(clause));
            if let (Some(meant), Some(written)) = (nearest(program.label(field.label), missing), written) {
                return Some((written.range, meant));
            }
        }
        let is_shared =
            |label| label != Label::SELF && sent_labels.contains(&label) && wanted_labels.contains(&label);
        message = sent.iter().filter(|field| is_shared(field.label)).map(|field| field.payload).collect();
        patterns =
            wanted.iter().filter(|demand| is_shared(demand.label)).map(|demand| demand.payload).collect();
    }
    None
}

/// The methods of `object` that a message never reaches, since the seal that is `stuck` on it lies to their left.
pub(super) fn behind_seal(solution: &Solution, object: Ty, stuck: SiteId) -> Vec<FunctionId> {
    let stuck = solution.sites[stuck];
    let is_the_seal = |part: &Bound| {
        let Bound::Closure(id) = *part else { return false };
        let closure = &solution.closures[id];
        solution.program.is_seal(closure.function) && closure.frames.contains(&stuck.frame)
    };
    let parts = solution.parts(&[object]);
    let Some(seal) = parts.iter().position(is_the_seal) else { return Vec::new() };
    let tried: FxHashSet<_> =
        solution.methods_among(&parts[..seal]).into_iter().chain(solution.methods(&[stuck.callee])).collect();
    solution.methods_among(&parts[seal..]).into_iter().filter(|method| !tried.contains(method)).collect()
}

/// In `'a x -> x & 'b y -> y`, the second clause is the body of the first. This finds such a body's pattern.
pub(super) fn swallowed_pattern(program: &Program, method: FunctionId) -> Option<Var> {
    let Op::Function(body) = program.op(program.functions[method].result()?) else { return None };
    let pattern = program.pattern(body);
    // What was meant for the first body has become a name at the start of the pattern.
    let mut conjuncts = program.conjuncts(pattern);
    let starts_with_body = matches!(conjuncts.next()?, (_, Pattern::Any));
    (starts_with_body && conjuncts.next().is_some()).then_some(pattern)
}

/// Whether some values of `callee` have clauses that others lack.
pub(super) fn is_union_of_functions(solution: &Solution, callee: Ty) -> bool {
    let (mut pending, mut seen) = (vec![callee], FxHashSet::default());
    while let Some(ty) = pending.pop() {
        let bounds = if seen.insert(ty) { solution.bounds(ty) } else { &[] };
        if bounds.len() > 1 {
            let methods = solution.methods(&[ty]).len();
            let own = |bound: &Bound| match *bound {
                Bound::Onion(left, right) => solution.methods(&[left, right]).len(),
                Bound::Closure(_) => solution.methods_among(&[*bound]).len().max(1),
                _ => 0,
            };
            if bounds.iter().any(|bound| own(bound) < methods) {
                return true;
            }
        } else if let [Bound::Onion(left, right)] = bounds {
            pending.extend([left, right]);
        }
    }
    false
}
