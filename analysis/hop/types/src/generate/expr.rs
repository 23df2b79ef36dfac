//! The constraints of each kind of expression.

use std::sync::LazyLock;

use hop_base::{Exhausted, Name, with_stack};
use hop_terms::{Expr, ExprId, Field, LabelId, LevelId, LevelKind, Operator, Step};

use super::{Frame, Generator, locals::Binding};
use crate::{
    Part, Target,
    explain::Cut,
    head::{Arity, Evidence, Head, Kind, Mark, Slot, Var, sort_slots},
    solver::{NONE, Solver},
};

/// Later elements of a list literal share one type, or the type would be as deep as the list is long.
pub(crate) const DISTINCT_ELEMENTS: usize = 32;
/// From a scheme larger than this, a selection copies only the field that it selects.
const LARGE_SCHEME: usize = 200;

struct Labels {
    yes: Name,
    no: Name,
    nil: Name,
    cons: Name,
}

static LABELS: LazyLock<Labels> = LazyLock::new(|| Labels {
    yes: Name::new("true"),
    no: Name::new("false"),
    nil: Name::new("nil"),
    cons: Name::new("cons"),
});

impl<'a> Generator<'a, '_> {
    pub(super) fn expr(&mut self, frame: &mut Frame<'a, '_>, id: ExprId) -> Result<Var, Exhausted> {
        self.budget.spend(1)?;
        let var = with_stack(|| self.unnoted_expr(frame, id))?;
        self.note(frame, Part::Expr(id), var);
        let is_cut = match self.options.cuts.and_then(|cuts| cuts.get(frame.place(Part::Expr(id)))) {
            None => false,
            Some(Cut::Value) => true,
            Some(Cut::Function) => {
                self.solver.solve(self.budget)?;
                self.solver.values(var).any(|value| self.solver.head_of(value).kind == Kind::Fun)
            }
        };
        Ok(if is_cut { self.solver.fresh() } else { var })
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

    fn fresh_at(&mut self, frame: &Frame<'_, '_>, id: ExprId) -> Var {
        self.at(frame, Part::Expr(id));
        self.solver.fresh()
    }

    fn base(&mut self, frame: &Frame<'_, '_>, id: ExprId, kind: Kind) -> Var {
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
        Ok(self.solver.holding(Head::counting(Kind::Fun, 1), &[Slot::at(0, memory), Slot::at(1, result)]))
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

    fn condition(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        condition: ExprId,
    ) -> Result<(), Exhausted> {
        let var = self.expr(frame, condition)?;
        let no_payload = self.fresh_at(frame, id);
        let cases = [LABELS.no, LABELS.yes].map(|label| {
            let (name, occurrence) = self.built_in(label);
            Slot::named(0, name, no_payload, occurrence)
        });
        self.solver.demand(var, Head::new(Kind::Switch), &cases);
        Ok(())
    }

    fn give_built_in(&mut self, label: Name, payloads: &[Slot], var: Var) {
        let (name, occurrence) = self.built_in(label);
        let tag = Head { count: payloads.len() as u32, ..Head::labelled(Kind::Tag, name, occurrence) };
        let value = self.solver.head(tag, payloads);
        self.solver.give(value, var);
    }

    fn binary(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        operator: Operator,
        left: ExprId,
        right: ExprId,
    ) -> Result<Var, Exhausted> {
        use Operator::*;
        let mut operands = Head::counting(Kind::Switch, Kind::Int.base_bit());
        match operator {
            Add | Subtract | Multiply | Divide | Remainder => {
                return self.arithmetic(frame, id, &[left, right], Kind::Int);
            }
            Append => return self.arithmetic(frame, id, &[left, right], Kind::String),
            Concatenate => return self.concatenation(frame, id, left, right),
            And | Or => {
                self.condition(frame, id, left)?;
                let (right, result) = (self.expr(frame, right)?, self.fresh_at(frame, id));
                self.solver.flow(right, result);
                self.give_built_in(if operator == And { LABELS.no } else { LABELS.yes }, &[], result);
                return Ok(result);
            }
            Equal | NotEqual => {
                operands.count |= Kind::String.base_bit();
                operands.mark = likely_base(&frame.body[left]).max(likely_base(&frame.body[right]));
            }
            Less | LessOrEqual | Greater | GreaterOrEqual => {}
        }
        self.operands(frame, id, &[left, right], operands)?;
        let result = self.fresh_at(frame, id);
        [LABELS.no, LABELS.yes].into_iter().for_each(|label| self.give_built_in(label, &[], result));
        Ok(result)
    }

    fn arithmetic(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        operands: &[ExprId],
        kind: Kind,
    ) -> Result<Var, Exhausted> {
        self.operands(frame, id, operands, Head::counting(Kind::Switch, kind.base_bit()))?;
        Ok(self.base(frame, id, kind))
    }

    fn operands(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        operands: &[ExprId],
        switch: Head,
    ) -> Result<(), Exhausted> {
        for &operand in operands {
            if matches!(frame.body[operand], Expr::Int(_))
                && switch.count & Kind::Int.base_bit() != 0
                && !self.options.is_tracing
            {
                continue;
            }
            let var = self.expr(frame, operand)?;
            self.at(frame, Part::Expr(id));
            self.solver.demand(var, switch, &[]);
        }
        Ok(())
    }

    fn concatenation(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        left: ExprId,
        right: ExprId,
    ) -> Result<Var, Exhausted> {
        let sides = [Slot::at(0, self.expr(frame, left)?), Slot::at(1, self.expr(frame, right)?)];
        if let (Some(linker), Expr::Extension(fields)) = (self.options.linker, &frame.body[right]) {
            // A field and the one that it overrides are the same field, even if nothing selects the old one.
            for field in fields.iter().filter(|field| linker.cares_about(frame.body[field.label])) {
                let ((name, occurrence), unused) = (self.label(frame, field.label), self.solver.fresh());
                self.solver.demand(
                    sides[0].to,
                    Head::labelled(Kind::Select, name, occurrence),
                    &[Slot::at(1, unused)],
                );
            }
        }
        self.at(frame, Part::Expr(id));
        Ok(self.solver.holding(Head::new(Kind::Cat), &sides))
    }

    /// The arguments of each call in a run of steps, and then the binds that are left open.
    fn calls(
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
        for (kind, mut slots) in self.calls(frame, steps)? {
            let result = self.fresh_at(frame, id);
            slots.push(Slot::at(1, result));
            self.solver.demand(callee, Head::new(kind), &slots);
            callee = result;
        }
        Ok(callee)
    }

    fn variant(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        label: LabelId,
        steps: &[Step],
    ) -> Result<Var, Exhausted> {
        let (name, occurrence) = self.label(frame, label);
        let payloads = self.calls(frame, steps)?;
        let tag = Head { count: payloads.len() as u32, ..Head::labelled(Kind::Tag, name, occurrence) };
        let numbered = |(step, (_, slots)): (u32, (Kind, Vec<Slot>))| {
            slots.into_iter().map(move |slot| Slot { step, ..slot })
        };
        let slots: Vec<_> = (0..).zip(payloads).flat_map(numbered).collect();
        self.at(frame, Part::Expr(id));
        Ok(self.solver.holding(tag, &slots))
    }

    fn record(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        kind: Kind,
        fields: &[Field],
    ) -> Result<Var, Exhausted> {
        let body = frame.body;
        let guess =
            if fields.iter().any(|it| it.parameters > 0) { Evidence::Siblings } else { Evidence::Lambdas };
        let inside = |&id: &ExprId| if let Expr::Lambda { body, .. } = body[id] { Some(body) } else { None };
        let mut slots = Vec::with_capacity(fields.len());
        for field in fields {
            let arity = match field.parameters {
                0 => Arity::new(guess, std::iter::successors(Some(field.value), inside).count() - 1),
                stated => Arity::new(Evidence::Stated, stated as usize),
            };
            let (name, occurrence) = self.label(frame, field.label);
            slots.push(Slot { arity, ..Slot::named(0, name, self.expr(frame, field.value)?, occurrence) });
        }
        sort_slots(&mut slots);
        self.at(frame, Part::Expr(id));
        Ok(self.solver.holding(Head::new(kind), &slots))
    }

    fn list(&mut self, frame: &mut Frame<'a, '_>, id: ExprId, elements: &[ExprId]) -> Result<Var, Exhausted> {
        let vars =
            elements.iter().map(|&element| self.expr(frame, element)).collect::<Result<Vec<_>, _>>()?;
        let (distinct, alike) = vars.split_at(if vars.len() > DISTINCT_ELEMENTS { 1 } else { vars.len() });
        let mut tail = self.fresh_at(frame, id);
        self.give_built_in(LABELS.nil, &[], tail);
        if !alike.is_empty() {
            let site = std::mem::replace(&mut self.solver.site, NONE);
            let element = self.solver.fresh();
            self.solver.site = site;
            alike.iter().for_each(|&var| self.solver.flow(var, element));
            self.give_built_in(LABELS.cons, &[Slot::at(0, element), Slot::at(1, tail)], tail);
        }
        for &element in distinct.iter().rev() {
            let list = self.solver.fresh();
            self.give_built_in(LABELS.cons, &[Slot::at(0, element), Slot::at(1, tail)], list);
            tail = list;
        }
        Ok(tail)
    }

    fn select(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        record: ExprId,
        label: LabelId,
    ) -> Result<Var, Exhausted> {
        let (record, result) = (self.expr(frame, record)?, self.fresh_at(frame, id));
        let (name, occurrence) = self.label(frame, label);
        self.solver.demand(record, Head::labelled(Kind::Select, name, occurrence), &[Slot::at(1, result)]);
        Ok(result)
    }

    /// A selection that needs no constraint: a member of an import, or a field of a large known record.
    fn shortcut(&mut self, frame: &Frame<'_, '_>, id: ExprId) -> Result<Option<Var>, Exhausted> {
        let Expr::Select { record, label } = frame.body[id] else { return Ok(None) };
        let Expr::Global(reference) = frame.body[record] else { return Ok(None) };
        let item = match self.world.target(frame.item, reference) {
            Target::Member(item) => return self.reference(frame, id, item).map(Some),
            Target::Whole(item) if frame.group.binary_search_by_key(&item, |it| it.0).is_err() => item,
            _ => return Ok(None),
        };
        if self.options.is_inspecting
            || self.options.linker.is_some()
            || self.is_inlined(frame.path_through(record))
        {
            return Ok(None);
        }
        let scheme = self.world.scheme(item);
        let field = (scheme.size() > LARGE_SCHEME).then(|| scheme.field(scheme.roots[0], frame.body[label]));
        let Some(field) = field.flatten() else { return Ok(None) };
        self.instantiate(frame, record, Some(item), &scheme.part(&[field])).map(Some)
    }
}

fn likely_base(operand: &Expr) -> Mark {
    use Operator::*;
    match operand {
        Expr::String(_) | Expr::Binary { operator: Append, .. } => Mark::LikelyString,
        Expr::Int(_) | Expr::Negate(_) => Mark::LikelyInt,
        Expr::Binary { operator: Add | Subtract | Multiply | Divide | Remainder, .. } => Mark::LikelyInt,
        _ => Mark::None,
    }
}
