//! The operators on integers and strings.

use std::sync::Arc;

use hop_terms::Operator;

use super::Machine;
use crate::{
    code::{Address, Orders},
    failure::{Halt, Problem, Result},
    value::Value,
};

enum Outcome {
    Int(i64),
    Boolean(bool),
}

/// `None` for an overflow, a division by zero, and `++`.
#[inline(always)]
fn on_ints(operator: Operator, a: i64, b: i64) -> Option<Outcome> {
    Some(Outcome::Int(match operator {
        Operator::Add => a.checked_add(b)?,
        Operator::Subtract => a.checked_sub(b)?,
        Operator::Multiply => a.checked_mul(b)?,
        Operator::Divide => a.checked_div(b)?,
        Operator::Remainder if b != 0 => a.wrapping_rem(b),
        Operator::Remainder | Operator::Append => return None,
        comparison => return Some(Outcome::Boolean(Orders::of(comparison, true).include(a, b))),
    }))
}

/// The result, if it and both operands fit in a word.
#[inline(always)]
pub(super) fn on_small(operator: Operator, left: Value, right: Value) -> Option<Value> {
    if !(left.is_small() && right.is_small()) {
        return None;
    }
    // On the words themselves, less one tag, the processor's own overflow is that of 63 bits.
    let (a, b) = (left.0 as i64, right.0 as i64 - 1);
    let word = match operator {
        Operator::Add => a.checked_add(b)?,
        Operator::Subtract => a.checked_sub(b)?,
        Operator::Multiply => left.to_small().checked_mul(b)? | 1,
        _ => match on_ints(operator, left.to_small(), right.to_small())? {
            Outcome::Int(int) => int.checked_mul(2)? | 1,
            Outcome::Boolean(holds) => return Some(Value::boolean(holds)),
        },
    };
    Some(Value(word as u64))
}

impl Machine<'_> {
    /// The result, if both operands are evaluated and it takes constant time and does not fail.
    pub(super) fn try_to_operate(&mut self, operator: Operator, left: Value, right: Value) -> Option<Value> {
        let ((left, a), (right, b)) = (self.heap.resolve(left), self.heap.resolve(right));
        if operator == Operator::Append && a.kind().is_string() && b.kind().is_string() {
            return self.heap.append(left, right);
        }
        Some(match on_ints(operator, self.heap.as_int(left)?, self.heap.as_int(right)?)? {
            Outcome::Int(int) => self.heap.int(int),
            Outcome::Boolean(holds) => Value::boolean(holds),
        })
    }

    /// The operands are evaluated.
    pub(super) fn operate(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
        site: Address,
    ) -> Result<Value> {
        if let Some(result) = self.try_to_operate(operator, left, right) {
            return Ok(result);
        }
        let is_string = |value| self.heap.kind(value).is_string();
        let fits = |value| match operator {
            Operator::Append => is_string(value),
            Operator::Equal | Operator::NotEqual if is_string(value) => true,
            _ => self.heap.as_int(value).is_some(),
        };
        if let Some(misfit) = [left, right].into_iter().find(|&operand| !fits(operand)) {
            return Err(self.misfit(operator, misfit, site));
        }
        if let (Some(a), Some(b)) = (self.heap.as_int(left), self.heap.as_int(right)) {
            return Err(self.at(arithmetic_error(operator, a, b), site));
        }
        if operator == Operator::Append {
            let message = "string overflow: the result of `++` would be longer than 1 GiB";
            return Err(self.at(Problem::Overflow.because(message), site));
        }
        // What is left is `==` or `/=`, with a string on one side at least.
        let is_equal = is_string(left)
            && is_string(right)
            && self.heap.byte_length(left) == self.heap.byte_length(right)
            && self.text(left)? == self.text(right)?;
        Ok(Value::boolean(is_equal == (operator == Operator::Equal)))
    }

    #[cold]
    pub(super) fn misfit(&self, operator: Operator, operand: Value, site: Address) -> Box<Halt> {
        let takes = match operator {
            Operator::Append => "strings",
            Operator::Equal | Operator::NotEqual => "integers or strings",
            _ => "integers",
        };
        let (symbol, given) = (operator.symbol(), self.describe(operand));
        self.at(Problem::Stuck.because(format!("`{symbol}` takes {takes}, but it was given {given}")), site)
    }

    /// The text of an evaluated string.
    pub(crate) fn text(&mut self, string: Value) -> Result<Arc<str>> {
        self.spend_bytes(self.heap.byte_length(string))?;
        Ok(self.heap.text(string))
    }
}

fn arithmetic_error(operator: Operator, a: i64, b: i64) -> Box<Halt> {
    let sum = format!("`{a} {} {b}`", operator.symbol());
    match b {
        0 => Problem::DivisionByZero.because(format!("division by zero in {sum}")),
        _ => Problem::Overflow.because(format!("integer overflow: {sum} does not fit in 64 bits")),
    }
}
