//! The rules for built-ins. What one makes of constants is whatever the evaluator says.

use hop_base::language::Interrupt;
use hop_eval::{Evaluator, Halt, Problem, builtin_arity};
use hop_terms::{Name, Program, link_texts};

use super::{Rule, rewrite::Contraction};
use crate::{Computed, Constant, Node, NodeId, Term, translate_global};

/// No built-in takes more.
const MOST_ARGUMENTS: usize = 3;

/// The rule for a call that gives a built-in all of its arguments.
pub(super) fn contract(program: &Program, term: &Term, call: NodeId) -> Option<(Rule, Contraction)> {
    let (name, arguments) = as_call(program, term, call)?;
    if let ("seq", &[first, second]) = (name.as_str(), &arguments[..]) {
        return match term[first] {
            Node::Constant(_) | Node::Lambda { .. } => Some((Rule::Delta, Contraction::Part(second))),
            Node::Error => Some((Rule::ErrDelta, Contraction::Error)),
            _ => None,
        };
    }
    if builtin_arity(name.as_str()) != Some(arguments.len()) {
        return None;
    }
    let is_misfit = |&argument: &NodeId| match term[argument] {
        // `show` tells records and variants from other functions, which no rule of λN can.
        Node::Lambda { .. } => name.as_str() != "show",
        Node::Error => true,
        _ => false,
    };
    if arguments.iter().any(is_misfit) {
        return Some((Rule::ErrDelta, Contraction::Error));
    }
    let constant = |&argument: &NodeId| match &term[argument] {
        Node::Constant(constant) => Some(constant),
        _ => None,
    };
    match evaluate(name, &arguments.iter().map(constant).collect::<Option<Vec<_>>>()?) {
        Ok(printed) => Some((Rule::Delta, read(&printed)?)),
        Err(Halt::Failed(failure)) if failure.problem == Problem::Stuck => {
            Some((Rule::ErrDelta, Contraction::Error))
        }
        Err(_) => None,
    }
}

fn as_call(program: &Program, term: &Term, mut id: NodeId) -> Option<(Name, Vec<NodeId>)> {
    let mut arguments = Vec::new();
    while let Some((function, argument)) = term.as_application(id)
        && arguments.len() < MOST_ARGUMENTS
    {
        arguments.insert(0, argument);
        id = function;
    }
    let Node::Global { id: Some(global), .. } = term[id] else { return None };
    let global = &program.globals[global];
    global.body.is_none().then_some((global.name?, arguments))
}

/// The result, as HOP text.
fn evaluate(name: Name, arguments: &[&Constant]) -> Result<String, Halt> {
    let arguments = String::from_iter(arguments.iter().map(|argument| format!(" ({argument})")));
    let (program, terms) = link_texts(&[&format!("{name} :: Any;; {name}{arguments}")]);
    let (interrupt, mut printed) = (&Interrupt::default(), Vec::new());
    Evaluator { program: &program, is_library: &|_| false, interrupt, is_stressed: false }
        .print(&terms, &mut printed)?;
    Ok(String::from_utf8_lossy(&printed).into())
}

fn read(printed: &str) -> Option<Contraction> {
    // The translation of `-1` is `0 - 1`, which would take another step.
    if let Ok(int) = printed.trim_end().parse() {
        return Some(Contraction::Computed(Computed::Constant(Constant::Int(int))));
    }
    let (program, terms) = link_texts(&[printed]);
    translate_global(&program.globals[*terms.first()?]).map(Contraction::Term)
}
