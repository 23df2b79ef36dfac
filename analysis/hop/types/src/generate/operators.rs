//! The constraints of operators and conditions.

use hop_base::Exhausted;
use hop_terms::{Expr, ExprId, Operator};

use super::{Frame, Generator, data::LABELS};
use crate::{
    Part,
    head::{Head, Kind, Mark, Slot, Var},
};

impl<'a> Generator<'a, '_> {
    pub(super) fn condition(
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

    pub(super) fn binary(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        operator: Operator,
        left: ExprId,
        right: ExprId,
    ) -> Result<Var, Exhausted> {
        use Operator::*;
        let mut operands = Head::switch_on(Kind::Int);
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

    pub(super) fn arithmetic(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        operands: &[ExprId],
        kind: Kind,
    ) -> Result<Var, Exhausted> {
        self.operands(frame, id, operands, Head::switch_on(kind))?;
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
            // A literal that plainly fits needs no constraint.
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
