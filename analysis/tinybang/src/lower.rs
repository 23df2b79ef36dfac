//! The A-translation (Fig. 3.2 of the paper): from the syntax tree to clauses.

mod scopes;
mod sugar;

use hop_base::{Name, TextRange, with_stack};
use hop_syntax_core::Parse;
use hop_syntax_tinybang::{
    SyntaxKind, SyntaxNode, SyntaxToken,
    ast::{Chain, View},
    word, word_range,
};

use self::{scopes::Scopes, sugar::LastField};
use crate::program::{
    BindingKind, Clause, Function, FunctionId, Label, Meaning, Mention, Op, Operator, Pattern, Program, Role,
    Statement, TOP, Var,
};

const CLAUSES_BETWEEN_POLLS: usize = 4096;

/// A text that extends another, statement by statement, keeps its functions, labels and slots.
pub(crate) fn lower(parse: &Parse, poll: &dyn Fn()) -> Program {
    let root: SyntaxNode = parse.root();
    let mut lowering =
        Lowering { program: Program::default(), current: TOP, scopes: Scopes::default(), poll };
    lowering.program.labels.extend(Label::KNOWN.map(Name::new));
    lowering.open(root.text_range(), Role::Written);
    let steps: Vec<_> = root.children().collect();
    lowering.block(&steps, root.text_range(), BindingKind::Definition);
    let mut program = lowering.program;
    program.mentions.sort_by_key(|mention| mention.range.start());
    program.statements = steps.iter().map(|step| statement(step, parse)).collect();
    program
}

fn statement(node: &SyntaxNode, parse: &Parse) -> Statement {
    let range = node.text_range();
    let first = parse.errors.partition_point(|error| error.range.start() < range.start());
    // An error on its last token is about what should follow it, such as an `in`.
    let is_statement = matches!(node.kind(), SyntaxKind::Let | SyntaxKind::Assign);
    let is_inside =
        |error: TextRange| error.start() < range.end() && !(is_statement && error.end() == range.end());
    Statement { range, is_damaged: parse.errors.get(first).is_some_and(|error| is_inside(error.range)) }
}

struct Lowering<'a> {
    program: Program,
    current: FunctionId,
    scopes: Scopes,
    poll: &'a dyn Fn(),
}

impl Lowering<'_> {
    fn emit(&mut self, op: Op, range: TextRange) -> Var {
        if self.program.clauses.len().is_multiple_of(CLAUSES_BETWEEN_POLLS) {
            (self.poll)();
        }
        let clauses = &mut self.program.functions[self.current].clauses;
        let clause = Clause { op, range, owner: self.current, slot: clauses.len() as u32, binding: None };
        let var = self.program.clauses.alloc(clause);
        clauses.push(var);
        var
    }

    /// Starts a function. The clauses that follow are its pattern, up to [`Self::start_body`].
    fn open(&mut self, range: TextRange, role: Role) {
        let function = Function {
            clauses: Vec::new(),
            body_start: 0,
            captures: Vec::new(),
            parent: self.current,
            range,
            role,
        };
        self.current = self.program.functions.alloc(function);
    }

    fn start_body(&mut self) {
        let function = &mut self.program.functions[self.current];
        function.body_start = function.clauses.len();
    }

    fn close(&mut self) -> Var {
        let id = self.current;
        let Function { parent, range, .. } = self.program.functions[id];
        self.current = parent;
        self.emit(Op::Function(id), range)
    }

    fn label(&mut self, token: &SyntaxToken) -> Label {
        Label(self.program.labels.insert_full(name_of(token)).0 as u32)
    }

    fn mention(&mut self, token: &SyntaxToken, var: Var, meaning: Meaning) {
        self.program.mentions.push(Mention {
            range: word_range(token.text(), token.text_range()),
            var,
            meaning,
        });
    }

    /// Emits at least one clause, of which the last holds the value.
    fn expression(&mut self, node: &SyntaxNode) -> Var {
        let range = node.text_range();
        let var = with_stack(|| match View::of(node) {
            View::Block(steps) => {
                self.block(&steps, range, BindingKind::Local).unwrap_or_else(|| self.emit(Op::Missing, range))
            }
            View::If { arms, otherwise } => self.conditional(&arms, &otherwise),
            View::Function { pattern, body } => self.function(&pattern, &body, range),
            View::Conjunction(chain) => self.conjunction(&chain),
            View::Operation(chain) => self.chain(&chain, |this, index, left, right| {
                this.note_operands([left, right]);
                Op::Binary(Operator::from_sign(chain.operators[index].text()), left, right)
            }),
            View::Onion(chain) => self.chain(&chain, |_, _, left, right| Op::Onion(left, right)),
            View::Apply(chain) => {
                self.chain(&chain, |_, _, left, right| Op::Apply(left, right, Role::Written))
            }
            View::Prefix { operator, operand } => self.prefix(&operator, &operand, range),
            View::Field { object, fields } => self.select(&object, &fields, LastField::Read),
            View::Parens(inner) => self.expression(&inner),
            View::Leaf(token) => match token.kind() {
                SyntaxKind::Name => self.variable(&token),
                SyntaxKind::Digits => self.emit(token.text().parse().map_or(Op::Missing, Op::Int), range),
                _ => self.emit(Op::Unit, range),
            },
            View::Let { .. } | View::Assign { .. } | View::Missing => self.emit(Op::Missing, range),
        });
        self.program.expressions.push((range, var));
        var
    }

    fn function(&mut self, pattern: &SyntaxNode, body: &SyntaxNode, range: TextRange) -> Var {
        let outer = self.scopes.depth();
        self.open(range, Role::Written);
        self.pattern(pattern, TextRange::new(pattern.text_range().end(), range.end()));
        self.start_body();
        self.expression(body);
        self.scopes.leave(outer);
        self.close()
    }

    /// Its `let`s make bindings of this `kind`. It has no value if it ends in a statement.
    fn block(&mut self, steps: &[SyntaxNode], range: TextRange, kind: BindingKind) -> Option<Var> {
        let outer = self.scopes.depth();
        let mut result = None;
        for step in steps {
            let whole = step.text_range();
            result = None;
            match View::of(step) {
                View::Let { name, value } => {
                    let var = self.expression(&value);
                    if let Some(name) = name {
                        self.bind(&name, var, kind, whole, TextRange::new(whole.end(), range.end()));
                    }
                }
                View::Assign { target, value } => {
                    let cell = match View::of(&target) {
                        View::Field { object, fields } => self.select(&object, &fields, LastField::Assigned),
                        _ => self.expression(&target),
                    };
                    let stored = self.expression(&value);
                    self.emit(Op::Assign(cell, stored), whole);
                }
                _ => result = Some(self.expression(step)),
            }
        }
        self.scopes.leave(outer);
        result
    }

    fn chain(&mut self, chain: &Chain, join: impl Fn(&mut Self, usize, Var, Var) -> Op) -> Var {
        let mut left = self.expression(&chain.first);
        for (index, operand) in chain.rest.iter().enumerate() {
            let right = self.expression(operand);
            let range = chain.first.text_range().cover(operand.text_range());
            let op = join(self, index, left, right);
            left = self.emit(op, range);
            self.program.expressions.push((range, left));
        }
        left
    }

    fn prefix(&mut self, operator: &SyntaxToken, operand: &SyntaxNode, range: TextRange) -> Var {
        if operator.kind() == SyntaxKind::Bang {
            return self.dereference(operand, range);
        }
        let payload = self.expression(operand);
        if operator.kind() == SyntaxKind::RefKw {
            return self.emit(Op::Ref(payload), range);
        }
        let label = self.label(operator);
        let var = self.emit(Op::Label(label, payload), range);
        self.mention(operator, var, Meaning::Supply(label));
        var
    }

    fn pattern(&mut self, node: &SyntaxNode, scope: TextRange) -> Var {
        let range = node.text_range();
        with_stack(|| match View::of(node) {
            View::Onion(chain) => {
                let first = self.pattern(&chain.first, scope);
                chain.rest.iter().fold(first, |left, part| {
                    let right = self.pattern(part, scope);
                    self.emit(Op::Pattern(Pattern::Both(left, right)), range)
                })
            }
            View::Prefix { operator, operand } if operator.kind() == SyntaxKind::RefKw => {
                let contents = self.pattern(&operand, scope);
                self.emit(Op::Pattern(Pattern::Ref(contents)), range)
            }
            View::Prefix { operator, operand } => {
                let (payload, label) = (self.pattern(&operand, scope), self.label(&operator));
                let var = self.emit(Op::Pattern(Pattern::Label(label, payload)), range);
                self.mention(&operator, var, Meaning::Demand(label));
                var
            }
            View::Parens(inner) => self.pattern(&inner, scope),
            View::Leaf(token) if token.kind() == SyntaxKind::IntKw => {
                self.emit(Op::Pattern(Pattern::Int), range)
            }
            view => {
                let var = self.emit(Op::Pattern(Pattern::Any), range);
                if let View::Leaf(token) = view
                    && token.kind() == SyntaxKind::Name
                {
                    self.bind(&token, var, BindingKind::Parameter, range, scope);
                }
                var
            }
        })
    }
}

fn name_of(token: &SyntaxToken) -> Name {
    Name::new(&word(token.text()))
}
