//! Lowers expressions.

use hop_base::{TextRange, with_stack};
use hop_syntax_mlart::{Kind, Part, Terms};

use super::{Lowerer, Usage, end_of, name_of, parenthesised};
use crate::{
    body::{Binder, Expr, ExprId, Group, Label, Link, Operand, Operator, Step, Target},
    problem::Wanted,
    scope::Key,
};

fn operator(kind: Kind) -> Option<Operator> {
    Some(match kind {
        Kind::Assign => Operator::Assign,
        Kind::Or => Operator::Or,
        Kind::Ampersand => Operator::And,
        Kind::Equal => Operator::Equal,
        Kind::NotEqual => Operator::NotEqual,
        Kind::Less => Operator::Less,
        Kind::LessEqual => Operator::LessEqual,
        Kind::Greater => Operator::Greater,
        Kind::GreaterEqual => Operator::GreaterEqual,
        Kind::At => Operator::Append,
        Kind::Caret => Operator::Concat,
        Kind::Cons => Operator::Cons,
        Kind::Plus => Operator::Add,
        Kind::Minus => Operator::Subtract,
        Kind::Star => Operator::Multiply,
        Kind::Slash => Operator::Divide,
        Kind::Mod => Operator::Modulo,
        _ => return None,
    })
}

impl Lowerer<'_> {
    pub(super) fn add_expr(&mut self, expr: Expr, range: TextRange) -> ExprId {
        self.body.exprs.push((expr, range));
        ExprId(self.body.exprs.len() as u32 - 1)
    }

    pub(super) fn expr(&mut self, part: Part<'_>) -> ExprId {
        if let Some(constant) = self.constant(part) {
            return self.add_expr(Expr::Constant(constant), part.range());
        }
        if part.is_token() {
            let name = self.name(part);
            return self.add_expr(name, part.range());
        }
        let parent = std::mem::replace(&mut self.enclosing, part.kind());
        let expr = with_stack(|| match parenthesised(part) {
            Some(inner) => self.expr(inner),
            None => {
                let compound = self.compound(part, parent);
                self.add_expr(compound, part.range())
            }
        });
        self.enclosing = parent;
        expr
    }

    /// The `index`th term of `parent`.
    pub(super) fn term(&mut self, parent: Part<'_>, index: usize) -> ExprId {
        match parent.terms().nth(index) {
            Some(term) => self.expr(term),
            None => self.add_expr(Expr::Missing, end_of(parent)),
        }
    }

    fn exprs<'p>(&mut self, parts: impl Iterator<Item = Part<'p>>) -> Vec<ExprId> {
        parts.map(|part| self.expr(part)).collect()
    }

    pub(super) fn operand(&mut self, lower: impl FnOnce(&mut Self) -> ExprId) -> Operand {
        let outer = self.application.take();
        let operand = Operand { expr: lower(self), application: self.application };
        self.application = self.application.or(outer);
        operand
    }

    /// Lowers the inside of a function, whose applications do not happen when the function is made.
    pub(super) fn delayed<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.application;
        let result = self.scoped(lower);
        self.application = outer;
        result
    }

    fn name(&mut self, token: Part<'_>) -> Expr {
        if let Some(constructor) = self.constructor(token) {
            let fits = self.use_constructor(constructor, token, 0);
            return if fits {
                Expr::Construct { constructor, name: token.range(), argument: None }
            } else {
                Expr::Missing
            };
        }
        let name = name_of(token);
        if let Some(&local) = self.by_name.get(&name) {
            self.body.locals[local.0 as usize].is_used = true;
            self.mention(name, token.range(), Target::Local(local), Usage::Refers);
            return Expr::Local(local);
        }
        let Some((read, _)) = self.body.reads.ask(self.scope, Key::Value(name)) else {
            self.unknown(token, Wanted::Name);
            return Expr::Missing;
        };
        self.mention(name, token.range(), Target::Value(read), Usage::Refers);
        Expr::Global(read)
    }

    fn compound(&mut self, part: Part<'_>, parent: Kind) -> Expr {
        match part.kind() {
            Kind::Group => Expr::Annotated(self.term(part, 0), self.annotation(part)),
            Kind::List => Expr::List(self.exprs(part.terms())),
            Kind::Record => Expr::Extend { base: None, fields: self.fields(part) },
            Kind::Extend => {
                let base = Some(self.term(part, 0));
                Expr::Extend {
                    base,
                    fields: part.terms().skip(1).flat_map(|record| self.fields(record)).collect(),
                }
            }
            Kind::Access => {
                let record = self.term(part, 0);
                Expr::Access(
                    record,
                    part.children_of(Kind::Label).map(|label| self.label(label, Usage::Refers)).collect(),
                )
            }
            Kind::Apply => self.application(part),
            Kind::Chain => self.chain(part),
            Kind::Negate => Expr::Negate(self.term(part, 0)),
            Kind::Deref => Expr::Deref(self.term(part, 0)),
            Kind::Dynamic => Expr::Dynamic(self.operand(|this| this.term(part, 0))),
            Kind::Fun => {
                let count = part.terms().count().saturating_sub(1);
                self.function(part.terms().take(count), |this| this.term(part, count))
            }
            Kind::Function => Expr::Function(self.delayed(|this| this.cases(part))),
            Kind::Match => Expr::Match(self.term(part, 0), self.cases(part)),
            Kind::Try => Expr::Try(self.term(part, 0), self.cases(part)),
            Kind::If => {
                let exprs = self.exprs(part.terms());
                let pairs = exprs.chunks_exact(2);
                let otherwise = pairs.remainder().first().copied();
                Expr::If { branches: pairs.map(|pair| (pair[0], pair[1])).collect(), otherwise }
            }
            Kind::While => Expr::While(self.term(part, 0), self.term(part, 1)),
            Kind::Block => self.scoped(|this| this.block(part, parent)),
            _ => Expr::Missing,
        }
    }

    fn fields(&mut self, record: Part<'_>) -> Vec<(Label, ExprId)> {
        let mut follows_function = false;
        let field = |field: Part<'_>| {
            let token = field.child(Kind::Label)?;
            let label = self.label(token, Usage::Defines);
            let (value, problems) = (field.terms().next().unwrap_or(token), self.body.problems.len());
            let expr = self.expr(value);
            self.suggest_semicolons(value, problems);
            // In `{f = fun x -> g x; x}`, the last `x` is a field of its own.
            if follows_function
                && value.kind() == Kind::Label
                && let Some(problem) = self.body.problems.get_mut(problems)
            {
                *problem = problem
                    .clone()
                    .advise("Directly inside `{ }`, `;` ends a field. A sequence needs parentheses.");
            }
            follows_function = matches!(value.kind(), Kind::Fun | Kind::Function);
            Some((label, expr))
        };
        record.terms().filter_map(field).collect()
    }

    /// `{a = 1, b = 2}` reads as one field that holds a pair, and then fails because `b` is unknown.
    fn suggest_semicolons(&mut self, value: Part<'_>, first_problem: usize) {
        for (comma, next) in value.children_of(Kind::Comma).zip(value.terms().skip(1)) {
            let Some(name) = next.child(Kind::Equal).and(next.terms().next()) else { continue };
            if let Some(problem) =
                self.body.problems[first_problem..].iter_mut().find(|it| it.range == name.range())
                && problem.unknown.take().is_some()
            {
                let advised = problem.clone().advise("Fields are separated by `;`.");
                *problem = advised.repair("Change `,` to `;`", comma.range(), ";");
            }
        }
    }

    fn application(&mut self, part: Part<'_>) -> Expr {
        let mut terms = part.terms();
        let Some(head) = terms.next() else { return Expr::Missing };
        let function = match self.constructor(head) {
            None => self.expr(head),
            // A data type is never a function, so any further argument is the constructor's fault.
            Some(constructor) if self.use_constructor(constructor, head, terms.clone().count()) => {
                let argument = Some(self.operand(|this| this.term(part, 1)));
                return Expr::Construct { constructor, name: head.range(), argument };
            }
            Some(_) => self.add_expr(Expr::Missing, head.range()),
        };
        let arguments = self.exprs(terms);
        self.application = Some(part.range());
        Expr::Apply(function, arguments)
    }

    fn chain(&mut self, part: Part<'_>) -> Expr {
        let operands = self.exprs(part.terms());
        let operators = part.children().filter_map(|token| Some((operator(token.kind())?, token.range())));
        let links: Vec<_> = operators
            .zip(&operands[1..])
            .map(|((operator, range), &operand)| Link { operator, range, operand })
            .collect();
        if links.is_empty() { Expr::Tuple(operands) } else { Expr::Chain(operands[0], links) }
    }

    fn block(&mut self, part: Part<'_>, parent: Kind) -> Expr {
        // Only its first `let` makes a block one operand: without it, `2 * let x = 1 in a + b` would regroup.
        let is_operand = matches!(parent, Kind::If | Kind::Chain | Kind::Negate);
        let (mut steps, mut children) = (Vec::new(), part.children_with_trivia());
        for term in part.terms() {
            if term.kind() != Kind::LetGroup {
                steps.push(Step::Discard(self.expr(term)));
                continue;
            }
            children.find(|child| child.kind() == Kind::In);
            let next = children.clone().find(|child| child.kind() != Kind::Whitespace);
            let next = next.filter(|_| !(is_operand && steps.is_empty()));
            let removal = next.map(|next| TextRange::new(term.range().start(), next.range().start()));
            steps.push(Step::Let(Group { removal, ..self.group(term, Binder::Let) }));
        }
        let Some(Step::Discard(last)) = steps.pop() else { return Expr::Missing };
        self.report_unused(&steps);
        Expr::Block(steps, last)
    }
}
