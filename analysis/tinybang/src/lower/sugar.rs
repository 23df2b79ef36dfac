//! Expands `if`, `and`, `!` and fields into functions and applications. Chains expand without recursion.

use hop_base::TextRange;
use hop_syntax_tinybang::{
    SyntaxKind, SyntaxNode, SyntaxToken,
    ast::{Arm, Chain},
};

use super::Lowering;
use crate::program::{Label, Meaning, Op, Pattern, Role, Var};

/// What becomes of the last field of `o.x.y`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LastField {
    /// If it is a cell, the value is what that holds.
    Read,
    /// The value is the cell itself.
    Assigned,
}

impl Lowering<'_> {
    /// `if c then a else b` is `(('True () -> a) & ('False () -> b)) c`.
    pub(super) fn conditional(&mut self, arms: &[Arm], otherwise: &SyntaxNode) -> Var {
        let last = otherwise.text_range();
        let mut consequents = Vec::new();
        for (index, arm) in arms.iter().enumerate() {
            consequents.push(self.consequent(&arm.branch, Role::If));
            let rest = arms.get(index + 1).map_or(last, |next| next.keyword.cover(last));
            self.open_branch(Label::FALSE, rest, Role::If);
        }
        let mut result = self.expression(otherwise);
        for (arm, consequent) in arms.iter().zip(consequents).rev() {
            let range = arm.keyword.cover(last);
            let alternative = self.close();
            let branches = self.emit(Op::Onion(consequent, alternative), range);
            let condition = self.expression(&arm.condition);
            result = self.emit(Op::Apply(branches, condition, Role::If), range);
        }
        result
    }

    /// `a and b` is `if a then b else 'False ()`.
    pub(super) fn conjunction(&mut self, chain: &Chain) -> Var {
        let mut tests = Vec::new();
        for operand in chain.rest.iter().rev() {
            let range = chain.first.text_range().cover(operand.text_range());
            let consequent = self.consequent(operand, Role::And);
            self.open_branch(Label::FALSE, TextRange::empty(range.end()), Role::And);
            let unit = self.emit(Op::Unit, range);
            self.emit(Op::Label(Label::FALSE, unit), range);
            let alternative = self.close();
            tests.push((self.emit(Op::Onion(consequent, alternative), range), range));
        }
        let first = self.expression(&chain.first);
        tests
            .into_iter()
            .rev()
            .fold(first, |left, (test, range)| self.emit(Op::Apply(test, left, Role::And), range))
    }

    fn consequent(&mut self, body: &SyntaxNode, role: Role) -> Var {
        self.open_branch(Label::TRUE, body.text_range(), role);
        self.expression(body);
        self.close()
    }

    fn open_branch(&mut self, label: Label, range: TextRange, role: Role) {
        self.open(range, role);
        let unit = self.emit(Op::Pattern(Pattern::Any), range);
        self.emit(Op::Pattern(Pattern::Label(label, unit)), range);
        self.start_body();
    }

    /// `!e` is `(ref v -> v) e`.
    pub(super) fn dereference(&mut self, operand: &SyntaxNode, range: TextRange) -> Var {
        let reader = self.cell_reader(range);
        let cell = self.expression(operand);
        self.emit(Op::Apply(reader, cell, Role::Read), range)
    }

    /// `o.x` is `((ref v -> v) & (v -> v)) (('x v -> v) o)`.
    pub(super) fn select(&mut self, object: &SyntaxNode, fields: &[SyntaxToken], last: LastField) -> Var {
        // A callee's clauses come before its argument's, so the functions are made from the outside in.
        let mut steps = Vec::new();
        for (index, field) in fields.iter().enumerate().rev() {
            let range = object.text_range().cover(field.text_range());
            if field.kind() != SyntaxKind::Name {
                steps.push((None, range));
                continue;
            }
            if last == LastField::Read || index + 1 < fields.len() {
                let through = self.cell_reader(range);
                let (plain, _) = self.projection(range, Role::Read, |_| None);
                steps.push((Some((self.emit(Op::Onion(through, plain), range), Role::Read)), range));
            }
            let label = self.label(field);
            let role = Role::Select(label);
            let (selector, pattern) = self.projection(range, role, |v| Some(Pattern::Label(label, v)));
            self.mention(field, pattern, Meaning::Demand(label));
            steps.push((Some((selector, role)), range));
        }
        let mut value = self.expression(object);
        for (step, range) in steps.into_iter().rev() {
            let op = step.map_or(Op::Missing, |(function, role)| Op::Apply(function, value, role));
            value = self.emit(op, range);
            self.program.expressions.push((range, value));
        }
        value
    }

    /// `ref v -> v`.
    fn cell_reader(&mut self, range: TextRange) -> Var {
        self.projection(range, Role::Read, |v| Some(Pattern::Ref(v))).0
    }

    /// The function `p -> v`, and `p`, which is `v` within whatever `wrap` puts around it.
    fn projection(
        &mut self,
        range: TextRange,
        role: Role,
        wrap: impl FnOnce(Var) -> Option<Pattern>,
    ) -> (Var, Var) {
        self.open(range, role);
        let v = self.emit(Op::Pattern(Pattern::Any), range);
        let pattern = wrap(v).map_or(v, |pattern| self.emit(Op::Pattern(pattern), range));
        self.start_body();
        self.copy(v, range);
        (self.close(), pattern)
    }
}
