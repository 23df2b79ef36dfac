//! The types of chains of operators.

use hop_base::TextRange;

use super::{Checker, mismatch::Subject};
use crate::{
    body::{ExprId, Link, Operator},
    builtins::BuiltinType,
    types::Ty,
};

impl Checker<'_, '_> {
    /// The types of an operator's left operand, right operand and result.
    fn signature(&mut self, operator: Operator, range: TextRange) -> [Ty; 3] {
        use Operator::*;
        let operand = match operator {
            Or | And => self.basic(BuiltinType::Bool, range),
            Concat => self.basic(BuiltinType::String, range),
            Assign | Equal | NotEqual | Append | Cons => self.fresh(range),
            _ => self.basic(BuiltinType::Int, range),
        };
        match operator {
            Assign => [self.applied(BuiltinType::Ref, operand, range), operand, operand],
            Append => [self.applied(BuiltinType::List, operand, range); 3],
            Cons => {
                let list = self.applied(BuiltinType::List, operand, range);
                [operand, list, list]
            }
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => {
                [operand, operand, self.basic(BuiltinType::Bool, range)]
            }
            _ => [operand; 3],
        }
    }

    pub(super) fn left_chain(&mut self, first: ExprId, links: &[Link]) -> Ty {
        let (mut so_far, mut range) = (None, self.body.range(first));
        for &Link { operator, range: at, operand } in links {
            let [left, right, result] = self.signature(operator, at);
            match so_far {
                Some(found) => self.unify(found, left, range, Subject::Operation),
                None => self.check(first, left),
            }
            self.check(operand, right);
            (so_far, range) = (Some(result), range.cover(self.body.range(operand)));
        }
        so_far.unwrap_or_else(|| self.infer(first))
    }

    pub(super) fn right_chain(
        &mut self,
        mut operand: ExprId,
        links: &[Link],
        whole: TextRange,
        mut expected: Ty,
    ) {
        for &Link { operator, range: at, operand: next } in links {
            let [left, right, result] = self.signature(operator, at);
            self.check(operand, left);
            let range = TextRange::new(self.body.range(operand).start(), whole.end());
            self.unify(result, expected, range, Subject::Operation);
            (operand, expected) = (next, right);
        }
        self.check(operand, expected);
    }
}
