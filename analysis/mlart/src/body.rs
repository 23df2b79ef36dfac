//! A phrase with its names resolved and its written types checked: what inference and compilation read.

mod mention;

use std::{ops, sync::Arc};

use hop_base::{Name, TextRange};

pub(crate) use mention::{Mention, Target};

use crate::{
    problem::Problem,
    scope::{Constructor, Export, Key, Meaning, Read, Reads, Scope},
    types::{Origin, Scheme},
};

#[derive(Debug, Default)]
pub(crate) struct Body {
    pub(crate) top: Option<Top>,
    /// Its types and constructors.
    pub(crate) declared: Vec<Export>,
    /// They end with the phrase, as in `type … in`.
    pub(crate) hides_declared: bool,
    pub(crate) exprs: Vec<(Expr, TextRange)>,
    pub(crate) patterns: Vec<(Pattern, TextRange)>,
    pub(crate) locals: Vec<Local>,
    pub(crate) annotations: Vec<Written>,
    pub(crate) mentions: Vec<Mention>,
    pub(crate) reads: Reads,
    pub(crate) problems: Vec<Problem>,
}

#[derive(Debug)]
pub(crate) enum Top {
    Let(Group),
    Expr(Operand),
}

macro_rules! ids {
    ($($id:ident => $target:ty, |$body:ident, $at:ident| $place:expr;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) struct $id(pub(crate) u32);

        impl ops::Index<$id> for Body {
            type Output = $target;

            fn index(&self, id: $id) -> &$target {
                let ($body, $at) = (self, id.0 as usize);
                &$place
            }
        }
    )*};
}

ids! {
    ExprId => Expr, |body, at| body.exprs[at].0;
    PatternId => Pattern, |body, at| body.patterns[at].0;
    LocalId => Local, |body, at| body.locals[at];
    WrittenId => Written, |body, at| body.annotations[at];
}

impl Body {
    pub(crate) fn range(&self, expr: ExprId) -> TextRange {
        self.exprs[expr.0 as usize].1
    }

    pub(crate) fn pattern_range(&self, pattern: PatternId) -> TextRange {
        self.patterns[pattern.0 as usize].1
    }

    pub(crate) fn read(&self, read: u32) -> &Read {
        &self.reads.list[read as usize]
    }

    pub(crate) fn meaning(&self, source: Source) -> Option<&Arc<Meaning>> {
        match source {
            Source::Read(read) => self.read(read).meaning.as_ref(),
            Source::Declared(at) => Some(&self.declared[at as usize].meaning),
        }
    }

    /// What a key means at the top of this phrase, which follows `scope`.
    pub(crate) fn visible<'a>(&'a self, scope: Scope<'a>, key: Key) -> Option<&'a Meaning> {
        let own = self.declared.iter().find(|export| export.key == key).map(|export| &export.meaning);
        Some(own.or(scope.meaning(key))?)
    }

    pub(crate) fn constructor(&self, source: Source) -> Option<&Constructor> {
        self.meaning(source)?.constructor()
    }

    /// Every `let`, the top-level one too.
    fn groups(&self) -> impl Iterator<Item = &Group> {
        let steps = self
            .exprs
            .iter()
            .flat_map(|(expr, _)| if let Expr::Block(steps, _) = expr { &steps[..] } else { &[] });
        let local = steps.filter_map(|step| if let Step::Let(group) = step { Some(group) } else { None });
        local.chain(if let Some(Top::Let(group)) = &self.top { Some(group) } else { None })
    }

    /// The bindings of every `let`, each with its group.
    pub(crate) fn bindings(&self) -> impl Iterator<Item = (&Group, &Binding)> {
        self.groups().flat_map(|group| group.bindings.iter().map(move |binding| (group, binding)))
    }

    /// The variables in scope at a mention, innermost first, hidden ones included.
    pub(crate) fn locals_at(&self, mention: Mention) -> impl Iterator<Item = LocalId> {
        std::iter::successors(mention.scope, |local| self[*local].previous)
    }

    /// The expression inside any annotations.
    pub(crate) fn bare(&self, mut expr: ExprId) -> ExprId {
        while let Expr::Annotated(inner, _) = self[expr] {
            expr = inner;
        }
        expr
    }

    /// The variable that a pattern is, annotations aside.
    pub(crate) fn variable_of(&self, mut pattern: PatternId) -> Option<LocalId> {
        loop {
            match self[pattern] {
                Pattern::Annotated(inner, _) => pattern = inner,
                Pattern::Bind(local) => return Some(local),
                _ => return None,
            }
        }
    }
}

/// Where a top-level name, a constructor or a type is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Read(u32),
    Declared(u32),
}

#[derive(Debug)]
pub(crate) enum Expr {
    /// Something wrong, which has been reported.
    Missing,
    Constant(Constant),
    Local(LocalId),
    /// By the number of its read.
    Global(u32),
    Construct {
        constructor: Source,
        name: TextRange,
        argument: Option<Operand>,
    },
    Annotated(ExprId, WrittenId),
    Tuple(Vec<ExprId>),
    List(Vec<ExprId>),
    /// Without a base it is a record literal.
    Extend {
        base: Option<ExprId>,
        fields: Vec<(Label, ExprId)>,
    },
    Access(ExprId, Vec<Label>),
    Apply(ExprId, Vec<ExprId>),
    /// Operators of one level, after their first operand. There is at least one.
    Chain(ExprId, Vec<Link>),
    Negate(ExprId),
    Deref(ExprId),
    Dynamic(Operand),
    Fun(Vec<PatternId>, ExprId),
    Function(Vec<Case>),
    Match(ExprId, Vec<Case>),
    Try(ExprId, Vec<Case>),
    If {
        branches: Vec<(ExprId, ExprId)>,
        otherwise: Option<ExprId>,
    },
    While(ExprId, ExprId),
    Block(Vec<Step>, ExprId),
}

impl Expr {
    pub(crate) fn is_function(&self) -> bool {
        matches!(self, Self::Fun(..) | Self::Function(_))
    }

    pub(crate) fn is_atom(&self) -> bool {
        matches!(self, Self::Constant(_) | Self::Local(_) | Self::Global(_))
    }

    /// It has no effect, so it can be dropped or copied.
    pub(crate) fn is_inert(&self) -> bool {
        self.is_atom() || self.is_function()
    }
}

/// An operator, and the operand after it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) operator: Operator,
    /// Of the operator.
    pub(crate) range: TextRange,
    pub(crate) operand: ExprId,
}

/// An expression whose type may be generalised, unless it applies a function.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operand {
    pub(crate) expr: ExprId,
    /// The last application in it that is outside every function.
    pub(crate) application: Option<TextRange>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    Int(i64),
    String(String),
    Bool(bool),
    Unit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Assign,
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Append,
    Concat,
    Cons,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

impl Operator {
    pub(crate) fn groups_right(self) -> bool {
        matches!(self, Self::Assign | Self::Append | Self::Concat | Self::Cons)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    pub(crate) name: Name,
    pub(crate) range: TextRange,
}

#[derive(Debug)]
pub(crate) enum Step {
    Let(Group),
    Discard(ExprId),
}

#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) is_recursive: bool,
    pub(crate) bindings: Vec<Binding>,
    /// For a local `let` that can be cut out without changing how the rest is read, the text to cut.
    pub(crate) removal: Option<TextRange>,
    pub(crate) range: TextRange,
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub(crate) pattern: PatternId,
    pub(crate) value: Operand,
    /// The variables that the pattern binds.
    pub(crate) locals: ops::Range<u32>,
    /// Those of `f x y = e`, whose value is a function with the range of the whole binding.
    pub(crate) parameters: Option<TextRange>,
    pub(crate) range: TextRange,
}

#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) prefix: Vec<Quantified>,
    pub(crate) pattern: PatternId,
    pub(crate) body: ExprId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantified {
    pub(crate) name: Name,
    pub(crate) range: TextRange,
    pub(crate) is_universal: bool,
}

#[derive(Debug)]
pub(crate) enum Pattern {
    Wildcard,
    /// Something wrong, which has been reported, and the patterns inside it.
    Broken(Vec<PatternId>),
    Bind(LocalId),
    Constant(Constant),
    Construct {
        constructor: Source,
        name: TextRange,
        argument: Option<PatternId>,
    },
    Annotated(PatternId, WrittenId),
    Tuple(Vec<PatternId>),
    /// `[a; b]`, or with a tail `a :: b :: tail`.
    List(Vec<PatternId>, Option<PatternId>),
    Record(Vec<(Label, PatternId)>),
    /// The parameters of the type are the case's prefix, and then its `own` variables.
    Dynamic {
        pattern: PatternId,
        written: WrittenId,
        own: Vec<Quantified>,
    },
}

#[derive(Debug)]
pub(crate) struct Written {
    pub(crate) scheme: Scheme,
    pub(crate) origins: Box<[Origin]>,
}

#[derive(Debug)]
pub(crate) struct Local {
    pub(crate) name: Name,
    pub(crate) range: TextRange,
    pub(crate) binder: Binder,
    /// The variable that came into scope before it.
    pub(crate) previous: Option<LocalId>,
    pub(crate) is_used: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binder {
    Top,
    Let,
    Parameter,
    Case,
}
