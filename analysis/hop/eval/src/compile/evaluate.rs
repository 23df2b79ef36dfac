//! Compiles terms whose values are needed now: operators, selections and calls.

use hop_base::with_stack;
use hop_terms::{Expr, ExprId, LabelId, Operator, Step};

use super::{
    Atom,
    block::{BlockCompiler, Job},
    is_seq,
    terms::{as_case, gives_constant, index},
};
use crate::{
    code::{Action, Block, BlockId, Destination, Gap, Instruction, Mode, Operand, Operation},
    heap::{Kind, Selector},
    value::Value,
};

impl BlockCompiler<'_, '_> {
    /// Compiles a term whose value is the block's.
    pub(super) fn tail(&mut self, term: ExprId) {
        with_stack(|| {
            let body = self.body;
            if let Some(atom) = self.construct(term) {
                return self.give(term, atom);
            }
            if let Some((fields, subject)) = as_case(body, term) {
                return self.record_case(term, fields, subject);
            }
            match body[term] {
                Expr::Hole(_) => _ = self.emit(term, Instruction::Fail(Gap::Hole)),
                Expr::Missing | Expr::Global(_) | Expr::Local(_) => {
                    _ = self.emit(term, Instruction::Fail(Gap::Broken))
                }
                Expr::Let { level, body } => {
                    self.define(level);
                    self.tail(body);
                }
                Expr::If { condition, then, otherwise } => self.conditional(condition, then, otherwise),
                Expr::Binary { operator: operator @ (Operator::And | Operator::Or), left, right } => {
                    self.tail_connective(operator, left, right);
                }
                Expr::Select { record, label } => {
                    // The record may be a function, and then this is a tail call.
                    let (record, tag) = (self.evaluate(record), Value::tag(self.label(label)));
                    self.tail_apply(term, record, &[(Action::Apply, Atom::Constant(tag))]);
                }
                Expr::Steps { head, ref steps } => match self.sequence(head, steps) {
                    Some(second) => self.tail(second),
                    None => self.tail_call(term, head, steps),
                },
                _ => {
                    let result = self.evaluate(term);
                    self.give(term, result);
                }
            }
        });
    }

    pub(super) fn give(&mut self, term: ExprId, result: Atom) {
        let result = self.compiler.operand(result);
        self.emit(term, Instruction::Return(result));
    }

    /// Compiles a term whose value the next instruction needs. The last step, if it is only to evaluate a name
    /// or a field, is left to that instruction.
    pub(super) fn evaluate(&mut self, term: ExprId) -> Atom {
        if let Some(atom) = self.construct(term) {
            return atom;
        }
        let body = self.body;
        with_stack(|| match body[term] {
            Expr::Let { level, body } => {
                self.define(level);
                self.evaluate(body)
            }
            // A chain nests on the left. Going on from there keeps its blocks from nesting too.
            Expr::Binary { operator: operator @ (Operator::And | Operator::Or), left, right }
                if !self.is_test[index(left)] =>
            {
                let left = self.evaluate(left);
                let (block, mut arguments) = self.nest(right, Job::Connective(operator), None);
                arguments.push(left);
                self.call_block(term, block, &arguments)
            }
            Expr::Binary { operator, left, right } if !matches!(operator, Operator::And | Operator::Or) => {
                let (left, right) = self.both(operator, left, right);
                self.operate(term, operator, left, right, Mode::Needed)
            }
            Expr::Negate(operand) => {
                let (left, right) = (self.zero(), self.evaluate_operand(operand));
                self.operate(term, Operator::Subtract, left, right, Mode::Needed)
            }
            Expr::Select { record, label } => {
                let record = self.evaluate_operand(record);
                self.select(term, record, label, Mode::Needed)
            }
            Expr::Steps { head, ref steps } if as_case(body, term).is_none() => {
                match self.sequence(head, steps) {
                    Some(second) => self.evaluate(second),
                    None => self.call(term, head, steps),
                }
            }
            // Whatever branches or fails becomes a block of its own, where it is in tail position.
            _ => {
                let (block, captures) = self.nest(term, Job::Term, None);
                self.call_block(term, block, &captures)
            }
        })
    }

    fn evaluate_operand(&mut self, term: ExprId) -> Operand {
        let atom = self.evaluate(term);
        self.compiler.operand(atom)
    }

    /// The operands of an operator, evaluated from left to right.
    pub(super) fn both(&mut self, operator: Operator, left: ExprId, right: ExprId) -> (Operand, Operand) {
        let operand = self.evaluate_operand(left);
        if !self.is_atom(right) && !gives_constant(&self.body[left]) {
            self.emit(left, Instruction::LeftOperand(operator, operand));
        }
        (operand, self.evaluate_operand(right))
    }

    pub(super) fn operate(
        &mut self,
        term: ExprId,
        operator: Operator,
        left: Operand,
        right: Operand,
        mode: Mode,
    ) -> Atom {
        self.produce(term, |slot| {
            Operation { operator, left, right, destination: Destination { slot, mode } }.into()
        })
    }

    pub(super) fn select(&mut self, term: ExprId, record: Operand, label: LabelId, mode: Mode) -> Atom {
        let selector = Box::new(Selector::new(self.label(label)));
        self.produce(term, |slot| Instruction::Select {
            record,
            selector,
            destination: Destination { slot, mode },
        })
    }

    pub(super) fn zero(&mut self) -> Operand {
        self.compiler.operand(Atom::Constant(Value::small(0)))
    }

    /// If the call is `seq first second`, evaluates `first` and gives `second`.
    fn sequence(&mut self, head: ExprId, steps: &[Step]) -> Option<ExprId> {
        let &[Step::Apply(first), Step::Apply(second)] = steps else { return None };
        is_seq(&self.compiler.program.globals[self.definition(head)?]).then(|| {
            let operand = self.evaluate_operand(first);
            self.emit(first, Instruction::Force(operand));
            second
        })
    }

    fn call(&mut self, term: ExprId, head: ExprId, steps: &[Step]) -> Atom {
        let function = self.evaluate(head);
        let steps = self.delay_steps(term, steps);
        if let Some((block, arguments)) = self.direct(function, &steps) {
            return self.call_block(term, block, &arguments);
        }
        let (function, steps) = (self.compiler.operand(function), self.compiler.steps(&steps));
        self.produce(term, |to| Instruction::Apply { to, function, steps })
    }

    fn call_block(&mut self, term: ExprId, block: BlockId, arguments: &[Atom]) -> Atom {
        let arguments = self.compiler.operands(arguments);
        self.produce(term, |to| Instruction::Call { to, block, arguments })
    }

    fn tail_call(&mut self, term: ExprId, head: ExprId, steps: &[Step]) {
        let function = self.evaluate(head);
        let steps = self.delay_steps(term, steps);
        if !self.is_library && self.definition(head).is_some_and(self.compiler.is_library) {
            self.emit(term, Instruction::Leave);
        }
        self.tail_apply(term, function, &steps);
    }

    pub(super) fn tail_apply(&mut self, term: ExprId, function: Atom, steps: &[(Action, Atom)]) {
        let instruction = match self.direct(function, steps) {
            Some((block, arguments)) => {
                let is_overwritten = |(atom, place)| matches!(atom, &Atom::Slot(slot) if slot < place);
                let staging = if arguments.iter().zip(0..).any(is_overwritten) { self.top } else { 0 };
                Instruction::TailCall { staging, block, arguments: self.compiler.operands(&arguments) }
            }
            None => {
                let function = self.compiler.operand(function);
                Instruction::TailApply { function, steps: self.compiler.steps(steps) }
            }
        };
        self.emit(term, instruction);
    }

    /// The block and the arguments of a call that gives a known function just what it takes.
    fn direct(&self, function: Atom, steps: &[(Action, Atom)]) -> Option<(BlockId, Vec<Atom>)> {
        let Atom::Constant(function) = function else { return None };
        let header = self.compiler.heap.header(function);
        // A definition that an earlier run has evaluated may be a closure, whose captures a direct call would lose.
        let takes_steps = |block: &Block| block.captures == 0 && block.parameters as usize == steps.len();
        let fits = header.kind() == Kind::FUNCTION
            && takes_steps(&self.compiler.code.blocks[header.info() as usize])
            && steps.iter().all(|step| step.0 == Action::Apply);
        fits.then(|| (header.info(), steps.iter().map(|step| step.1).collect()))
    }
}
