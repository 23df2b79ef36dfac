//! The meetings that can succeed in more than one way. Only the check of a signature has them.

use hop_base::{Budget, Exhausted, with_stack};

use super::{HeadId, List, MeetingId, NONE, Reason, Solver};
use crate::head::{Kind, Var, find_slot, positional};

/// What is known of a rigid variable.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bounds {
    /// Holds its upper bounds as one value.
    pub(crate) upper: Option<Var>,
    /// Has its lower bounds as one use.
    pub(crate) lower: Option<Var>,
}

#[derive(Clone, Copy)]
pub(super) enum Alternative {
    /// The values of this variable stand in for the value.
    Value(Var),
    /// The uses of this variable stand in for the use.
    Use(Var),
    PartByPart,
    Peel,
    Stop,
}

#[derive(Clone)]
pub(super) struct Choice {
    meeting: MeetingId,
    alternatives: Vec<Alternative>,
}

impl Solver {
    /// A solver that only settles the parts of a checked body, to show them, meets variables that it has no bounds for.
    fn bounds_of(&self, variable: u32) -> Bounds {
        self.bounds.get(variable as usize).copied().unwrap_or_default()
    }

    pub(super) fn meet_by_choice(&mut self, value: HeadId, usage: HeadId) {
        let (given, taken) = (self.head_of(value), self.head_of(usage));
        let is_itself = |usage| {
            let head = self.head_of(usage);
            given.kind == Kind::Variable && head.kind == Kind::Rigid && head.count == given.count
        };
        let members = |head| self.slots(head).iter().map(|slot| slot.to);
        let mut alternatives = Vec::new();
        match taken.kind {
            Kind::Rigid if is_itself(usage) => return,
            Kind::Rigid => alternatives.extend(self.bounds_of(taken.count).lower.map(Alternative::Use)),
            Kind::Either => {
                if members(usage).any(|member| self.items(member, List::Uses).all(is_itself)) {
                    return;
                }
                let hopeful = members(usage).filter(|&member| !self.surely_refuses(member, value));
                alternatives.extend(hopeful.map(Alternative::Use));
            }
            Kind::Parts => {
                // A third slot holds the same use as a `Peel`, where the right side is written out.
                alternatives.extend(members(usage).nth(2).map(Alternative::Use));
                alternatives.extend((given.kind == Kind::Cat).then_some(Alternative::PartByPart));
            }
            Kind::Peel if positional(self.slots(usage)).is_none() => return self.stop_peeling(usage),
            _ => {}
        }
        match given.kind {
            Kind::Variable => alternatives.extend(self.bounds_of(given.count).upper.map(Alternative::Value)),
            Kind::Both => alternatives.extend(members(value).map(Alternative::Value)),
            _ => {}
        }
        self.offer(alternatives);
    }

    /// Spares a trial, and lets a message be about the member that was meant.
    fn surely_refuses(&self, member: Var, value: HeadId) -> bool {
        use Kind::*;
        let given = self.head_of(value);
        self.items(member, List::Uses).any(|usage| {
            let (taken, slots) = self.get(usage);
            match (given.kind, taken.kind) {
                (Both, _) => false,
                (Variable, _) if self.bounds_of(given.count).upper.is_some() => false,
                (_, Rigid) => self.bounds_of(taken.count).lower.is_none(),
                (_, Either | Parts) => false,
                (_, Switch) if positional(slots).is_some() => false,
                (Tag, Switch) => find_slot(slots, 0, given.label).is_none(),
                (kind, Switch) => kind.base_bit() & taken.count == 0,
                (Rec, Fields) | (Ext, Exts) | (Cat, _) | (Fun | Rec | Ext | Tag, Call) => false,
                _ => true,
            }
        })
    }

    pub(super) fn offer(&mut self, alternatives: Vec<Alternative>) {
        match alternatives[..] {
            [] => self.clash(Reason::Mismatch),
            [only] => self.follow(only),
            _ => self.choices.push(Choice { meeting: self.current, alternatives }),
        }
    }

    fn follow(&mut self, alternative: Alternative) {
        let (value, usage) = self.parties(self.current);
        match alternative {
            Alternative::Value(var) => self.take(var, usage),
            Alternative::Use(var) => self.pass_on(var),
            Alternative::PartByPart => {
                let (given, taken) = (self.sides(value), self.sides(usage));
                self.flow(given.0, taken.0);
                self.flow(given.1, taken.1);
            }
            Alternative::Peel => self.peel(value, usage),
            Alternative::Stop => self.stop_peeling(usage),
        }
    }

    /// Solves, and makes every choice. If no way is consistent, `self` is left with the clashes of the first.
    pub(crate) fn solve_with_choices(&mut self, budget: &mut Budget<'_>) -> Result<(), Exhausted> {
        self.solve(budget)?;
        if !self.clashes.is_empty() || self.choices.is_empty() {
            return Ok(());
        }
        let mut first_failure = None;
        let outcome = self.trial(budget)?.search(0, &mut first_failure, budget);
        match (outcome, first_failure) {
            (Ok(Some(solution)), _) => *self = solution,
            (_, Some(failure)) => *self = failure,
            (_, None) => return Err(Exhausted),
        }
        Ok(())
    }

    fn search(
        mut self,
        mut next: usize,
        first_failure: &mut Option<Self>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>, Exhausted> {
        while let Some(choice) = self.choices.get(next).cloned() {
            next += 1;
            let (mut consistent, mut failure) = (Vec::new(), None);
            for &alternative in &choice.alternatives {
                let mut trial = self.trial(budget)?;
                trial.current = choice.meeting;
                trial.follow(alternative);
                trial.current = NONE;
                trial.solve(budget)?;
                if !trial.clashes.is_empty() {
                    failure.get_or_insert(trial);
                } else if trial.adds_nothing_to(&self) {
                    consistent = vec![trial];
                    break;
                } else {
                    consistent.push(trial);
                }
            }
            let Some(last) = consistent.pop() else {
                *first_failure = first_failure.take().or(failure);
                return Ok(None);
            };
            for trial in consistent {
                if let Some(solution) = with_stack(|| trial.search(next, first_failure, budget))? {
                    return Ok(Some(solution));
                }
            }
            self = last;
        }
        Ok(Some(self))
    }

    /// Whether a trial holds without a new edge or choice, so that no other could be better.
    fn adds_nothing_to(&self, before: &Self) -> bool {
        self.choices.len() == before.choices.len()
            && self.heads.len() == before.heads.len()
            && self.links[before.links.len()..].iter().all(|link| link.list != List::Edges)
    }
}
