//! Hands each expression to its rule, and holds the rules of functions, calls and branches.

use hop_base::{Exhausted, with_stack};
use hop_terms::{Expr, ExprId, LevelId, LevelKind, Step};

use super::{Frame, Generator, locals::Binding};
use crate::{
    Part, Target,
    explain::Cut,
    head::{Head, Kind, Mark, Slot, Var, sort_slots},
    solver::Solver,
};

impl<'a> Generator<'a, '_> {
    pub(super) fn expr(&mut self, frame: &mut Frame<'a, '_>, id: ExprId) -> Result<Var, Exhausted> {
        self.budget.spend(1)?;
        let var = with_stack(|| self.unnoted_expr(frame, id))?;
        self.note(frame, Part::Expr(id), var);
        let is_cut = match self.cut(frame, id) {
            None => false,
            Some(Cut::Value | Cut::Call) => true,
            Some(Cut::Function) => {
                self.solver.solve(self.budget)?;
                self.solver.values(var).any(|value| self.solver.head_of(value).kind == Kind::Fun)
            }
        };
        Ok(if is_cut { self.solver.fresh() } else { var })
    }

    fn cut(&self, frame: &Frame<'_, '_>, id: ExprId) -> Option<Cut> {
        self.options.cuts?.get(frame.place(Part::Expr(id)))
    }

    fn unnoted_expr(&mut self, frame: &mut Frame<'a, '_>, id: ExprId) -> Result<Var, Exhausted> {
        let body = frame.body;
        let elsewhere = match &body[id] {
            Expr::Missing | Expr::Hole(_) => return Ok(self.fresh_at(frame, id)),
            Expr::Int(_) => return Ok(self.base(frame, id, Kind::Int)),
            Expr::Float(_) => return Ok(self.base(frame, id, Kind::Float)),
            Expr::String(_) => return Ok(self.base(frame, id, Kind::String)),
            Expr::Lambda { level, body } => return self.lambda(frame, id, *level, *body),
            Expr::Quote { level, body } => return self.quote(frame, id, *level, *body),
            Expr::If { .. } | Expr::Let { .. } => return self.branches(frame, id),
            Expr::Binary { operator, left, right } => {
                return self.binary(frame, id, *operator, *left, *right);
            }
            Expr::Negate(operand) => return self.arithmetic(frame, id, &[*operand], Kind::Int),
            Expr::Steps { head, steps } => return self.steps(frame, id, *head, steps),
            Expr::Record(fields) => return self.record(frame, id, Kind::Rec, fields),
            Expr::Extension(fields) => return self.record(frame, id, Kind::Ext, fields),
            Expr::Variant { label, steps } => return self.variant(frame, id, *label, steps),
            Expr::List(elements) => return self.list(frame, id, elements),
            Expr::Select { record, label } => match self.shortcut(frame, id)? {
                Some(var) => var,
                None => return self.select(frame, id, *record, *label),
            },
            Expr::Local(binder) => self.local(frame, id, *binder)?,
            Expr::Global(reference) => match self.world.target(frame.item, *reference) {
                Target::Whole(item) => self.reference(frame, id, item)?,
                Target::Member(_) | Target::Unknown => self.solver.fresh(),
            },
        };
        if !self.options.is_tracing {
            return Ok(elsewhere);
        }
        let mention = self.fresh_at(frame, id);
        self.solver.flow(elsewhere, mention);
        Ok(mention)
    }

    pub(super) fn fresh_at(&mut self, frame: &Frame<'_, '_>, id: ExprId) -> Var {
        self.at(frame, Part::Expr(id));
        self.solver.fresh()
    }

    pub(super) fn base(&mut self, frame: &Frame<'_, '_>, id: ExprId, kind: Kind) -> Var {
        let var = self.fresh_at(frame, id);
        let value =
            if self.options.is_tracing { self.solver.head(Head::new(kind), &[]) } else { Solver::base(kind) };
        self.solver.give(value, var);
        var
    }

    fn lambda(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        level: LevelId,
        body: ExprId,
    ) -> Result<Var, Exhausted> {
        let level = &frame.body[level];
        let is_plain = level.kind == LevelKind::Plain;
        let mut slots = Vec::with_capacity(level.binders.len() + 1);
        for &binder in &level.binders {
            self.at(frame, Part::Binder(binder));
            let var = self.solver.fresh();
            self.note(frame, Part::Binder(binder), var);
            frame.bindings.insert(binder, Binding::Cell(self.cell(var)));
            // A name that is never mentioned need not be supplied, but a rename must still find it.
            if frame.body[binder].is_used
                || self.options.linker.is_some()
                || is_plain && self.options.is_inspecting
            {
                slots.push(if is_plain { Slot::at(0, var) } else { self.parameter(frame, binder, var) });
            }
        }
        sort_slots(&mut slots);
        slots.push(Slot::at(1, self.expr(frame, body)?));
        self.at(frame, Part::Expr(id));
        let mark = if matches!(frame.body[id], Expr::Quote { .. }) { Mark::Selector } else { Mark::None };
        Ok(self.solver.holding(Head { mark, ..Head::counting(Kind::Fun, is_plain.into()) }, &slots))
    }

    fn quote(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        level: LevelId,
        body: ExprId,
    ) -> Result<Var, Exhausted> {
        let open = self.lambda(frame, id, level, body)?;
        let (memory, result) = (self.solver.fresh(), self.solver.fresh());
        self.solver.demand(memory, Head::new(Kind::Call), &[Slot::at(0, open), Slot::at(1, result)]);
        Ok(self.solver.holding(Head::PLAIN_FUNCTION, &[Slot::at(0, memory), Slot::at(1, result)]))
    }

    /// A whole chain of `else if` and `let … in` shares one variable, so that no value walks its length.
    fn branches(&mut self, frame: &mut Frame<'a, '_>, mut id: ExprId) -> Result<Var, Exhausted> {
        let (result, mut locals) = (self.fresh_at(frame, id), Vec::new());
        loop {
            let next = match frame.body[id] {
                Expr::Let { level, body } => {
                    self.define_locals(frame, level)?;
                    locals.extend(&frame.body[level].binders);
                    body
                }
                Expr::If { condition, then, otherwise } => {
                    self.condition(frame, id, condition)?;
                    let branch = self.expr(frame, then)?;
                    self.solver.flow(branch, result);
                    otherwise
                }
                _ => break,
            };
            self.note(frame, Part::Expr(id), result);
            id = next;
        }
        let last = self.expr(frame, id)?;
        self.solver.flow(last, result);
        locals.into_iter().try_for_each(|binder| self.use_if_unused(frame, binder))?;
        Ok(result)
    }

    /// The arguments of each call in a run of steps, and then the binds that are left open.
    pub(super) fn calls(
        &mut self,
        frame: &mut Frame<'a, '_>,
        steps: &[Step],
    ) -> Result<Vec<(Kind, Vec<Slot>)>, Exhausted> {
        let (mut calls, mut slots) = (Vec::new(), Vec::new());
        for step in steps {
            match *step {
                Step::Bind { label, value } => {
                    let (name, occurrence) = self.label(frame, label);
                    slots.push(Slot::named(0, name, self.expr(frame, value)?, occurrence));
                    continue;
                }
                Step::Apply(argument) => slots.push(Slot::at(0, self.expr(frame, argument)?)),
                Step::Close => {}
            }
            calls.push((Kind::Call, std::mem::take(&mut slots)));
        }
        calls.extend((!slots.is_empty()).then_some((Kind::Bind, slots)));
        if let Some(linker) = self.options.linker {
            calls.iter().for_each(|(_, slots)| linker.note_repeats(slots));
        }
        calls.iter_mut().for_each(|(_, slots)| sort_slots(slots));
        Ok(calls)
    }

    fn steps(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        head: ExprId,
        steps: &[Step],
    ) -> Result<Var, Exhausted> {
        let mut callee = self.expr(frame, head)?;
        if self.cut(frame, id) == Some(Cut::Call) {
            callee = self.solver.fresh();
        }
        for (kind, mut slots) in self.calls(frame, steps)? {
            let result = self.fresh_at(frame, id);
            slots.push(Slot::at(1, result));
            self.solver.demand(callee, Head::new(kind), &slots);
            callee = result;
        }
        Ok(callee)
    }
}
