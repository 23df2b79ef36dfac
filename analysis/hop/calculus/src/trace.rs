//! A reduction written out, one step a line.

use hop_base::counted;
use hop_terms::{Operator, Program};

use crate::{Constant, End, Node, Term, step};

/// The term, then each rule and what it gives, then why the reduction ends.
pub fn trace(program: &Program, term: Term, most_steps: usize) -> impl Iterator<Item = String> {
    let first = format!("{:16}{term}", "");
    let (mut current, mut steps) = (Some(term), 0);
    let rest = std::iter::from_fn(move || {
        let term = current.take()?;
        let count = counted(steps, "step");
        Some(match step(program, &term) {
            Ok(_) if steps == most_steps => format!("-- stopped at the limit of {count}"),
            Ok((rule, next)) => {
                steps += 1;
                format!("→ {:14}{}", rule.name(), current.insert(next))
            }
            Err(End::TooLarge) => format!("-- stopped after {count}: the term is too large to show"),
            Err(End::NormalForm) => match obstacle(&term) {
                Some(obstacle) => format!("-- stopped after {count}: no rule applies to {obstacle}"),
                None if term[term.root] == Node::Error => format!("-- a run-time error after {count}"),
                None => format!("-- normal form after {count}"),
            },
        })
    });
    std::iter::once(first).chain(rest)
}

/// What an evaluator would act on, in a term that the calculus can take no further.
fn obstacle(term: &Term) -> Option<String> {
    let is_constant = |id| matches!(term[id], Node::Constant(_));
    term.nodes.values().find_map(|node| match *node {
        Node::Global { name, .. } => Some(format!("the built-in `{name}`")),
        Node::Hole => Some("a hole".into()),
        Node::Operation { operator, left, right } if is_constant(left) && is_constant(right) => {
            let divides = matches!(operator, Operator::Divide | Operator::Remainder);
            let by_zero = divides && term[right] == Node::Constant(Constant::Int(0));
            Some(if by_zero { "a division by zero" } else { "an overflow" }.into())
        }
        _ => None,
    })
}
