//! Compiles patterns and cases into rules.

use hop_base::with_stack;

use super::{Compiler, Position, dynamic::Prefixed, functions::Variable, value_of};
use crate::{
    body::{Case, Pattern, PatternId, Quantified},
    eval::code::{Op, Rule, Test, add},
};

impl Compiler<'_> {
    /// Takes the top value apart, or raises `Match_failure`.
    pub(super) fn irrefutable(&mut self, pattern: PatternId) {
        if let Some(local) = self.body.variable_of(pattern) {
            return self.store(Variable::Local(local));
        }
        let rule = self.rule(&[], pattern);
        self.emit_at(Op::Match { rule, otherwise: 1 }, self.body.pattern_range(pattern));
        self.emit(Op::Jump(1));
        self.emit_at(Op::NoMatch, self.body.pattern_range(pattern));
    }

    /// Matches the top value, and runs `failure` if no case takes it.
    pub(super) fn cases(&mut self, cases: &[Case], failure: Op, position: Position) {
        let mut exits = Vec::new();
        for case in cases {
            self.reusing_slots(|this| {
                let rule = this.rule(&case.prefix, case.pattern);
                let next = this.jump(Op::Match { rule, otherwise: 0 });
                this.expr(case.body, position);
                exits.push(this.jump(Op::Jump(0)));
                this.land(next);
            });
        }
        self.emit(failure);
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    fn rule(&mut self, prefix: &[Quantified], pattern: PatternId) -> u32 {
        let (test, mut types_slot) = (self.test(pattern), 0);
        if !prefix.is_empty() {
            types_slot = self.slot(Variable::Types(pattern));
            self.prefixed
                .insert(pattern, Prefixed { rule: self.program.rules.len(), depth: self.frame.depth });
        }
        let prefix = prefix.iter().map(|variable| variable.is_universal).collect();
        add(&mut self.program.rules, Rule { test, prefix, types_slot, is_captured: false })
    }

    fn tests(&mut self, patterns: &[PatternId]) -> Vec<Test> {
        patterns.iter().map(|pattern| self.test(*pattern)).collect()
    }

    fn test(&mut self, pattern: PatternId) -> Test {
        let body = self.body;
        with_stack(|| match &body[pattern] {
            Pattern::Wildcard => Test::Any,
            Pattern::Broken(_) => Test::Wrong,
            Pattern::Bind(local) => Test::Bind(self.slot(Variable::Local(*local))),
            Pattern::Constant(constant) => Test::Equal(value_of(constant)),
            Pattern::Construct { constructor, argument, .. } => {
                Test::Tag(self.tag(*constructor), argument.map(|argument| Box::new(self.test(argument))))
            }
            Pattern::Annotated(inner, _) => self.test(*inner),
            Pattern::Tuple(items) => Test::Tuple(self.tests(items)),
            Pattern::List(items, tail) => {
                Test::List(self.tests(items), tail.map(|tail| Box::new(self.test(tail))))
            }
            Pattern::Record(fields) => {
                Test::Record(fields.iter().map(|(label, inner)| (label.name, self.test(*inner))).collect())
            }
            Pattern::Dynamic { pattern, written, own } => Test::Dynamic {
                scheme: body[*written].scheme.clone(),
                own: own.len(),
                inner: Box::new(self.test(*pattern)),
            },
        })
    }
}
