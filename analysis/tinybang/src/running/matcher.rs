//! Matches values against patterns (Fig. 3.3 and 3.4 of the paper).

use hop_base::{language::Interrupt, with_stack};

use super::value::{Object, Value};
use crate::program::{FunctionId, Op, Pattern, Program, Var};

pub(super) struct Matcher<'a> {
    pub program: &'a Program,
    /// A value for each clause of the pattern that is being tried.
    pub bindings: &'a mut Vec<Value>,
    /// Once it is raised, nothing deep matches.
    pub interrupt: &'a Interrupt,
}

impl Matcher<'_> {
    /// The leftmost closure whose pattern matches.
    pub(super) fn dispatch(mut self, callee: &Value, argument: &Value) -> Option<(FunctionId, Value)> {
        callee.parts().find_map(|part| {
            let Object::Closure(id, _) = part.object()? else { return None };
            let function = &self.program.functions[*id];
            self.bindings.resize(function.body_start, Value::Unit);
            self.matches(function.pattern(), argument).then(|| (*id, part.clone()))
        })
    }

    fn matches(&mut self, pattern: Var, value: &Value) -> bool {
        let program = self.program;
        program.conjuncts(pattern).all(|(var, conjunct)| match conjunct {
            Pattern::Int => value.int().is_some(),
            Pattern::Ref(name) => value.cell().is_some_and(|cell| self.bind(name, &cell.borrow())),
            Pattern::Label(wanted, inner) => value.parts().any(|part| match part.object() {
                Some(Object::Label(label, payload)) if *label == wanted => match program.op(inner) {
                    Op::Pattern(Pattern::Any) => self.bind(inner, payload),
                    _ => !self.interrupt.is_raised() && with_stack(|| self.matches(inner, payload)),
                },
                _ => false,
            }),
            Pattern::Any | Pattern::Both(..) => self.bind(var, value),
        })
    }

    fn bind(&mut self, name: Var, value: &Value) -> bool {
        self.bindings[self.program.slot(name)] = value.clone();
        true
    }
}
