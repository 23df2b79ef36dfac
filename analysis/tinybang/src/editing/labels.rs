//! What a written label is for: a message, a method or a field, and which others take or supply it.

use rustc_hash::FxHashSet;

use crate::{
    closure::Solution,
    program::{FunctionId, Meaning, Mention, Op, Program, Role, Var},
};

/// An argument, and the call that is given it.
pub(super) struct Sending {
    pub argument: Var,
    pub call: Var,
}

/// The argument that the label of `clause` starts.
fn argument_from(program: &Program, clause: Var) -> Option<Sending> {
    let mut argument = clause;
    loop {
        let user = program.consumer(argument)?;
        match program.op(user) {
            Op::Onion(left, _) if left == argument => argument = user,
            Op::Apply(_, given, Role::Written) if given == argument => {
                return Some(Sending { argument, call: user });
            }
            _ => return None,
        }
    }
}

/// If the label of `clause` starts an argument, and a method of that name takes it. `seal ('x 1)` is no send.
pub(super) fn send_of(solution: &Solution, clause: Var) -> Option<Sending> {
    let program = &*solution.program;
    let Op::Label(label, _) = program.op(clause) else { return None };
    let sending = argument_from(program, clause)?;
    let [callee, _] = program.op(sending.call).operands();
    let methods = solution.methods(&solution.instances(callee?));
    let takes_it = |method: &FunctionId| program.asks_for(program.pattern(*method), label);
    (methods.is_empty() || methods.iter().any(takes_it)).then_some(sending)
}

/// A method is defined by its pattern, and a field by the expression that supplies it.
pub(super) fn is_definition(solution: &Solution, mention: &Mention) -> bool {
    match mention.meaning {
        Meaning::Supply(_) => send_of(solution, mention.var).is_none(),
        Meaning::Demand(_) => solution.program.method_named_by(mention.var).is_some(),
        meaning => meaning == Meaning::Binder,
    }
}

/// For a pattern or a field, the places that supply its label. For a supply, the patterns that take it.
pub(super) fn partners(solution: &Solution, mention: Mention) -> Vec<Mention> {
    let partner = |&(pattern, supply): &(Var, Option<Var>)| match supply? {
        supply if pattern == mention.var => Some(supply),
        supply => (supply == mention.var).then_some(pattern),
    };
    let partners: FxHashSet<_> = solution.matches.iter().filter_map(partner).collect();
    let is_partner = |other: &&Mention| other.meaning.label().is_some() && partners.contains(&other.var);
    solution.program.mentions.iter().filter(is_partner).copied().collect()
}
