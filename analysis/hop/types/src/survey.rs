//! Which parts of a solved graph can be seen from outside, and whether they give or take there.

use hop_base::{Budget, Exhausted};

use crate::{
    head::Var,
    solver::{HeadId, Solver},
};

/// A variable that the outside sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Port {
    pub(crate) var: Var,
    pub(crate) gives: bool,
}

impl Port {
    pub(crate) fn giving(var: Var) -> Self {
        Self { var, gives: true }
    }

    pub(crate) fn taking(var: Var) -> Self {
        Self { var, gives: false }
    }
}

const GIVES: u8 = 1;
const INPUT: u8 = 2;
const REACHED: u8 = 4;

pub(crate) struct Survey {
    flags: Vec<u8>,
    /// The variables into which the outside puts values.
    pub(crate) inputs: Vec<Var>,
    /// The uses that those values can reach, each with its variable.
    pub(crate) uses: Vec<(Var, HeadId)>,
}

impl Survey {
    /// Does not look inside the uses for which `is_opaque` holds.
    pub(crate) fn new(
        solver: &Solver,
        roots: &[Port],
        is_opaque: impl Fn(HeadId) -> bool,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Exhausted> {
        let mut survey = Self { flags: vec![0; solver.var_count()], inputs: Vec::new(), uses: Vec::new() };
        let mut is_seen = vec![false; solver.head_count()];
        let mut pending = Vec::with_capacity(16);
        roots.iter().for_each(|&root| survey.enter(solver, root, &mut pending));
        let mut steps = 0;
        while let Some(Port { var, gives }) = pending.pop() {
            let mut visit = |survey: &mut Self, head: HeadId| {
                steps += 1;
                if !std::mem::replace(&mut is_seen[head as usize], true) && !is_opaque(head) {
                    let (head, slots) = solver.get(head);
                    for slot in slots {
                        let gives = gives != head.kind.flips(slot.step);
                        survey.enter(solver, Port { var: slot.to, gives }, &mut pending);
                    }
                }
            };
            if gives {
                solver.values(var).for_each(|value| visit(&mut survey, value));
                continue;
            }
            solver.exported_uses(var, &mut |usage| {
                survey.uses.push((var, usage));
                visit(&mut survey, usage);
            });
            for next in solver.successors(var) {
                steps += 1;
                if survey.raise(next, REACHED) {
                    pending.push(Port::taking(next));
                }
            }
        }
        budget.spend(steps)?;
        Ok(survey)
    }

    fn enter(&mut self, solver: &Solver, port: Port, pending: &mut Vec<Port>) {
        let port = Port { var: solver.find(port.var), ..port };
        if !port.gives && self.raise(port.var, INPUT) {
            self.inputs.push(port.var);
        }
        if self.raise(port.var, if port.gives { GIVES } else { REACHED }) {
            pending.push(port);
        }
    }

    /// Returns whether the flag is new.
    fn raise(&mut self, var: Var, flag: u8) -> bool {
        let flags = &mut self.flags[var as usize];
        let is_new = *flags & flag == 0;
        *flags |= flag;
        is_new
    }

    /// Whether the outside reads this variable's values.
    pub(crate) fn gives(&self, var: Var) -> bool {
        self.flags.get(var as usize).is_some_and(|flags| flags & GIVES != 0)
    }
}

/// Walks edges forward, many times over one graph, without clearing anything between walks.
#[derive(Default)]
pub(crate) struct Walker {
    stamps: Vec<u32>,
    stamp: u32,
    found: Vec<Var>,
}

impl Walker {
    /// These variables, and all that their values flow to.
    pub(crate) fn downstream(&mut self, solver: &Solver, starts: &[Var]) -> &[Var] {
        self.stamps.resize(solver.var_count(), 0);
        self.stamp += 1;
        self.found.clear();
        starts.iter().for_each(|&start| self.visit(solver.find(start)));
        let mut index = 0;
        while let Some(&var) = self.found.get(index) {
            index += 1;
            solver.successors(var).for_each(|next| self.visit(next));
        }
        &self.found
    }

    fn visit(&mut self, var: Var) {
        if std::mem::replace(&mut self.stamps[var as usize], self.stamp) != self.stamp {
            self.found.push(var);
        }
    }

    /// The uses that a value put into `var` would meet.
    pub(crate) fn uses(&mut self, solver: &Solver, var: Var) -> Vec<HeadId> {
        let mut uses = Vec::new();
        for &reached in self.downstream(solver, &[var]) {
            solver.exported_uses(reached, &mut |usage| uses.push(usage));
        }
        uses
    }
}
