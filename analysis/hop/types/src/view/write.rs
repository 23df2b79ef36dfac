//! Writes unified classes as a shape.

use hop_base::{Name, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use super::unify::{Class, ClassId, Classes, Forms};
use crate::{
    head::{Head, Kind, Slot, Var},
    shape::Shape,
};

pub(super) struct Writer<'a> {
    classes: &'a Classes,
    /// The class of the bound of each kept variable, by the variable's number.
    bounds: FxHashMap<u32, ClassId>,
    returned: FxHashSet<ClassId>,
    pub(super) shape: Shape,
    nodes: FxHashMap<ClassId, Var>,
    kept: FxHashMap<u32, Var>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        classes: &'a Classes,
        exact: &Shape,
        variables: &FxHashMap<Var, ClassId>,
        definition: Option<ClassId>,
    ) -> Self {
        let bounds: FxHashMap<_, _> =
            variables.iter().map(|(&node, &class)| (exact.node(node).head.count, class)).collect();
        let (mut pending, mut seen) =
            (Vec::from_iter(definition.map(|root| (root, true))), FxHashSet::default());
        while let Some((class, gives)) = pending.pop() {
            if seen.insert((classes.find(class), gives)) {
                let class = classes.get(class);
                let gives = gives && !stays_variable(class);
                for (&(kind, _, count), slots) in class.shown().1.iter().chain(&class.taken) {
                    pending.extend(slots.iter().map(|slot| (slot.to, gives != kind.flips(slot.step))));
                    pending.extend(
                        bounds.get(&count).filter(|_| kind == Kind::Variable).map(|&bound| (bound, false)),
                    );
                }
            }
        }
        let returned = seen.into_iter().filter(|&(_, gives)| gives).map(|(class, _)| class).collect();
        Self {
            classes,
            bounds,
            returned,
            shape: Shape::default(),
            nodes: FxHashMap::default(),
            kept: FxHashMap::default(),
        }
    }

    pub(super) fn node(&mut self, id: ClassId) -> Var {
        let (id, class) = (self.classes.find(id), self.classes.get(id));
        if let Some(&node) = self.nodes.get(&id) {
            return node;
        }
        let is_variable = class.is_blank() || self.returned.contains(&id) && stays_variable(class);
        let node = if is_variable { self.shape.variable(None) } else { self.shape.placeholder() };
        self.nodes.insert(id, node);
        if !class.is_blank() {
            let content = with_stack(|| self.content(class));
            if is_variable {
                self.shape.bounds_mut(node).upper = Some(content)
            } else {
                self.shape.define(node, content)
            }
        }
        node
    }

    fn content(&mut self, class: &Class) -> Var {
        let (join, forms) = class.shown();
        let members = self.members(forms);
        let shown = self.shape.join(join, members);
        if class.cases.is_none() || class.taken.is_empty() || !class.given.is_empty() {
            return shown;
        }
        let members = [shown].into_iter().chain(self.members(&class.taken)).collect();
        self.shape.join(Kind::Both, members)
    }

    fn members(&mut self, forms: &Forms) -> Vec<Var> {
        let member = |(&(kind, label, count), slots): (_, &Vec<Slot>)| {
            if kind == Kind::Variable {
                return self.kept_variable(label, count);
            }
            let slots: Vec<_> = slots.iter().map(|slot| Slot { to: self.node(slot.to), ..*slot }).collect();
            let count = if kind == Kind::Fun { slots[0].is_positional().into() } else { count };
            self.shape.add(Head { label, ..Head::counting(kind, count) }, slots)
        };
        forms.iter().map(member).collect()
    }

    fn kept_variable(&mut self, name: Option<Name>, number: u32) -> Var {
        if let Some(&node) = self.kept.get(&number) {
            return node;
        }
        let node = self.shape.variable(name);
        self.kept.insert(number, node);
        if let Some(bound) =
            self.bounds.get(&number).copied().filter(|&bound| !self.classes.get(bound).is_blank())
        {
            self.shape.bounds_mut(node).upper = Some(self.node(bound));
        }
        node
    }
}

/// Whether a class that is returned says more as a bounded variable: its caller gets back what they passed.
fn stays_variable(class: &Class) -> bool {
    let is_plain = match &class.cases {
        Some(cases) => class.taken.is_empty() && cases.keys().filter(|key| key.0 != Kind::Tag).count() <= 1,
        None => {
            class.taken.len() == 1
                && class.taken.keys().all(|key| matches!(key.0, Kind::Fun | Kind::Ext | Kind::Variable))
        }
    };
    class.given.is_empty() && !is_plain
}
