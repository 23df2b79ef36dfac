//! Compiles terms whose values may never be needed: arguments, fields, payloads and local definitions.

use hop_base::{Name, with_stack};
use hop_terms::{Expr, ExprId, Field, LabelId, LevelId, LevelKind, Operator, Step};
use rustc_hash::FxHashSet;

use super::{
    Atom,
    block::{BlockCompiler, Job},
    terms::mentioned,
};
use crate::{
    code::{Action, Instruction, Mode},
    heap::Kind,
    value::{Label, Value},
};

/// Terms deeper than this are not worked out ahead of need.
const SPECULATION_DEPTH: u32 = 4;

impl BlockCompiler<'_, '_> {
    /// Gives the term's value or a thunk for it, with code that cannot fail or take long.
    ///
    /// Arithmetic and selections need no thunk if their operands turn out to be evaluated.
    pub(super) fn delay(&mut self, term: ExprId, name: Option<Name>) -> Atom {
        if let Some(value) = self.construct(term) {
            return value;
        }
        if self.is_cheap(term, SPECULATION_DEPTH) {
            self.speculate(term, Mode::InsteadOfThunk);
            // The thunk goes to the same slot.
            self.top -= 1;
        }
        self.closure(term, Job::Term, name)
    }

    fn is_cheap(&self, term: ExprId, depth: u32) -> bool {
        let is_cheap = |operand| self.is_atom(operand) || (depth > 1 && self.is_cheap(operand, depth - 1));
        match self.body[term] {
            Expr::Binary { operator: Operator::And | Operator::Or | Operator::Concatenate, .. } => false,
            Expr::Binary { left, right, .. } => is_cheap(left) && is_cheap(right),
            Expr::Negate(operand) | Expr::Select { record: operand, .. } => is_cheap(operand),
            _ => false,
        }
    }

    fn speculate(&mut self, term: ExprId, mode: Mode) -> Atom {
        let operand = |this: &mut Self, term| {
            let atom = this.atom(term).unwrap_or_else(|| this.speculate(term, Mode::Speculative));
            this.compiler.operand(atom)
        };
        let (operator, left, right) = match self.body[term] {
            Expr::Select { record, label } => {
                let record = operand(self, record);
                return self.select(term, record, label, mode);
            }
            Expr::Binary { operator, left, right } => (operator, operand(self, left), operand(self, right)),
            Expr::Negate(right) => (Operator::Subtract, self.zero(), operand(self, right)),
            _ => unreachable!("the term is cheap"),
        };
        self.operate(term, operator, left, right, mode)
    }

    /// Gives the value of a term that takes no evaluation: a name, a literal, a function or data.
    pub(super) fn construct(&mut self, term: ExprId) -> Option<Atom> {
        self.atom(term).or_else(|| with_stack(|| self.construct_object(term)))
    }

    fn construct_object(&mut self, term: ExprId) -> Option<Atom> {
        let body = self.body;
        Some(match body[term] {
            Expr::Lambda { level, .. } if body[level].kind == LevelKind::Plain => {
                self.closure(term, Job::Function, None)
            }
            Expr::Lambda { level, body: inner } => self.closure(term, Job::Named { level, inner }, None),
            Expr::Quote { level, body: inner } => self.closure(term, Job::Quote { level, inner }, None),
            Expr::Record(ref fields) => self.record(term, Kind::RECORD, labelled(fields)),
            Expr::Extension(ref fields) => self.record(term, Kind::EXTENSION, labelled(fields)),
            Expr::Variant { label, ref steps } => self.variant(term, label, steps),
            Expr::List(ref elements) => {
                let nil = Atom::Constant(Value::tag(Label::NIL));
                elements.iter().rfold(nil, |rest, &element| {
                    let element = self.delay(element, None);
                    self.object(term, Kind::VARIANT, Label::CONS.0, &[element, rest])
                })
            }
            Expr::Binary { operator: Operator::Concatenate, left, right } => {
                let [left, right] = [left, right].map(|side| {
                    let side = self.delay(side, None);
                    self.compiler.operand(side)
                });
                self.produce(term, |to| Instruction::Concatenate { to, left, right })
            }
            _ => return None,
        })
    }

    fn variant(&mut self, term: ExprId, label: LabelId, steps: &[Step]) -> Atom {
        let (label, steps) = (self.label(label), self.delay_steps(term, steps));
        if steps.is_empty() {
            Atom::Constant(Value::tag(label))
        } else if steps.iter().all(|&(action, _)| action == Action::Apply) {
            self.object(term, Kind::VARIANT, label.0, &steps.iter().map(|step| step.1).collect::<Vec<_>>())
        } else {
            let parts = steps
                .iter()
                .flat_map(|&(action, value)| [Atom::Constant(Value::small(action as i64)), value]);
            self.object(term, Kind::MESSAGE, label.0, &parts.collect::<Vec<_>>())
        }
    }

    /// Each run of binds becomes one step.
    pub(super) fn delay_steps(&mut self, term: ExprId, steps: &[Step]) -> Vec<(Action, Atom)> {
        let (mut delayed, mut binds) = (Vec::new(), Vec::new());
        for (index, &step) in steps.iter().enumerate() {
            match step {
                Step::Apply(argument) => delayed.push((Action::Apply, self.delay(argument, None))),
                Step::Close => {
                    delayed.push((Action::Close, self.record(term, Kind::EXTENSION, binds.drain(..))))
                }
                Step::Bind { label, value } => {
                    binds.push((label, value));
                    if matches!(steps.get(index + 1), None | Some(Step::Apply(_))) {
                        delayed.push((Action::Bind, self.record(term, Kind::EXTENSION, binds.drain(..))));
                    }
                }
            }
        }
        delayed
    }

    fn record(&mut self, term: ExprId, kind: Kind, fields: impl Iterator<Item = (LabelId, ExprId)>) -> Atom {
        let (mut labels, mut values) = (Vec::new(), Vec::new());
        for (label, value) in self.distinct(fields) {
            labels.push(label);
            values.push(self.delay(value, Some(self.compiler.code.labels.name(label))));
        }
        let shape = self.compiler.heap.shape(&labels);
        if let Some(values) = constants(&values) {
            return Atom::Constant(self.compiler.heap.record(kind, shape, values.into_iter()));
        }
        let fields = self.compiler.operands(&values);
        self.produce(term, |to| Instruction::Record { kind, to, shape, fields })
    }

    /// Of two fields with one label, the first wins.
    pub(super) fn distinct(
        &mut self,
        fields: impl Iterator<Item = (LabelId, ExprId)>,
    ) -> Vec<(Label, ExprId)> {
        let mut seen = FxHashSet::default();
        fields.map(|(label, value)| (self.label(label), value)).filter(|field| seen.insert(field.0)).collect()
    }

    /// An object that never changes, which is made once and for all if its parts are constants.
    pub(super) fn object(&mut self, term: ExprId, kind: Kind, info: u32, parts: &[Atom]) -> Atom {
        match constants(parts) {
            Some(parts) => Atom::Constant(self.compiler.heap.allocate(kind, info, &parts)),
            None => self.fresh_object(term, kind, info, parts),
        }
    }

    pub(super) fn fresh_object(&mut self, term: ExprId, kind: Kind, info: u32, parts: &[Atom]) -> Atom {
        let parts = self.compiler.operands(parts);
        self.produce(term, |to| Instruction::Object { kind, to, info, parts })
    }

    /// Brings the definitions of a `let` into scope. A black hole stands in for one that is used before it is made.
    pub(super) fn define(&mut self, level: LevelId) {
        let body = self.body;
        for &binder in body[level].binders.iter().filter(|&&binder| body[binder].is_used) {
            let Some(term) = body[binder].value else { continue };
            for early in mentioned(body, term, |other| body[other].level == level) {
                if !self.scope.contains_key(&early) {
                    let reserved =
                        self.fresh_object(term, Kind::BLACK_HOLE, 0, &[Atom::Constant(Value::ABSENT)]);
                    self.scope.insert(early, reserved);
                }
            }
            let name = Some(body[binder].name);
            let Some(&reserved) = self.scope.get(&binder) else {
                let value = self.delay(term, name);
                self.scope.insert(binder, value);
                continue;
            };
            // A name or a selection could give the black hole itself, and a circular `<<` needs a name.
            let value = match body[term] {
                Expr::Lambda { .. } | Expr::Record(_) | Expr::Variant { .. } => self.delay(term, name),
                _ => self.closure(term, Job::Term, name),
            };
            self.scope.insert(binder, value);
            let [reserved, value] = [reserved, value].map(|atom| self.compiler.operand(atom));
            self.emit(term, Instruction::Fill { reserved, value });
        }
    }
}

pub(super) fn labelled(fields: &[Field]) -> impl Iterator<Item = (LabelId, ExprId)> {
    fields.iter().map(|field| (field.label, field.value))
}

fn constants(atoms: &[Atom]) -> Option<Vec<Value>> {
    atoms.iter().map(|atom| if let Atom::Constant(value) = atom { Some(*value) } else { None }).collect()
}
