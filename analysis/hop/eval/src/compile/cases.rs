//! Compiles what branches: cases, `if`, `&&` and `||`. All of them are in tail position.

use hop_base::with_stack;
use hop_terms::{Expr, ExprId, Field, Operator};

use super::{
    Atom,
    block::BlockCompiler,
    delay::labelled,
    terms::{index, positional_parameters},
};
use crate::{
    code::{Address, Arm, Block, Instruction, Orders},
    value::{Label, Value},
};

/// What one side of a branch gives.
#[derive(Clone, Copy)]
enum Outcome {
    Term(ExprId),
    Boolean(bool),
}

/// The outcomes of `_ && right` or `_ || right`, for true and for false.
fn connective_outcomes(operator: Operator, right: ExprId) -> [Outcome; 2] {
    match operator {
        Operator::And => [Outcome::Term(right), Outcome::Boolean(false)],
        _ => [Outcome::Boolean(true), Outcome::Term(right)],
    }
}

impl BlockCompiler<'_, '_> {
    pub(super) fn conditional(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) {
        self.choose(condition, [then, otherwise].map(Outcome::Term));
    }

    pub(super) fn tail_connective(&mut self, operator: Operator, left: ExprId, right: ExprId) {
        self.choose(left, connective_outcomes(operator, right));
    }

    /// As [`tail_connective`](Self::tail_connective), with the left operand at hand.
    pub(super) fn connective(&mut self, operator: Operator, left: Atom, right: ExprId) {
        let [yes, no] = connective_outcomes(operator, right);
        self.case(right, left, vec![(Label::FALSE, no), (Label::TRUE, yes)]);
    }

    pub(super) fn record_case(&mut self, term: ExprId, fields: &[Field], subject: ExprId) {
        let subject = self.evaluate(subject);
        let arms = self.distinct(labelled(fields)).into_iter();
        self.case(term, subject, arms.map(|(label, value)| (label, Outcome::Term(value))).collect());
    }

    fn choose(&mut self, condition: ExprId, [yes, no]: [Outcome; 2]) {
        if !self.is_test[index(condition)] {
            let subject = self.evaluate(condition);
            return self.case(condition, subject, vec![(Label::FALSE, no), (Label::TRUE, yes)]);
        }
        let mut jumps = Vec::new();
        self.jump_if(condition, false, &mut jumps);
        let top = self.top;
        self.outcome(condition, yes);
        self.top = top;
        self.land(jumps);
        self.outcome(condition, no);
    }

    /// Emits branches that are taken if a test comes out as `when`, and lists them in `jumps`.
    fn jump_if(&mut self, test: ExprId, when: bool, jumps: &mut Vec<usize>) {
        let Expr::Binary { operator, left, right } = self.body[test] else {
            unreachable!("a test is binary")
        };
        with_stack(|| match (operator, when) {
            (Operator::And, false) | (Operator::Or, true) => {
                self.jump_if(left, when, jumps);
                self.jump_if(right, when, jumps);
            }
            (Operator::And | Operator::Or, _) => {
                let mut past = Vec::new();
                self.jump_if(left, !when, &mut past);
                self.jump_if(right, when, jumps);
                self.land(past);
            }
            _ => {
                let (left, right) = self.both(operator, left, right);
                let orders = Orders::of(operator, when);
                jumps.push(
                    self.emit(test, Instruction::Branch { operator, when, orders, left, right, target: 0 }),
                );
            }
        });
    }

    /// Aims branches at the next instruction.
    fn land(&mut self, jumps: Vec<usize>) {
        let instructions = &mut self.compiler.code.instructions;
        let here = instructions.len() as Address;
        for jump in jumps {
            if let Instruction::Branch { target, .. } = &mut instructions[jump] {
                *target = here;
            }
        }
    }

    fn outcome(&mut self, choice: ExprId, outcome: Outcome) {
        match outcome {
            Outcome::Term(term) => self.tail(term),
            Outcome::Boolean(holds) => self.give(choice, Atom::Constant(Value::boolean(holds))),
        }
    }

    fn case(&mut self, term: ExprId, subject: Atom, mut outcomes: Vec<(Label, Outcome)>) {
        outcomes.sort_unstable_by_key(|&(label, _)| label);
        let (to, subject) = (self.top, self.compiler.operand(subject));
        let case = self.emit(term, Instruction::Case { to, subject, arms: Box::default() });
        let arm = |(label, mut outcome)| {
            let mut parameters = 0;
            if let Outcome::Term(value) = &mut outcome {
                parameters = positional_parameters(self.body, *value).0.len() as u32;
                *value = self.bind_parameters(*value, to);
            }
            let block = self.compiler.add_block(Block { captures: to, parameters, ..Block::default() });
            self.top = self.compiler.start_block(block);
            self.outcome(term, outcome);
            Arm { label, entry: self.compiler.code.blocks[block as usize].entry, parameters, block }
        };
        let arms = outcomes.into_iter().map(arm).collect();
        self.compiler.code.instructions[case] = Instruction::Case { to, subject, arms };
    }
}
