//! Terms in the paper's notation, with `x_l` for the variable `x` at the name `l`.

use std::fmt;

use hop_base::with_stack;
use hop_terms::Name;
use la_arena::ArenaMap;
use pretty::{Arena, DocAllocator, DocBuilder};
use rustc_hash::FxHashMap;

use crate::term::{Constant, Label, Node, NodeId, Term, Variable};

pub(crate) type Doc<'a> = DocBuilder<'a, Arena<'a>>;

pub(crate) const WIDTH: usize = 100;

/// Parts deeper than this stay on one line: indenting a long list would take quadratic space.
pub(crate) const DEEPEST_WRAPPED: usize = 24;

impl Term {
    /// The term after `prefix`, wrapped to the usual width. Lines after the first are indented.
    pub fn wrapped(&self, prefix: &str) -> String {
        self.print(prefix, DEEPEST_WRAPPED)
    }

    fn print(&self, prefix: &str, deepest_wrapped: usize) -> String {
        let docs = Arena::new();
        let (spellings, in_scope) = Default::default();
        let mut printer = Printer { term: self, docs: &docs, deepest_wrapped, spellings, in_scope };
        docs.text(prefix).append(printer.node(self.root, 0)).pretty(WIDTH).to_string()
    }
}

/// On one line.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print("", 0))
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invisible => f.write_str("ι"),
            Self::Named(name) if name.as_str() == "ι" => f.write_str("\"ι\""),
            Self::Named(name) => f.write_str(&hop_syntax::quote_label(name.as_str())),
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Float(bits) => write!(f, "{:?}", f64::from_bits(*bits)),
            Self::String(text) => f.write_str(&hop_syntax::quote_string(text)),
        }
    }
}

struct Printer<'a> {
    term: &'a Term,
    docs: &'a Arena<'a>,
    deepest_wrapped: usize,
    spellings: ArenaMap<Variable, String>,
    /// How many of the enclosing variables are spelt with each stem.
    in_scope: FxHashMap<&'static str, usize>,
}

impl<'a> Printer<'a> {
    fn node(&mut self, id: NodeId, depth: usize) -> Doc<'a> {
        let docs = self.docs;
        let doc = with_stack(|| match &self.term[id] {
            Node::Variable(variable, label) => docs.text(format!("{}_{label}", self.spellings[*variable])),
            Node::Lambda { .. } => self.lambdas(id, depth),
            Node::Bind { .. } | Node::Close(_) => self.steps(id, depth),
            Node::Error => docs.text("ε"),
            Node::Constant(constant) => docs.as_string(constant),
            &Node::Operation { operator, left, right } => {
                let (left, right) = (self.operand(left, depth), self.operand(right, depth));
                left + (self.space(depth) + operator.symbol() + " " + right).nest(2)
            }
            Node::Let { variable, definitions, body } => {
                let stem = self.enter(*variable);
                let definitions = definitions.iter().map(|&(label, value)| {
                    docs.text(format!("{}_{label} = ", self.spellings[*variable]))
                        + self.node(value, depth + 1)
                });
                let definitions: Vec<_> = definitions.collect();
                let definitions = docs.intersperse(definitions, docs.text(",") + self.space(depth)).nest(4);
                let body = self.node(*body, depth + 1);
                self.leave(stem);
                docs.text("let ") + definitions + (self.space(depth) + "in " + body).nest(2)
            }
            Node::Global { name, .. } => docs.text(name.as_str()),
            Node::Hole => docs.text("?"),
        });
        if depth < self.deepest_wrapped { doc.group() } else { doc }
    }

    fn space(&self, depth: usize) -> Doc<'a> {
        if depth < self.deepest_wrapped { self.docs.line() } else { self.docs.space() }
    }

    fn lambdas(&mut self, mut id: NodeId, depth: usize) -> Doc<'a> {
        let (mut heads, mut stems) = (Vec::new(), Vec::new());
        while let Node::Lambda { variable, body, .. } = self.term[id] {
            stems.push(self.enter(variable));
            heads.push(format!("λ{}.", self.spellings[variable]));
            id = body;
        }
        let body = self.node(id, depth + 1);
        stems.into_iter().for_each(|stem| self.leave(stem));
        self.docs.text(heads.join(" ")) + (self.space(depth) + body).nest(2)
    }

    fn steps(&mut self, mut id: NodeId, depth: usize) -> Doc<'a> {
        let docs = self.docs;
        let gap = if depth < self.deepest_wrapped { docs.line_() } else { docs.nil() };
        let mut steps = Vec::new();
        loop {
            match self.term[id] {
                Node::Bind { function, label, value } => {
                    steps.push(gap.clone() + format!("({label} = ") + self.node(value, depth + 1) + ")");
                    id = function;
                }
                Node::Close(function) => {
                    steps.push(docs.text("!"));
                    id = function;
                }
                _ => return self.operand(id, depth) + docs.concat(steps.into_iter().rev()).nest(2),
            }
        }
    }

    fn operand(&mut self, id: NodeId, depth: usize) -> Doc<'a> {
        let doc = self.node(id, depth + 1);
        match self.term[id] {
            Node::Lambda { .. } | Node::Let { .. } | Node::Operation { .. } => doc.parens(),
            Node::Constant(Constant::Int(..0)) => doc.parens(),
            _ => doc,
        }
    }

    /// Spells a variable so that it hides none of those around it, and returns its stem.
    fn enter(&mut self, variable: Variable) -> &'static str {
        let least_used =
            || ["x", "y", "z"].into_iter().min_by_key(|stem| self.in_scope.get(stem).unwrap_or(&0));
        let stem = self.term.variables[variable].map(Name::as_str).or_else(least_used).unwrap_or("x");
        let count = self.in_scope.entry(stem).or_default();
        let primes = if *count < 4 { "'".repeat(*count) } else { format!("'{count}") };
        *count += 1;
        self.spellings.insert(variable, format!("{stem}{primes}"));
        stem
    }

    fn leave(&mut self, stem: &'static str) {
        self.in_scope.entry(stem).and_modify(|count| *count -= 1);
    }
}
