//! Which occurrences of a label mean the same. Nothing declares a label, so only the flow of values can tell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::consumer;
use crate::{
    closure::{Bound, Solution, Ty},
    program::{FunctionId, Label, Meaning, Mention, Op, Program, Role, Var},
};

/// The function whose pattern starts with this label pattern: the method that it names.
pub(super) fn method_of(program: &Program, pattern: Var) -> Option<FunctionId> {
    let id = program.clauses[pattern].owner;
    let function = &program.functions[id];
    let is_pattern = function.role == Role::Written && program.slot(pattern) < function.body_start;
    (is_pattern && program.demands(function.pattern()).next().is_some_and(|(_, first, _)| first == pattern))
        .then_some(id)
}

/// The argument that this label starts, and the call that is given it.
pub(super) fn send_of(program: &Program, label: Var) -> Option<(Var, Var)> {
    let mut argument = label;
    loop {
        let user = consumer(program, argument)?;
        match program.op(user) {
            Op::Onion(left, _) if left == argument => argument = user,
            Op::Apply(_, given, Role::Written) if given == argument => return Some((argument, user)),
            _ => return None,
        }
    }
}

/// Whether the label starts an argument, and a clause of that name takes it. `seal ('x 1)` is no message.
pub(super) fn is_message(solution: &Solution, label: Var) -> bool {
    let program = &*solution.program;
    let Some(((_, call), Op::Label(own, _))) = send_of(program, label).map(|send| (send, program.op(label)))
    else {
        return false;
    };
    let is_named = |method: &FunctionId| {
        program.demands(program.functions[*method].pattern()).any(|(label, ..)| label == own)
    };
    program.op(call).operands()[0].is_some_and(|callee| {
        let methods = solution.methods(&solution.instances(callee));
        methods.is_empty() || methods.iter().any(is_named)
    })
}

/// A method is defined by its pattern, and a field by the expression that supplies it.
pub(super) fn is_definition(solution: &Solution, mention: &Mention) -> bool {
    match mention.meaning {
        Meaning::Supply(_) => !is_message(solution, mention.var),
        Meaning::Demand(_) => method_of(&solution.program, mention.var).is_some(),
        meaning => meaning == Meaning::Binder,
    }
}

/// For a pattern or a field, the places that supply its label. For a supply, the patterns that take it.
pub(super) fn origins(solution: &Solution, mention: Mention) -> Vec<Mention> {
    let partner = |&(pattern, supply): &(Var, Option<Var>)| match supply? {
        supply if pattern == mention.var => Some(supply),
        supply => (supply == mention.var).then_some(pattern),
    };
    let partners: FxHashSet<_> = solution.matches.iter().filter_map(partner).collect();
    let is_partner = |other: &&Mention| other.meaning.label().is_some() && partners.contains(&other.var);
    solution.program.mentions.iter().filter(is_partner).copied().collect()
}

pub(super) struct Class {
    pub mentions: Vec<Mention>,
    /// A comparison, `if` or `and` makes or takes this label too.
    pub is_built_in: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    /// A clause that supplies or demands the label.
    Clause(Var),
    Comparison,
    /// Values that have the label as a field.
    Fields(Ty),
    /// Values that have a clause for the label.
    Methods(Ty),
}

#[derive(Default)]
struct Links(FxHashMap<Node, Vec<Node>>);

impl Links {
    fn join(&mut self, a: Node, b: Node) {
        self.0.entry(a).or_default().push(b);
        self.0.entry(b).or_default().push(a);
    }

    fn has(&self, node: Node) -> bool {
        self.0.contains_key(&node)
    }

    /// Joins each of `holders` to the onions that contain it, and so on upwards.
    fn spread(&mut self, mut holders: Vec<Ty>, onions: &FxHashMap<Ty, Vec<Ty>>, node: fn(Ty) -> Node) {
        let mut seen = FxHashSet::default();
        while let Some(ty) = holders.pop() {
            for &onion in onions.get(&ty).filter(|_| seen.insert(ty)).into_iter().flatten() {
                self.join(node(ty), node(onion));
                holders.push(onion);
            }
        }
    }

    fn component(&self, start: Node) -> FxHashSet<Node> {
        let (mut found, mut pending) = (FxHashSet::default(), vec![start]);
        while let Some(node) = pending.pop() {
            if found.insert(node) {
                pending.extend(self.0.get(&node).into_iter().flatten());
            }
        }
        found
    }
}

/// Two occurrences are linked if one takes the other, or if they meet in one onion or union, where one
/// overrides or stands in for the other.
pub(super) fn class(solution: &Solution, label: Label, clause: Var) -> Class {
    let mut links = links_by_flow(solution, label);
    let mut mentions = solution.program.mentions.clone();
    mentions.retain(|mention| mention.meaning.label() == Some(label));
    link_unreached(solution, &mentions, &mut links);
    let component = links.component(Node::Clause(clause));
    mentions.retain(|mention| component.contains(&Node::Clause(mention.var)));
    let places = component.iter().filter(|node| matches!(node, Node::Clause(_) | Node::Comparison)).count();
    Class { is_built_in: places > mentions.len(), mentions }
}

fn links_by_flow(solution: &Solution, label: Label) -> Links {
    let program = &*solution.program;
    let supply = |site: Option<Var>| site.map_or(Node::Comparison, Node::Clause);
    let mut links = Links::default();
    for &(pattern, site) in &solution.matches {
        if program.demands(pattern).any(|(demanded, ..)| demanded == label) {
            links.join(Node::Clause(pattern), supply(site));
        }
    }
    let (mut onions, mut fields, mut methods) = (FxHashMap::<Ty, Vec<Ty>>::default(), Vec::new(), Vec::new());
    for (ty, _) in solution.variables.iter() {
        for &bound in solution.bounds(ty) {
            match bound {
                Bound::Onion(left, right) => {
                    [left, right].into_iter().for_each(|side| onions.entry(side).or_default().push(ty))
                }
                Bound::Label(own, _, site) if own == label => {
                    links.join(Node::Fields(ty), supply(site));
                    fields.push(ty);
                }
                Bound::Closure(closure) => {
                    let pattern = program.functions[solution.closures[closure].function].pattern();
                    for (_, demand, _) in program.demands(pattern).filter(|(own, ..)| *own == label) {
                        links.join(Node::Methods(ty), Node::Clause(demand));
                        methods.push(ty);
                    }
                }
                _ => {}
            }
        }
    }
    links.spread(fields, &onions, Node::Fields);
    links.spread(methods, &onions, Node::Methods);
    for site in solution.sites.values() {
        let (callee, argument) = (Node::Methods(site.callee), Node::Fields(site.argument));
        if links.has(callee) && links.has(argument) {
            links.join(callee, argument);
        }
    }
    links
}

/// No value flows through code that no call reaches. A label there goes with the others of its outermost
/// statement, which is most often its own object, or else with those of the definitions that it names.
fn link_unreached(solution: &Solution, mentions: &[Mention], links: &mut Links) {
    let program = &*solution.program;
    let statement = |mention: &Mention| program.statement_at(mention.range.start());
    let (linked, unlinked): (Vec<&Mention>, _) =
        mentions.iter().partition(|mention| links.has(Node::Clause(mention.var)));
    let mut first_in = FxHashMap::default();
    for mention in linked {
        first_in.entry(statement(mention)).or_insert(mention.var);
    }
    for mention in unlinked.into_iter().filter(|mention| !solution.is_reached(mention.var)) {
        let named = program
            .mentions_in(program.statements[statement(mention)].range)
            .iter()
            .filter_map(Mention::binder);
        let mut places = [statement(mention)]
            .into_iter()
            .chain(named.map(|binder| program.statement_at(program.range(binder).start())));
        let partner = places.find_map(|place| first_in.get(&place).copied()).unwrap_or(mention.var);
        first_in.insert(statement(mention), partner);
        links.join(Node::Clause(mention.var), Node::Clause(partner));
    }
}
