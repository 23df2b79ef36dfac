//! A program in A-normal form, in which each clause defines one variable, with its ties to the source.

mod shapes;
mod source;

use hop_base::{Name, TextRange};
use la_arena::{Arena, Idx, RawIdx};

pub(crate) use self::{
    shapes::Labelled,
    source::{Binding, BindingKind, Meaning, Mention, Statement},
};
use crate::Interner;

pub(crate) type Var = Idx<Clause>;
pub(crate) type FunctionId = Idx<Function>;

/// The top level, which is a function without a pattern.
pub(crate) const TOP: FunctionId = Idx::from_raw(RawIdx::from_u32(0));

/// An index into [`Program::labels`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(pub u32);

impl Label {
    /// The labels that the language itself makes or looks for. Every program numbers them first.
    pub(crate) const KNOWN: [&str; 3] = ["True", "False", "self"];
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);
    pub(crate) const SELF: Self = Self(2);

    pub(crate) fn is_known(self) -> bool {
        (self.0 as usize) < Self::KNOWN.len()
    }
}

#[derive(Default)]
pub(crate) struct Program {
    pub clauses: Arena<Clause>,
    pub functions: Arena<Function>,
    pub labels: Interner<Name>,
    pub bindings: Vec<Binding>,
    /// The `let`s of the outermost chain, as indices into `bindings`.
    pub definitions: Vec<usize>,
    /// Every name and label in the text, in order.
    pub mentions: Vec<Mention>,
    /// The variable that holds the value of each expression in the text.
    pub expressions: Vec<(TextRange, Var)>,
    /// The pieces of the outermost chain, in order.
    pub statements: Vec<Statement>,
    /// Where the closures came to capture more than we hold. From there on, a captured name is `Missing`.
    pub overflow: Option<TextRange>,
}

pub(crate) struct Clause {
    pub op: Op,
    pub range: TextRange,
    pub owner: FunctionId,
    /// Its index among the clauses of its owner.
    pub slot: u32,
    /// An index into [`Program::bindings`], unless it is a temporary.
    pub binding: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Int(i64),
    Unit,
    Label(Label, Var),
    Onion(Var, Var),
    Function(FunctionId),
    /// The only clause that may read a variable of another function.
    Copy(Var, Place),
    Apply(Var, Var, Role),
    Binary(Operator, Var, Var),
    Ref(Var),
    Assign(Var, Var),
    Pattern(Pattern),
    /// A syntax error or an unbound name. It has no values.
    Missing,
}

impl Op {
    /// The variables that it is built from or acts on. A copy's source is not among them.
    pub(crate) fn operands(self) -> [Option<Var>; 2] {
        match self {
            Self::Label(_, only)
            | Self::Ref(only)
            | Self::Pattern(Pattern::Label(_, only) | Pattern::Ref(only)) => [Some(only), None],
            Self::Onion(left, right)
            | Self::Apply(left, right, _)
            | Self::Binary(_, left, right)
            | Self::Assign(left, right)
            | Self::Pattern(Pattern::Both(left, right)) => [Some(left), Some(right)],
            _ => [None, None],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    /// A name, or `()`.
    Any,
    Int,
    Label(Label, Var),
    Ref(Var),
    Both(Var, Var),
}

/// Where a function finds a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Local(u32),
    Captured(u32),
    /// A slot of the top level. That runs once, so no closure needs to capture it.
    Global(u32),
}

/// What an application, or the function that it applies, was in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Written,
    If,
    And,
    Select(Label),
    /// `!e`, or the reading of a field through its cell.
    Read,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Equal,
    AtMost,
    AtLeast,
    Less,
    Greater,
}

impl Operator {
    /// In the order of the variants.
    const SIGNS: [(Self, &str); 7] = [
        (Self::Add, "+"),
        (Self::Subtract, "-"),
        (Self::Equal, "=="),
        (Self::AtMost, "<="),
        (Self::AtLeast, ">="),
        (Self::Less, "<"),
        (Self::Greater, ">"),
    ];

    /// The parser lets a mistaken `=` stand for `==`.
    pub(crate) fn from_sign(sign: &str) -> Self {
        Self::SIGNS.iter().find(|(_, known)| *known == sign).map_or(Self::Equal, |(operator, _)| *operator)
    }

    pub(crate) fn sign(self) -> &'static str {
        Self::SIGNS[self as usize].1
    }

    pub(crate) fn is_comparison(self) -> bool {
        !matches!(self, Self::Add | Self::Subtract)
    }
}

pub(crate) struct Function {
    /// Those of the pattern, then those of the body. The last of each is its whole.
    pub clauses: Vec<Var>,
    pub body_start: usize,
    /// Where the enclosing function finds what this one captures.
    pub captures: Vec<Place>,
    pub parent: FunctionId,
    pub range: TextRange,
    pub role: Role,
}

impl Function {
    pub(crate) fn pattern(&self) -> Var {
        self.clauses[self.body_start - 1]
    }

    pub(crate) fn pattern_clauses(&self) -> &[Var] {
        &self.clauses[..self.body_start]
    }

    pub(crate) fn body(&self) -> &[Var] {
        &self.clauses[self.body_start..]
    }

    pub(crate) fn result(&self) -> Option<Var> {
        self.body().last().copied()
    }
}

impl Program {
    #[inline]
    pub(crate) fn op(&self, var: Var) -> Op {
        self.clauses[var].op
    }

    pub(crate) fn range(&self, var: Var) -> TextRange {
        self.clauses[var].range
    }

    #[inline]
    pub(crate) fn slot(&self, var: Var) -> usize {
        self.clauses[var].slot as usize
    }

    pub(crate) fn label(&self, label: Label) -> &'static str {
        self.labels[label.0 as usize].as_str()
    }

    /// The function whose pattern or body holds the clause.
    pub(crate) fn owner(&self, var: Var) -> FunctionId {
        self.clauses[var].owner
    }

    pub(crate) fn pattern(&self, function: FunctionId) -> Var {
        self.functions[function].pattern()
    }
}
