//! Lowers terms, and resolves the names that the scope stack holds.

mod steps;

use hop_base::{Name, Severity, TextRange, counted, with_stack};
use hop_syntax::{
    SyntaxKind as K, normalized, string_value,
    view::{Element, Names, Parts},
};

use super::{name_of, scope::Scope, unused};
use crate::{
    BinderId, Body, BodyBuilder, BodyMap, Expr, ExprId, Field, LabelId, LevelKind, Operator, Problem, Step,
    repeats::{Repeat, repeats},
};

#[derive(Default)]
pub(super) struct TermLowering {
    built: BodyBuilder,
    scope: Scope,
    problems: Vec<Problem>,
}

impl TermLowering {
    /// Lowers a `Definition` or a `BareTerm`.
    pub(super) fn body(&mut self, item: Element, problems: &mut Vec<Problem>) -> (Body, BodyMap) {
        let root = self.function(item).1;
        let (mut body, mut map) = self.built.finish(root);
        self.scope.finish(&mut body, &mut map);
        // After a misspelt name, the one that was meant only seems unused.
        if !self.problems.iter().any(|problem| problem.code.starts_with("unknown")) {
            unused::report(item, &body, &map, problems);
        }
        problems.append(&mut self.problems);
        (body, map)
    }

    fn label(&mut self, token: Element) -> LabelId {
        self.built.label(name_of(token), token.range())
    }

    /// The term of `node` under a lambda for each of its parameters, and how many those are.
    fn function(&mut self, node: Element) -> (u32, ExprId) {
        let mut count = 0;
        for parameter in node.parameters() {
            let kind = match parameter.names {
                Names::Plain => LevelKind::Plain,
                Names::Listed => LevelKind::Named,
                Names::All => LevelKind::Open,
            };
            self.scope.push(kind, parameter.level_name().map(name_of), parameter.element.range());
            parameter.binders().for_each(|binder| _ = self.declare(binder));
            count += 1;
        }
        let mut body = self.first_term(node);
        for _ in 0..count {
            let (level, range) = self.scope.pop();
            let range = TextRange::new(range.start(), node.range().end());
            body = self.built.expr(Expr::Lambda { level, body }, range);
        }
        (count, body)
    }

    fn declare(&mut self, binder: Element) -> Option<BinderId> {
        self.scope
            .declare(name_of(binder), binder.range())
            .map_err(|problem| self.problems.push(*problem))
            .ok()
    }

    fn first_term(&mut self, node: Element) -> ExprId {
        self.term_or_missing(node.terms().next(), node)
    }

    fn term_or_missing(&mut self, term: Option<Element>, parent: Element) -> ExprId {
        match term {
            Some(term) => self.term(term),
            None => self.built.expr(Expr::Missing, TextRange::empty(parent.range().end())),
        }
    }

    fn term(&mut self, term: Element) -> ExprId {
        if term.is_token() {
            let expr = self.leaf(term);
            return self.built.expr(expr, term.range());
        }
        with_stack(|| self.compound(term))
    }

    fn leaf(&mut self, token: Element) -> Expr {
        let text = token.text();
        match token.kind() {
            K::Name => self.variable(token, self.scope.depth()),
            K::Int => text.parse().map_or(Expr::Missing, Expr::Int),
            K::Float => float(text),
            K::String => Expr::String(string_value(text).0.into()),
            K::Hole => {
                let problem = Problem::error("hole", token.range(), "this hole stands for a term".into());
                self.problems.push(Problem { severity: Severity::Hint, ..problem });
                Expr::Hole((text.len() > 1).then(|| Name::new(&normalized(&text[1..]))))
            }
            _ => Expr::Missing,
        }
    }

    fn compound(&mut self, node: Element) -> ExprId {
        let expr = match node.kind() {
            K::Parenthesized => return self.first_term(node),
            K::Block => return self.block(node),
            K::Binary => return self.binary(node),
            K::Selection => return self.selection(node),
            K::Lambda => {
                let (count, lambda) = self.function(node);
                if count > 0 {
                    self.built.exprs.set_range(lambda, node.range());
                }
                return lambda;
            }
            K::Negation => match node.terms().next().map(|operand| (operand.kind(), operand.text())) {
                Some((K::Int, digits)) if digits.parse() == Ok(i64::MIN.unsigned_abs()) => {
                    Expr::Int(i64::MIN)
                }
                // Floats have no operators, so the sign is part of the literal.
                Some((K::Float, digits)) => float(&format!("-{digits}")),
                _ => Expr::Negate(self.first_term(node)),
            },
            K::Steps => {
                let head = self.first_term(node);
                Expr::Steps { head, steps: self.steps(node, Some(head)).into() }
            }
            K::Escape => node.child(K::Name).map_or(Expr::Missing, |name| self.escape(node, name)),
            K::Scoped => self.scoped(node).unwrap_or(Expr::Missing),
            K::Quote => {
                self.scope.push(LevelKind::Open, None, TextRange::at(node.range().start(), 1.into()));
                let body = self.first_term(node);
                Expr::Quote { level: self.scope.pop().0, body }
            }
            K::Record => Expr::Record(self.fields(node)),
            K::Extension => Expr::Extension(self.fields(node)),
            K::Variant => node.child(K::Label).map_or(Expr::Missing, |label| self.variant(node, label)),
            K::List => Expr::List(node.terms().map(|element| self.term(element)).collect()),
            _ => Expr::Missing,
        };
        self.built.expr(expr, node.range())
    }

    fn variable(&mut self, token: Element, visible: usize) -> Expr {
        let name = name_of(token);
        match self.scope.find(name, token.range(), visible) {
            Some(binder) => self.local(binder),
            None => self.built.global(name),
        }
    }

    fn local(&mut self, binder: BinderId) -> Expr {
        self.scope.binders[binder].is_used = true;
        Expr::Local(binder)
    }

    fn escape(&mut self, node: Element, name: Element) -> Expr {
        let (skipped, depth) = (node.children_of(K::Caret).count(), self.scope.depth());
        if let Some(visible) = depth.checked_sub(skipped) {
            return self.variable(name, visible);
        }
        let around = match depth {
            0 => "there is none".into(),
            1 => "there is only 1".into(),
            _ => format!("there are only {depth}"),
        };
        let message = format!(
            "this `{}` skips {}, but {around} around it\nEach parameter, `let` and quote is one level.",
            name.text(),
            counted(skipped, "level"),
        );
        let mended = "^".repeat(depth) + name.text();
        let problem = Problem::error("unknown-level", node.range(), message);
        self.problems.push(problem.with_fix(format!("Change to `{mended}`"), node.range(), mended));
        Expr::Missing
    }

    fn scoped(&mut self, node: Element) -> Option<Expr> {
        let part = |kind| node.child(kind).map(|token| (name_of(token), token.range()));
        let found = self.scope.find_in(part(K::Qualifier)?, part(K::Name)?);
        let binder = found.map_err(|problem| self.problems.push(*problem)).ok()?;
        Some(self.local(binder))
    }

    fn block(&mut self, node: Element) -> ExprId {
        // An `if` waits with its condition and its first branch, and a `let` on the scope stack.
        let mut waiting = Vec::new();
        for clause in node.children().filter(|child| matches!(child.kind(), K::IfClause | K::LetClause)) {
            let branch = if clause.kind() == K::IfClause {
                let mut terms = clause.terms();
                let condition = self.term_or_missing(terms.next(), clause);
                Some((condition, self.term_or_missing(terms.next(), clause)))
            } else {
                self.local_definitions(clause);
                None
            };
            waiting.push((clause.range().start(), branch));
        }
        let mut rest = self.first_term(node);
        for (start, branch) in waiting.into_iter().rev() {
            let expr = match branch {
                Some((condition, then)) => Expr::If { condition, then, otherwise: rest },
                None => Expr::Let { level: self.scope.pop().0, body: rest },
            };
            rest = self.built.expr(expr, TextRange::new(start, node.range().end()));
        }
        rest
    }

    fn local_definitions(&mut self, clause: Element) {
        self.scope.push(LevelKind::Let, None, clause.child(K::Let).unwrap_or(clause).range());
        let declare = |definition| Some((self.declare(Element::child(definition, K::Binder)?)?, definition));
        let declared: Vec<_> = clause.children_of(K::Definition).filter_map(declare).collect();
        for (binder, definition) in declared {
            self.scope.binders[binder].value = Some(self.function(definition).1);
        }
    }

    fn binary(&mut self, node: Element) -> ExprId {
        let mut left = self.first_term(node);
        let mut pending = None;
        for child in node.children().skip(1) {
            if !child.kind().is_term() {
                pending = operator(child.kind()).or(pending);
            } else if let Some(operator) = pending.take() {
                let right = self.term(child);
                let range = TextRange::new(node.range().start(), child.range().end());
                left = self.built.expr(Expr::Binary { operator, left, right }, range);
            }
        }
        left
    }

    fn selection(&mut self, node: Element) -> ExprId {
        let mut record = self.first_term(node);
        for child in node.children().skip(1) {
            let expr = match child.kind() {
                K::Label => {
                    let label = self.label(child);
                    if let Expr::Global(reference) = self.built.exprs[record] {
                        self.built.references[reference].member = Some(self.built.located(label).0);
                    }
                    Expr::Select { record, label }
                }
                // Passing the record to ε keeps its type for completion, and asks nothing of it.
                K::Missing => Expr::Steps {
                    head: self.built.expr(Expr::Missing, child.range()),
                    steps: Box::new([Step::Apply(record)]),
                },
                _ => continue,
            };
            record = self.built.expr(expr, TextRange::new(node.range().start(), child.range().end()));
        }
        record
    }

    fn fields(&mut self, node: Element) -> Box<[Field]> {
        let field = |field: Element| {
            let label = self.label(field.child(K::Label)?);
            let (parameters, value) = self.function(field);
            Some(Field { label, parameters, value })
        };
        let fields: Box<[Field]> = node.children_of(K::Field).filter_map(field).collect();
        let repeated = repeats(fields.iter().map(|field| self.built.located(field.label)));
        self.problems.extend(repeated.into_iter().map(Repeat::duplicate_label));
        fields
    }

    fn variant(&mut self, node: Element, label: Element) -> Expr {
        let label = self.label(label);
        let mut steps = self.steps(node, None);
        if let Some(Step::Bind { .. }) = steps.last() {
            steps.push(Step::Close);
        }
        Expr::Variant { label, steps: steps.into() }
    }
}

fn float(text: &str) -> Expr {
    text.parse().map_or(Expr::Missing, |value: f64| Expr::Float(value.to_bits()))
}

fn operator(kind: K) -> Option<Operator> {
    Some(match kind {
        K::OrOr => Operator::Or,
        K::AndAnd => Operator::And,
        K::EqualsEquals => Operator::Equal,
        K::SlashEquals => Operator::NotEqual,
        K::Less => Operator::Less,
        K::LessEquals => Operator::LessOrEqual,
        K::Greater => Operator::Greater,
        K::GreaterEquals => Operator::GreaterOrEqual,
        K::LessLess => Operator::Concatenate,
        K::PlusPlus => Operator::Append,
        K::Plus => Operator::Add,
        K::Minus => Operator::Subtract,
        K::Star => Operator::Multiply,
        K::Slash => Operator::Divide,
        K::Percent => Operator::Remainder,
        _ => return None,
    })
}
