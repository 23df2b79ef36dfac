//! Which occurrences of a label mean the same. Nothing declares a label, so only the flow of values can tell.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    closure::{Bound, Solution, Ty},
    program::{Label, Mention, Var},
};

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
    let supply = |writer: Option<Var>| writer.map_or(Node::Comparison, Node::Clause);
    let mut links = Links::default();
    for &(pattern, writer) in &solution.matches {
        if program.asks_for(pattern, label) {
            links.join(Node::Clause(pattern), supply(writer));
        }
    }
    let (mut onions, mut fields, mut methods) = (FxHashMap::<Ty, Vec<Ty>>::default(), Vec::new(), Vec::new());
    for (ty, _) in solution.variables.iter() {
        for &bound in solution.bounds(ty) {
            match bound {
                Bound::Onion(left, right) => {
                    [left, right].into_iter().for_each(|side| onions.entry(side).or_default().push(ty))
                }
                Bound::Label(own, _, writer) if own == label => {
                    links.join(Node::Fields(ty), supply(writer));
                    fields.push(ty);
                }
                Bound::Closure(closure) => {
                    let pattern = program.pattern(solution.closures[closure].function);
                    for demand in program.demands(pattern).filter(|demand| demand.label == label) {
                        links.join(Node::Methods(ty), Node::Clause(demand.clause));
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
        let own = statement(mention);
        let named = program.mentions_in(program.statements[own].range).iter().filter_map(Mention::binder);
        let mut places = std::iter::once(own).chain(named.map(|binder| program.statement_of(binder)));
        let partner = places.find_map(|place| first_in.get(&place).copied()).unwrap_or(mention.var);
        first_in.insert(own, partner);
        links.join(Node::Clause(mention.var), Node::Clause(partner));
    }
}
