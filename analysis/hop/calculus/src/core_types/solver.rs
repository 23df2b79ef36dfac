//! Recursive constraints between core types, closed under the subtyping rules as they are added.

use std::{collections::BTreeMap, ops::Index};

use hop_base::{Budget, Exhausted};
use la_arena::{Arena, Idx};
use rustc_hash::FxHashSet;

use super::{Base, Failure};
use crate::Label;

pub(super) type Var = Idx<Bounds>;
pub(super) type ArrowId = Idx<Arrow>;

/// `(l: T, …, *: X*) -> result`
#[derive(Clone)]
pub(super) struct Arrow {
    /// Sorted by label.
    pub(super) named: Vec<(Label, Var)>,
    /// The family for all other names. Without one they have the type ⊤.
    pub(super) family: Option<Var>,
    pub(super) result: Var,
}

/// A type that is not a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Top,
    Base(Base),
    Arrow(ArrowId),
}

/// What is known of a type variable, or of all the members of a family that no name has singled out.
#[derive(Default)]
pub(super) struct Bounds {
    /// Those of the variables below it too.
    pub(super) lower: Vec<Head>,
    pub(super) upper: Vec<Head>,
    pub(super) above: Vec<Var>,
    family: Option<Box<Family>>,
}

/// `X*` stands for infinitely many variables `X_l`, so each is made when a constraint first names `l`.
#[derive(Default)]
struct Family {
    /// The names written beside it, for which it has no member. Sorted.
    excluded: Vec<Label>,
    members: BTreeMap<Label, Var>,
    below: Vec<Var>,
    /// Every member is ⊤.
    is_top: bool,
}

enum Work {
    Lower(Head, Var),
    Meet(Head, Head),
    /// Relates a new member to those of the neighbouring families.
    Spread(Var, Label),
}

pub(super) struct Solver<'a> {
    pub(super) budget: Budget<'a>,
    vars: Arena<Bounds>,
    arrows: Arena<Arrow>,
    known_lower: FxHashSet<(Head, Var)>,
    known_edges: FxHashSet<(Var, Var)>,
    known_meetings: FxHashSet<(ArrowId, ArrowId)>,
    work: Vec<Work>,
}

impl Index<Var> for Solver<'_> {
    type Output = Bounds;

    fn index(&self, var: Var) -> &Bounds {
        &self.vars[var]
    }
}

impl Index<ArrowId> for Solver<'_> {
    type Output = Arrow;

    fn index(&self, arrow: ArrowId) -> &Arrow {
        &self.arrows[arrow]
    }
}

impl<'a> Solver<'a> {
    pub(super) fn new(budget: Budget<'a>) -> Self {
        let (vars, arrows, known_lower, known_edges, known_meetings, work) = Default::default();
        Self { budget, vars, arrows, known_lower, known_edges, known_meetings, work }
    }

    pub(super) fn var(&mut self) -> Var {
        self.vars.alloc(Bounds::default())
    }

    pub(super) fn var_count(&self) -> usize {
        self.vars.len()
    }

    /// A new variable with this lower bound.
    pub(super) fn var_above(&mut self, head: Head) -> Var {
        let var = self.var();
        self.lower(head, var);
        var
    }

    /// A new family for every name but the `excluded`, which are sorted.
    pub(super) fn family(&mut self, excluded: Vec<Label>) -> Var {
        let family = Some(Box::new(Family { excluded, ..Family::default() }));
        self.vars.alloc(Bounds { family, ..Bounds::default() })
    }

    pub(super) fn arrow(&mut self, mut named: Vec<(Label, Var)>, family: Option<Var>, result: Var) -> Head {
        named.sort_by_key(|&(label, _)| label);
        Head::Arrow(self.arrows.alloc(Arrow { named, family, result }))
    }

    /// `head ≤ var`
    pub(super) fn lower(&mut self, head: Head, var: Var) {
        self.work.push(Work::Lower(head, var));
    }

    /// `var ≤ head`
    pub(super) fn upper(&mut self, var: Var, head: Head) {
        self.vars[var].upper.push(head);
        self.work.extend(self.vars[var].lower.iter().map(|&lower| Work::Meet(lower, head)));
    }

    /// `below ≤ above`, between two variables or two families.
    pub(super) fn edge(&mut self, below: Var, above: Var) {
        if below == above || !self.known_edges.insert((below, above)) {
            return;
        }
        self.vars[below].above.push(above);
        self.work.extend(self.vars[below].lower.iter().map(|&head| Work::Lower(head, above)));
        if let Some(family) = &mut self.vars[above].family {
            family.below.push(below);
            for family in [below, above] {
                let spread: Vec<_> = self.members(family).map(|label| Work::Spread(family, label)).collect();
                self.work.extend(spread);
            }
        }
    }

    /// The names that an arrow writes out, and those that its family has members for.
    pub(super) fn labels(&self, arrow: ArrowId) -> impl Iterator<Item = Label> {
        let arrow = &self[arrow];
        let members = arrow.family.into_iter().flat_map(|family| self.members(family));
        arrow.named.iter().map(|&(label, _)| label).chain(members)
    }

    /// The paper's `P(l)`, with `None` for ⊤.
    pub(super) fn parameter(&mut self, arrow: ArrowId, label: Label) -> Option<Var> {
        let arrow = &self[arrow];
        match arrow.named.binary_search_by_key(&label, |&(label, _)| label) {
            Ok(index) => Some(arrow.named[index].1),
            Err(_) => self.member(arrow.family?, label),
        }
    }

    fn members(&self, family: Var) -> impl Iterator<Item = Label> {
        self[family].family.iter().flat_map(|family| family.members.keys().copied())
    }

    fn member(&mut self, of: Var, label: Label) -> Option<Var> {
        let family =
            self[of].family.as_ref().filter(|family| family.excluded.binary_search(&label).is_err())?;
        if let Some(&member) = family.members.get(&label) {
            return Some(member);
        }
        let member = if family.is_top { self.var_above(Head::Top) } else { self.var() };
        self.vars[of].family.as_mut()?.members.insert(label, member);
        self.work.push(Work::Spread(of, label));
        Some(member)
    }

    pub(super) fn solve(&mut self) -> Result<(), Failure> {
        while let Some(work) = self.work.pop() {
            self.budget.spend(1)?;
            match work {
                Work::Lower(head, var) if self.known_lower.insert((head, var)) => {
                    let bounds = &mut self.vars[var];
                    bounds.lower.push(head);
                    self.budget.spend(bounds.above.len() + bounds.upper.len())?;
                    self.work.extend(bounds.above.iter().map(|&above| Work::Lower(head, above)));
                    self.work.extend(bounds.upper.iter().map(|&upper| Work::Meet(head, upper)));
                }
                Work::Lower(..) => {}
                Work::Meet(lower, upper) => self.meet(lower, upper)?,
                Work::Spread(family, label) => self.spread(family, label)?,
            }
        }
        Ok(())
    }

    fn meet(&mut self, lower: Head, upper: Head) -> Result<(), Failure> {
        match (lower, upper) {
            (_, Head::Top) => {}
            (Head::Arrow(function), Head::Arrow(call)) => self.meet_arrows(function, call)?,
            // Top-arrow: what is no function is still a `P -> ⊤`.
            (_, Head::Arrow(call)) => self.lower(Head::Top, self[call].result),
            // `P -> ⊤` is ⊤, so a function is a value only if its result is one.
            (Head::Arrow(function), Head::Base(Base::Value)) => {
                let result = self[function].result;
                if !self[result].upper.contains(&upper) {
                    self.upper(result, upper);
                }
            }
            (Head::Base(given), Head::Base(needed)) if needed.admits(given) => {}
            (Head::Base(given), Head::Base(needed)) => return Err(Failure::Clash(given.name(), needed)),
            (Head::Arrow(_), Head::Base(needed)) => return Err(Failure::Clash("P -> T", needed)),
            (Head::Top, Head::Base(needed)) => return Err(Failure::Clash("⊤", needed)),
        }
        Ok(())
    }

    fn meet_arrows(&mut self, function: ArrowId, call: ArrowId) -> Result<(), Exhausted> {
        if !self.known_meetings.insert((function, call)) {
            return Ok(());
        }
        self.edge(self[function].result, self[call].result);
        let written = |arrow: ArrowId| self[arrow].named.iter().map(|&(label, _)| label).collect::<Vec<_>>();
        let mut labels = written(function);
        if let Some(taken) = self[function].family {
            let supplied = written(call);
            labels.extend(&supplied);
            let given = self[call].family.unwrap_or_else(|| self.family_of_tops(supplied));
            self.edge(given, taken);
        }
        self.budget.spend(labels.len())?;
        for label in labels {
            match (self.parameter(call, label), self.parameter(function, label)) {
                (Some(given), Some(taken)) => self.edge(given, taken),
                (None, Some(taken)) => self.lower(Head::Top, taken),
                (_, None) => {}
            }
        }
        Ok(())
    }

    fn family_of_tops(&mut self, excluded: Vec<Label>) -> Var {
        let family = Some(Box::new(Family { excluded, is_top: true, ..Family::default() }));
        let var = self.vars.alloc(Bounds { family, ..Bounds::default() });
        self.lower(Head::Top, var);
        var
    }

    fn spread(&mut self, family: Var, label: Label) -> Result<(), Exhausted> {
        let Some(member) = self.member(family, label) else { return Ok(()) };
        let below = self[family].family.as_ref().map(|family| family.below.clone()).unwrap_or_default();
        let above = self[family].above.clone();
        self.budget.spend(below.len() + above.len())?;
        for neighbour in below {
            self.member(neighbour, label).into_iter().for_each(|other| self.edge(other, member));
        }
        for neighbour in above {
            self.member(neighbour, label).into_iter().for_each(|other| self.edge(member, other));
        }
        Ok(())
    }
}
