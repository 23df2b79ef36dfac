//! A bind and the calls on its result become one call, so that an extended case settles as a whole.

use hop_base::{Budget, Exhausted, with_stack};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::{
    head::{Head, Kind, Mark, Slot, find_slot, slots_at, sort_slots},
    solver::{HeadId, Solver},
    survey::{Survey, Walker},
};

#[derive(Default)]
pub(super) struct Fusion {
    /// The binds that fusion made, or is working on. Fusing these again might never end.
    busy: FxHashSet<HeadId>,
    /// The binds already tried against the current survey.
    tried: FxHashSet<HeadId>,
    walker: Walker,
}

impl Fusion {
    /// Returns whether anything changed.
    pub(super) fn fuse_binds(
        &mut self,
        solver: &mut Solver,
        survey: &Survey,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Exhausted> {
        self.tried.clear();
        let heads = solver.head_count();
        for &(_, usage) in &survey.uses {
            self.fuse(solver, usage, survey, budget)?;
        }
        Ok(solver.head_count() > heads)
    }

    fn fuse(
        &mut self,
        solver: &mut Solver,
        bind: HeadId,
        survey: &Survey,
        budget: &mut Budget<'_>,
    ) -> Result<(), Exhausted> {
        if solver.head_of(bind).kind != Kind::Bind || self.busy.contains(&bind) || !self.tried.insert(bind) {
            return Ok(());
        }
        let result = solver.result(bind);
        let reached = self.walker.downstream(solver, &[result]);
        budget.spend(reached.len())?;
        if reached.iter().any(|&var| survey.gives(var)) {
            return Ok(());
        }
        let uses = self.walker.uses(solver, result);
        let is_step = |&usage: &HeadId| matches!(solver.head_of(usage).kind, Kind::Call | Kind::Bind);
        if uses.is_empty() || !uses.iter().all(is_step) {
            return Ok(());
        }
        self.busy.insert(bind);
        for usage in uses {
            with_stack(|| self.fuse(solver, usage, survey, budget))?;
        }
        self.busy.remove(&bind);
        let uses = self.walker.uses(solver, result);
        if uses.contains(&bind) {
            return Ok(());
        }
        let mut fused = SmallVec::new();
        for usage in uses {
            budget.spend(solver.slots(bind).len() + solver.slots(usage).len())?;
            fused.push(combine(solver, bind, usage));
        }
        self.busy.extend(fused.iter().copied());
        solver.export_as(bind, fused);
        Ok(())
    }
}

fn combine(solver: &mut Solver, bind: HeadId, next: HeadId) -> HeadId {
    let (first, second) = (solver.head_of(bind), solver.head_of(next));
    let later = solver.slots(next).to_vec();
    let mut slots = slots_at(solver.slots(bind), 0).to_vec();
    solver.site = solver.site_of(next);
    for slot in &mut slots {
        let Some(fallback) = find_slot(&later, 0, slot.name) else { continue };
        if let Some(linker) = &solver.linker {
            linker.note_override(slot.occurrence, fallback.occurrence);
        }
        if slot.is_optional {
            let either = solver.fresh();
            solver.flow(slot.to, either);
            solver.flow(fallback.to, either);
            *slot = Slot { to: either, is_optional: fallback.is_optional, ..*slot };
        }
    }
    slots.extend(later);
    sort_slots(&mut slots);
    if second.kind == Kind::Call {
        slots.retain(|slot| !slot.is_optional);
    }
    let mark = match (first.mark, second.mark) {
        (Mark::Defaults, Mark::Match | Mark::Defaults) => Mark::Defaults,
        (_, Mark::Defaults) => Mark::Match,
        (_, mark) => mark,
    };
    solver.head(Head { mark, ..second }, &slots)
}
