//! The translation from HOP to λN: appendix B of Dami's paper, and the sugar that HOP adds to it.

use hop_base::with_stack;
use hop_terms::{
    Body, Expr, ExprId, Field, Global, LevelId, LevelKind, Name, Operator, ReferenceId, Step, Target,
};
use la_arena::ArenaMap;

use crate::term::{Builder, Constant, Label, Node, NodeId, Origin, Term, Variable, truth_label};

/// Translates a body. A reference without a `target` stays a bare name.
pub fn translate(body: &Body, target: &dyn Fn(ReferenceId) -> Option<Target>) -> Term {
    let mut out = Builder::default();
    let variables = body.levels.iter().map(|(id, level)| {
        let parameter = level.binders.first().filter(|_| level.kind == LevelKind::Plain);
        (id, out.variable(level.name.or(parameter.map(|&binder| body[binder].name))))
    });
    let variables = variables.collect();
    let mut translator = Translator { body, target, variables, out };
    let root = translator.expr(body.root);
    translator.out.finish(root)
}

/// Translates a part of a program, unless it is a built-in.
pub fn translate_global(global: &Global) -> Option<Term> {
    let target = |reference| Some(global.targets.get(reference).copied().unwrap_or(Target::Unknown));
    Some(translate(global.body.as_ref()?, &target))
}

struct Translator<'a> {
    body: &'a Body,
    target: &'a dyn Fn(ReferenceId) -> Option<Target>,
    variables: ArenaMap<LevelId, Variable>,
    out: Builder,
}

impl Translator<'_> {
    fn expr(&mut self, id: ExprId) -> NodeId {
        with_stack(|| self.expr_on_this_stack(id))
    }

    fn expr_on_this_stack(&mut self, id: ExprId) -> NodeId {
        let source = self.body;
        match &source[id] {
            Expr::Missing => self.out.add(Node::Error),
            Expr::Hole(_) => self.out.add(Node::Hole),
            Expr::Int(value) => self.out.add(Node::Constant(Constant::Int(*value))),
            Expr::Float(bits) => self.out.add(Node::Constant(Constant::Float(*bits))),
            Expr::String(text) => self.out.add(Node::Constant(Constant::String(text.clone()))),
            &Expr::Local(binder) => {
                let binder = source[binder];
                let is_plain = source[binder.level].kind == LevelKind::Plain;
                let label = if is_plain { Label::Invisible } else { Label::Named(binder.name) };
                self.out.add(Node::Variable(self.variables[binder.level], label))
            }
            &Expr::Global(reference) => self.out.add(match (self.target)(reference) {
                None => Node::Global { name: source[reference].name, id: None },
                Some(Target::Global(id)) => Node::Global { name: source[reference].name, id: Some(id) },
                Some(Target::Member(_) | Target::Unknown) => Node::Error,
            }),
            &Expr::Lambda { level, body } => self.lambda(level, body),
            &Expr::Quote { level, body } => {
                self.around(Origin::Function, Label::Invisible, |this, memory| {
                    let quoted = this.lambda(level, body);
                    this.out.apply(memory, quoted)
                })
            }
            &Expr::Let { level, body } => {
                let binders = source[level].binders.iter().map(|&binder| source[binder]);
                let definitions =
                    binders.filter_map(|b| Some((Label::Named(b.name), self.expr(b.value?)))).collect();
                let body = self.expr(body);
                self.out.add(Node::Let { variable: self.variables[level], definitions, body })
            }
            &Expr::If { condition, then, otherwise } => {
                let branches = [self.expr(then), self.expr(otherwise)];
                self.conditional(condition, branches)
            }
            &Expr::Binary { operator, left, right } => self.binary(operator, left, right),
            &Expr::Negate(operand) => {
                let (left, right) = (self.out.add(Node::Constant(Constant::Int(0))), self.expr(operand));
                self.out.add(Node::Operation { operator: Operator::Subtract, left, right })
            }
            Expr::Steps { head, steps } => {
                let head = self.expr(*head);
                self.steps(head, steps)
            }
            Expr::Record(fields) => self.around(Origin::Record, Label::Invisible, |this, selector| {
                let bound = this.fields(selector, fields);
                this.out.add(Node::Close(bound))
            }),
            Expr::Extension(fields) => self
                .around(Origin::Extension, Label::Invisible, |this, selector| this.fields(selector, fields)),
            Expr::Variant { label, steps } => {
                self.variant(source[*label], |this, case| this.steps(case, steps))
            }
            Expr::List(elements) => {
                let (nil, cons) = (self.out.tag(Name::new("nil")), Name::new("cons"));
                elements.iter().rfold(nil, |tail, &head| {
                    self.variant(cons, |this, case| {
                        let with_head = this.steps(case, &[Step::Apply(head)]);
                        this.out.apply(with_head, tail)
                    })
                })
            }
            &Expr::Select { record, label } => self.select(record, source[label]),
        }
    }

    fn lambda(&mut self, level: LevelId, body: ExprId) -> NodeId {
        let body = self.expr(body);
        self.out.add(Node::Lambda { variable: self.variables[level], body, origin: Origin::Function })
    }

    /// `λx. …` for a new `x`, where `body` builds on `x_label`.
    fn around(
        &mut self,
        origin: Origin,
        label: Label,
        body: impl FnOnce(&mut Self, NodeId) -> NodeId,
    ) -> NodeId {
        let variable = self.out.variable(None);
        let head = self.out.add(Node::Variable(variable, label));
        let body = body(self, head);
        self.out.add(Node::Lambda { variable, body, origin })
    }

    fn variant(&mut self, label: Name, deliver: impl FnOnce(&mut Self, NodeId) -> NodeId) -> NodeId {
        self.around(Origin::Variant(label), Label::Named(label), deliver)
    }

    fn bind(&mut self, function: NodeId, label: Name, value: NodeId) -> NodeId {
        self.out.add(Node::Bind { function, label: Label::Named(label), value })
    }

    fn steps(&mut self, head: NodeId, steps: &[Step]) -> NodeId {
        steps.iter().fold(head, |function, step| match *step {
            Step::Apply(argument) => {
                let argument = self.expr(argument);
                self.out.apply(function, argument)
            }
            Step::Bind { label, value } => {
                let value = self.expr(value);
                self.bind(function, self.body[label], value)
            }
            Step::Close => self.out.add(Node::Close(function)),
        })
    }

    fn fields(&mut self, selector: NodeId, fields: &[Field]) -> NodeId {
        fields.iter().fold(selector, |function, field| {
            let value = self.expr(field.value);
            self.bind(function, self.body[field.label], value)
        })
    }

    /// `{true = then, false = otherwise} condition`
    fn conditional(&mut self, condition: ExprId, [then, otherwise]: [NodeId; 2]) -> NodeId {
        let cases = self.around(Origin::Record, Label::Invisible, |this, selector| {
            let bound = this.bind(selector, truth_label(true), then);
            let bound = this.bind(bound, truth_label(false), otherwise);
            this.out.add(Node::Close(bound))
        });
        let condition = self.expr(condition);
        self.out.apply(cases, condition)
    }

    fn binary(&mut self, operator: Operator, left: ExprId, right: ExprId) -> NodeId {
        match operator {
            Operator::And => {
                let branches = [self.expr(right), self.out.truth(false)];
                self.conditional(left, branches)
            }
            Operator::Or => {
                let branches = [self.out.truth(true), self.expr(right)];
                self.conditional(left, branches)
            }
            Operator::Concatenate => {
                self.around(Origin::Concatenation, Label::Invisible, |this, selector| {
                    let (left, right) = (this.expr(left), this.expr(right));
                    let extended = this.out.apply(right, selector);
                    this.out.apply(left, extended)
                })
            }
            _ => {
                let (left, right) = (self.expr(left), self.expr(right));
                self.out.add(Node::Operation { operator, left, right })
            }
        }
    }

    fn select(&mut self, record: ExprId, label: Name) -> NodeId {
        if let Expr::Global(reference) = self.body[record]
            && let Some(Target::Member(id)) = (self.target)(reference)
        {
            let name = Name::new(&format!("{}.{label}", self.body[reference].name));
            return self.out.add(Node::Global { name, id: Some(id) });
        }
        let (record, selector) = (self.expr(record), self.out.tag(label));
        self.out.apply(record, selector)
    }
}
