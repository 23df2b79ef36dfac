//! A program in A-normal form, in which each clause defines one variable, with its ties to the source.

use hop_base::{Name, TextRange, TextSize};
use la_arena::{Arena, Idx, RawIdx};

use crate::Interner;

pub(crate) type Var = Idx<Clause>;
pub(crate) type FunctionId = Idx<Function>;

/// The top level, which is a function without a pattern.
pub(crate) const TOP: FunctionId = Idx::from_raw(RawIdx::from_u32(0));

/// An index into [`Program::labels`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(pub u32);

impl Label {
    pub(crate) const KNOWN: [&str; 3] = ["True", "False", "self"];
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);
    pub(crate) const SELF: Self = Self(2);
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

    pub(crate) fn body(&self) -> &[Var] {
        &self.clauses[self.body_start..]
    }

    pub(crate) fn result(&self) -> Option<Var> {
        self.body().last().copied()
    }
}

pub(crate) struct Binding {
    pub name: Name,
    pub var: Var,
    pub kind: BindingKind,
    pub name_range: TextRange,
    /// The whole `let`, or just the name in a pattern.
    pub range: TextRange,
    pub scope: TextRange,
    pub is_used: bool,
    /// Some operator takes it directly.
    pub is_operand: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BindingKind {
    Definition,
    Local,
    Parameter,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    /// Without the mark of a label.
    pub range: TextRange,
    pub var: Var,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Binder,
    /// Of the name that this variable has.
    Use(Var),
    Unbound(Name),
    /// A label in an expression.
    Supply(Label),
    /// A label in a pattern, or a field after a dot.
    Demand(Label),
}

impl Meaning {
    pub(crate) fn label(self) -> Option<Label> {
        match self {
            Self::Supply(label) | Self::Demand(label) => Some(label),
            _ => None,
        }
    }
}

impl Mention {
    /// The variable that has the name, if it is a name that is bound.
    pub(crate) fn binder(&self) -> Option<Var> {
        match self.meaning {
            Meaning::Binder => Some(self.var),
            Meaning::Use(binder) => Some(binder),
            _ => None,
        }
    }
}

pub(crate) struct Statement {
    pub range: TextRange,
    /// It holds a syntax error, so its tree is a guess.
    pub is_damaged: bool,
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

    pub(crate) fn binding(&self, var: Var) -> Option<&Binding> {
        self.clauses[var].binding.map(|index| &self.bindings[index as usize])
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = &Binding> {
        self.definitions.iter().map(|index| &self.bindings[*index])
    }

    /// The bindings that a name written at `offset` can see, hidden ones included.
    pub(crate) fn in_scope(&self, offset: TextSize) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().filter(move |binding| binding.scope.contains_inclusive(offset))
    }

    /// The mentions that touch `range`.
    pub(crate) fn mentions_in(&self, range: TextRange) -> &[Mention] {
        let start = self.mentions.partition_point(|mention| mention.range.end() < range.start());
        let count = self.mentions[start..].partition_point(|mention| mention.range.start() <= range.end());
        &self.mentions[start..start + count]
    }

    /// With the mark, if it is a label that has one.
    pub(crate) fn whole_range(&self, mention: &Mention) -> TextRange {
        let Clause { range, owner, .. } = self.clauses[mention.var];
        let has_mark =
            mention.meaning.label().is_some() && !matches!(self.functions[owner].role, Role::Select(_));
        if has_mark { mention.range.cover_offset(range.start()) } else { mention.range }
    }

    /// The index of the outermost statement in which `offset` lies.
    pub(crate) fn statement_at(&self, offset: TextSize) -> usize {
        self.statements.partition_point(|statement| statement.range.start() <= offset).saturating_sub(1)
    }

    pub(crate) fn is_damaged(&self, range: TextRange) -> bool {
        self.statements[self.statement_at(range.start())].is_damaged
    }

    /// The conjuncts of a pattern, from left to right.
    pub(crate) fn conjuncts(&self, pattern: Var) -> impl Iterator<Item = (Var, Pattern)> {
        let mut pending = smallvec::SmallVec::<[Var; 4]>::from_elem(pattern, 1);
        std::iter::from_fn(move || {
            loop {
                let var = pending.pop()?;
                match self.op(var) {
                    Op::Pattern(Pattern::Both(left, right)) => pending.extend([right, left]),
                    Op::Pattern(pattern) => return Some((var, pattern)),
                    _ => {}
                }
            }
        })
    }

    /// The labels that a pattern asks of the value itself: each with its clause and its payload's.
    pub(crate) fn demands(&self, pattern: Var) -> impl Iterator<Item = (Label, Var, Var)> {
        self.conjuncts(pattern).filter_map(|(var, conjunct)| match conjunct {
            Pattern::Label(label, payload) => Some((label, var, payload)),
            _ => None,
        })
    }

    /// Whether a pattern binds this name to the payload of `'self`.
    pub(crate) fn is_self(&self, name: Var) -> bool {
        let next = self.functions[self.clauses[name].owner].clauses.get(self.slot(name) + 1);
        next.is_some_and(|next| self.op(*next) == Op::Pattern(Pattern::Label(Label::SELF, name)))
    }

    /// The word of the label that `clause` applies or asks for, unless sugar made it.
    pub(crate) fn label_mention(&self, clause: Var) -> Option<&Mention> {
        let near = self.mentions_in(self.range(clause));
        near.iter()
            .take(2)
            .chain(near.last())
            .find(|mention| mention.var == clause && mention.meaning.label().is_some())
    }

    /// Whether the function has the shape `m -> f (m & 'self e)`, by which an object is sealed.
    pub(crate) fn is_seal(&self, function: FunctionId) -> bool {
        let function = &self.functions[function];
        let Some(Op::Apply(_, argument, Role::Written)) = function.result().map(|var| self.op(var)) else {
            return false;
        };
        let Op::Onion(message, extra) = self.op(argument) else { return false };
        function.body_start == 1
            && matches!(self.op(message), Op::Copy(var, _) if var == function.pattern())
            && matches!(self.op(extra), Op::Label(Label::SELF, _))
    }
}
