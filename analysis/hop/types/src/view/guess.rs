//! Guesses an ML type: the places that a flow joins are unified, wherever one type can serve them all.

use hop_base::{Budget, Exhausted, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Rooted,
    unify::{Class, ClassId, Classes, Forms, key_of},
    widen::widen,
    write::Writer,
};
use crate::{
    Abbreviations,
    head::{Head, Kind, Slot, Var},
    shape::Shape,
};

/// Each round leaves alone the variables that brought a conflict about in the one before.
const MOST_ROUNDS: usize = 6;
/// How far back the variables behind a conflict are sought.
const MOST_CAUSES: usize = 64;
/// Past this many classes, places that had one state share one class.
const MOST_COPIES: usize = 5000;

/// Without aliases, nothing is widened. If the first root is a definition, what it returns stays a variable.
pub(super) fn guess(
    exact: &Rooted,
    aliases: Option<&Abbreviations<'_>>,
    is_definition: bool,
    budget: &mut Budget<'_>,
) -> Result<Option<Rooted>, Exhausted> {
    let mut kept = FxHashSet::default();
    for _ in 0..MOST_ROUNDS {
        let mut unfolding = Unfolding {
            shape: &exact.shape,
            kept: &kept,
            classes: Classes::default(),
            open: FxHashMap::default(),
            variables: FxHashMap::default(),
            budget,
        };
        let roots = exact.roots.iter().zip(&exact.gives).map(|(&root, &gives)| unfolding.visit(root, gives));
        let roots = roots.collect::<Result<Vec<_>, _>>()?;
        let Unfolding { mut classes, variables, .. } = unfolding;
        let own = classes.len() as ClassId;
        if let Some(aliases) = aliases {
            widen(&mut classes, aliases, budget)?;
        }
        let conflicts: Vec<_> = (0..own)
            .filter(|&it| {
                classes.find(it) == it && (classes.get(it).is_in_conflict() || classes.is_endless_input(it))
            })
            .collect();
        if conflicts.is_empty() {
            let mut writer = Writer::new(&classes, &exact.shape, &variables, is_definition.then(|| roots[0]));
            let roots: Vec<_> = roots.into_iter().map(|root| writer.node(root)).collect();
            writer.shape.root = roots[0];
            return Ok(Some(Rooted { shape: writer.shape, roots, gives: exact.gives.clone() }));
        }
        let before = kept.len();
        for conflict in conflicts {
            let causes =
                std::iter::successors(Some(classes.get(conflict)), |class| Some(classes.get(class.cause?)));
            kept.extend(
                causes
                    .take(MOST_CAUSES)
                    .map(|class| &class.variables)
                    .find(|it| !it.is_empty())
                    .into_iter()
                    .flatten(),
            );
        }
        if kept.len() == before {
            break;
        }
    }
    Ok(None)
}

/// Copies each part that has no flow for each of its places, so that unused payloads and parameters differ.
struct Unfolding<'a, 'b> {
    shape: &'a Shape,
    kept: &'a FxHashSet<Var>,
    classes: Classes,
    /// The classes of the nodes on the way here, at which recursion closes.
    open: FxHashMap<(Var, bool), ClassId>,
    /// The class of each variable, or of its bound if it is kept.
    variables: FxHashMap<Var, ClassId>,
    budget: &'a mut Budget<'b>,
}

impl Unfolding<'_, '_> {
    fn visit(&mut self, node: Var, gives: bool) -> Result<ClassId, Exhausted> {
        let node = self.shape.meaning(node);
        if let Some(&class) = self.open.get(&(node, gives)) {
            return Ok(class);
        }
        self.budget.spend(1)?;
        let class = self.classes.add(Class { is_input: !gives, ..Class::default() });
        self.open.insert((node, gives), class);
        let mut members = self.shape.members(node, if gives { Kind::Either } else { Kind::Both });
        let overlaid = self.optionally_overlaid(&members);
        members.retain(|member| !overlaid.iter().any(|(variable, _)| variable == member));
        for member in members {
            let part = match overlaid.iter().find(|&&(_, concatenation)| concatenation == member) {
                Some(_) => self.optional_overlay(member)?,
                None => with_stack(|| self.member(member, gives))?,
            };
            self.classes.unify(class, part, self.budget)?;
        }
        if self.classes.len() < MOST_COPIES {
            self.open.remove(&(node, gives));
        }
        Ok(class)
    }

    fn member(&mut self, node: Var, gives: bool) -> Result<ClassId, Exhausted> {
        let head = self.shape.node(node).head;
        let is_kept = head.label.is_some() || self.kept.contains(&node);
        if head.kind == Kind::Variable {
            let class = self.variable(node, is_kept)?;
            if !is_kept {
                return Ok(class);
            }
        }
        let mut class = Class::default();
        match head.kind {
            _ if gives => class.given = self.forms(&[node], true)?,
            Kind::Any => {}
            Kind::Int | Kind::Float | Kind::String | Kind::Tag | Kind::Either => {
                class.cases = Some(self.forms(&self.shape.members(node, Kind::Either), false)?);
            }
            _ => class.taken = self.forms(&[node], false)?,
        }
        Ok(self.classes.add(class))
    }

    fn variable(&mut self, node: Var, is_kept: bool) -> Result<ClassId, Exhausted> {
        if let Some(&class) = self.variables.get(&node) {
            return Ok(class);
        }
        let class = self
            .classes
            .add(Class { variables: if is_kept { Vec::new() } else { vec![node] }, ..Class::default() });
        self.variables.insert(node, class);
        if let Some(upper) = self.shape.bounds_of(node).upper {
            let bound = self.visit(upper, false)?;
            self.classes.unify(class, bound, self.budget)?;
        }
        Ok(class)
    }

    fn forms(&mut self, nodes: &[Var], gives: bool) -> Result<Forms, Exhausted> {
        let mut forms = Forms::new();
        for &node in nodes {
            let (head, mut slots) = (self.shape.node(node).head, self.shape.node(node).slots.clone());
            for slot in &mut slots {
                slot.to = self.visit(slot.to, gives != head.kind.flips(slot.step))?;
            }
            forms.insert(key_of(head), slots);
        }
        Ok(forms)
    }

    /// The pairs `a` and `a << {+ …}` among the members of a union.
    fn optionally_overlaid(&self, members: &[Var]) -> Vec<(Var, Var)> {
        let shape = self.shape;
        let pair = |&member: &Var| {
            let [left, right] = shape.node(member).slots[..] else { return None };
            let (left, right) = (shape.meaning(left.to), shape.meaning(right.to));
            let is_variable = shape.kind(left) == Kind::Variable
                && shape.node(left).head.label.is_none()
                && !self.kept.contains(&left);
            (shape.kind(member) == Kind::Cat
                && is_variable
                && shape.kind(right) == Kind::Ext
                && members.contains(&left))
            .then_some((left, member))
        };
        members.iter().filter_map(pair).collect()
    }

    /// `a | a << {+ x: T}` reads as `a << {+ x?: T}`, which holds if `a` is a record.
    fn optional_overlay(&mut self, concatenation: Var) -> Result<ClassId, Exhausted> {
        let sides = &self.shape.node(concatenation).slots;
        let left = self.visit(sides[0].to, true)?;
        let record = self
            .classes
            .add(Class { taken: [(key_of(Head::new(Kind::Rec)), Vec::new())].into(), ..Class::default() });
        self.classes.unify(left, record, self.budget)?;
        let mut given = self.forms(&[self.shape.meaning(sides[1].to)], true)?;
        given.values_mut().flatten().for_each(|slot| slot.is_optional = true);
        let right = self.classes.add(Class { given, ..Class::default() });
        let given = [(key_of(Head::new(Kind::Cat)), vec![Slot::at(0, left), Slot::at(1, right)])].into();
        Ok(self.classes.add(Class { given, ..Class::default() }))
    }
}
