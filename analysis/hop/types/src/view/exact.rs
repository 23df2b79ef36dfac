//! Writes each value and use of a scheme as the type that means it.

use hop_base::Name;
use rustc_hash::FxHashMap;

use super::Rooted;
use crate::{
    Scheme,
    head::{Head, Kind, Slot, Var, slots_at},
    shape::{Shape, listed},
};

struct Writer<'a> {
    scheme: &'a Scheme,
    shape: Shape,
    rigid: FxHashMap<Option<Name>, Var>,
}

/// A state's node has the state's number. A state that takes and has flow becomes a bounded variable.
pub(crate) fn exact(scheme: &Scheme) -> Rooted {
    let mut writer = Writer { scheme, shape: Shape::default(), rigid: FxHashMap::default() };
    let states = scheme.states();
    let mut variables = vec![Vec::new(); states.len()];
    for _ in states.clone() {
        writer.shape.placeholder();
    }
    for flows in scheme.flows.chunk_by(|a, b| a.0 == b.0) {
        let variable = writer.shape.variable(None);
        variables[flows[0].0 as usize].push(variable);
        flows.iter().for_each(|&(_, to)| variables[to as usize].push(variable));
    }
    for (state, mut variables) in states.zip(variables) {
        let heads = scheme.heads(state).filter(|(head, _)| head.kind != Kind::Arm);
        let members: Vec<_> = heads.map(|(head, slots)| writer.node(head, slots)).collect();
        let shape = &mut writer.shape;
        let node = match variables[..] {
            _ if scheme.gives(state) => {
                variables.extend(members);
                shape.join(Kind::Either, variables)
            }
            [variable] => {
                shape.bounds_mut(variable).upper =
                    (!members.is_empty()).then(|| shape.join(Kind::Both, members));
                variable
            }
            _ => shape.join(Kind::Both, members),
        };
        shape.define(state, node);
    }
    writer.shape.root = scheme.roots[0];
    let gives = scheme.roots.iter().map(|&root| scheme.gives(root)).collect();
    Rooted { shape: writer.shape, roots: scheme.roots.to_vec(), gives }
}

/// A slot with nothing but what a type can say.
fn bare(step: u32, slot: &Slot) -> Slot {
    Slot { name: slot.name, is_optional: slot.is_optional, ..Slot::at(step, slot.to) }
}

impl Writer<'_> {
    fn node(&mut self, head: Head, slots: &[Slot]) -> Var {
        let mut own: Vec<_> = slots.iter().map(|slot| bare(slot.step, slot)).collect();
        let tag = Head::variant(head.label, head.count);
        let kind = match head.kind {
            Kind::Tag => return self.shape.add(tag, own),
            Kind::Switch => return self.switch(head, slots),
            Kind::Fields | Kind::Exts | Kind::Peel => return self.fields(head, slots),
            Kind::Variable | Kind::Rigid => {
                return *self.rigid.entry(head.label).or_insert_with(|| self.shape.variable(head.label));
            }
            Kind::Fun if head.is_plain_function() && !own[0].is_positional() => {
                own.insert(0, Slot::at(0, self.shape.leaf(Kind::Any)));
                Kind::Fun
            }
            Kind::Select => {
                own.insert(0, Slot::at(0, self.shape.add(tag, Vec::new())));
                Kind::Fun
            }
            Kind::Parts => {
                own.truncate(2);
                Kind::Cat
            }
            Kind::Call => Kind::Fun,
            Kind::Bind => Kind::Binding,
            kind => kind,
        };
        let is_plain = kind == Kind::Fun && own[0].is_positional();
        self.shape.add(Head::counting(kind, is_plain.into()), own)
    }

    fn switch(&mut self, head: Head, slots: &[Slot]) -> Var {
        let bases = Kind::bases_in(head.count);
        let mut members: Vec<_> = bases.map(|base| self.shape.leaf(base)).collect();
        for case in slots.iter().filter(|slot| slot.name.is_some()) {
            let payloads = self.scheme.children(case.to).iter().map(|slot| bare(slot.step, slot)).collect();
            let tag = Head::variant(case.name, case.arity.count.into());
            members.push(self.shape.add(tag, payloads));
        }
        // A union takes at most one function or record, so an intersection of them is written outside.
        let others: Vec<_> = slots
            .iter()
            .filter(|slot| slot.name.is_none())
            .flat_map(|slot| self.scheme.heads(slot.to))
            .collect();
        if others.is_empty() {
            return self.shape.join(Kind::Either, members);
        }
        let union = |(head, slots)| {
            let other = self.node(head, slots);
            self.shape.join(Kind::Either, members.iter().copied().chain([other]).collect())
        };
        let unions = others.into_iter().map(union).collect();
        self.shape.join(Kind::Both, unions)
    }

    fn fields(&mut self, head: Head, slots: &[Slot]) -> Var {
        let kind = if head.kind == Kind::Fields { Kind::Rec } else { Kind::Ext };
        let mut node =
            self.shape.add(Head::new(kind), slots_at(slots, 1).iter().map(|slot| bare(0, slot)).collect());
        if let [base] = slots_at(slots, 2) {
            node = self.shape.add(Head::new(Kind::Cat), listed([base.to, node]));
        }
        if let [beneath] = slots_at(slots, 0) {
            node = self.shape.add(Head::new(Kind::Beneath), listed([beneath.to, node]));
        }
        node
    }
}
