//! The constraints of records, variants, lists and selections.

use std::sync::LazyLock;

use hop_base::{Exhausted, Name};
use hop_terms::{Expr, ExprId, Field, LabelId, Step};

use super::{Frame, Generator};
use crate::{
    Part, Target,
    head::{Arity, Evidence, Head, Kind, Slot, Var, sort_slots},
};

/// Later elements of a list literal share one type, or the type would be as deep as the list is long.
const DISTINCT_ELEMENTS: usize = 32;

pub(super) struct Labels {
    pub(super) yes: Name,
    pub(super) no: Name,
    nil: Name,
    cons: Name,
}

pub(super) static LABELS: LazyLock<Labels> = LazyLock::new(|| Labels {
    yes: Name::new("true"),
    no: Name::new("false"),
    nil: Name::new("nil"),
    cons: Name::new("cons"),
});

impl<'a> Generator<'a, '_> {
    pub(super) fn variant(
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
        let var = self.fresh_at(frame, id);
        let value = self.solver.variant(tag, &slots);
        self.solver.give(value, var);
        Ok(var)
    }

    pub(super) fn give_built_in(&mut self, label: Name, payloads: &[Slot], var: Var) {
        let (name, occurrence) = self.built_in(label);
        let tag = Head { count: payloads.len() as u32, ..Head::labelled(Kind::Tag, name, occurrence) };
        let value = self.solver.variant(tag, payloads);
        self.solver.give(value, var);
    }

    pub(super) fn record(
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

    pub(super) fn list(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        elements: &[ExprId],
    ) -> Result<Var, Exhausted> {
        let vars =
            elements.iter().map(|&element| self.expr(frame, element)).collect::<Result<Vec<_>, _>>()?;
        let (distinct, alike) = vars.split_at(if vars.len() > DISTINCT_ELEMENTS { 1 } else { vars.len() });
        let mut tail = self.fresh_at(frame, id);
        self.give_built_in(LABELS.nil, &[], tail);
        if !alike.is_empty() {
            let element = self.solver.fresh_unplaced();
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

    pub(super) fn select(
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
    pub(super) fn shortcut(&mut self, frame: &Frame<'_, '_>, id: ExprId) -> Result<Option<Var>, Exhausted> {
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
        let Some(field) = self.world.scheme(item).field(frame.body[label]) else { return Ok(None) };
        self.instantiate(frame, record, Some(item), &field).map(Some)
    }
}
