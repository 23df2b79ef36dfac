//! The term of one definition, with every name on the scope stack resolved.

use std::{ops::Index, sync::Arc};

use hop_base::Name;
use la_arena::{Arena, Idx};

pub type ExprId = Idx<Expr>;
pub type LevelId = Idx<Level>;
pub type BinderId = Idx<Binder>;
pub type ReferenceId = Idx<Reference>;
pub type LabelId = Idx<Name>;

/// `f x y = e` has the body `\x -> \y -> e`.
///
/// Chains that are flat in the source nest here, 100,000 deep, so recursion needs `hop_base::with_stack`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Body {
    /// In post-order: an expression's descendants lie just before it. Parentheses have no entry.
    pub exprs: Arena<Expr>,
    pub levels: Arena<Level>,
    pub binders: Arena<Binder>,
    /// One per [`Expr::Global`].
    pub references: Arena<Reference>,
    /// One per place where a field, a bind, a selection or a variant writes a label.
    pub labels: Arena<Name>,
    pub root: ExprId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// Text that did not parse, or an escape that leads nowhere. It has been reported, and it means ε.
    Missing,
    Hole(Option<Name>),
    Int(i64),
    /// The bits of an `f64`.
    Float(u64),
    String(Arc<str>),
    Local(BinderId),
    Global(ReferenceId),
    Lambda {
        level: LevelId,
        body: ExprId,
    },
    /// `'(body)`, which means `\m -> m (\(*) -> body)`.
    Quote {
        level: LevelId,
        body: ExprId,
    },
    /// The level's binders are the definitions, which see each other.
    Let {
        level: LevelId,
        body: ExprId,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Binary {
        operator: Operator,
        left: ExprId,
        right: ExprId,
    },
    Negate(ExprId),
    /// `head` is `f` in `f x (l = 1) ! y`. There is at least one step.
    Steps {
        head: ExprId,
        steps: Box<[Step]>,
    },
    /// A repeated label has been reported, and as with binds the first one wins.
    Record(Box<[Field]>),
    Extension(Box<[Field]>),
    /// The steps are empty, or end in an application or a close.
    Variant {
        label: LabelId,
        steps: Box<[Step]>,
    },
    List(Box<[ExprId]>),
    Select {
        record: ExprId,
        label: LabelId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Apply(ExprId),
    Bind { label: LabelId, value: ExprId },
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub label: LabelId,
    /// How many parameters stand before the `=`. They are the outermost lambdas of `value`.
    pub parameters: u32,
    pub value: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// `<<`
    Concatenate,
    /// `++`
    Append,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::NotEqual => "/=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Concatenate => "<<",
            Self::Append => "++",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }
}

/// One entry of the scope stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    pub kind: LevelKind,
    /// The `level` of `level@(x y)`.
    pub name: Option<Name>,
    /// Their names differ: a repeated one has been reported, and is left out.
    pub binders: Box<[BinderId]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LevelKind {
    /// One positional parameter.
    Plain,
    /// `(x y)`
    Named,
    /// `(*)` or a quote. It has a binder for each name that it captures.
    Open,
    Let,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binder {
    pub name: Name,
    pub level: LevelId,
    /// What a `let` defines it as.
    pub value: Option<ExprId>,
    /// Some [`Expr::Local`] names it.
    pub is_used: bool,
}

/// A name that lies below the scope stack: in the file, its imports or the prelude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    pub name: Name,
    /// The label, if the name is the `record` of a selection: `m.f` may be a member of an import.
    pub member: Option<Name>,
}

impl Step {
    pub fn value(self) -> Option<ExprId> {
        match self {
            Self::Apply(value) | Self::Bind { value, .. } => Some(value),
            Self::Close => None,
        }
    }
}

impl Body {
    /// Whether it is written with parameters, or as a lambda.
    pub fn is_function(&self) -> bool {
        matches!(self[self.root], Expr::Lambda { .. })
    }

    /// Visits the direct parts of an expression in source order, a `let`'s definitions included.
    pub fn for_each_child(&self, expr: ExprId, mut visit: impl FnMut(ExprId)) {
        match &self[expr] {
            Expr::Missing | Expr::Hole(_) | Expr::Int(_) | Expr::Float(_) | Expr::String(_) => {}
            Expr::Local(_) | Expr::Global(_) => {}
            Expr::Lambda { body, .. } | Expr::Quote { body, .. } => visit(*body),
            Expr::Negate(operand) | Expr::Select { record: operand, .. } => visit(*operand),
            Expr::Let { level, body } => {
                self[*level]
                    .binders
                    .iter()
                    .filter_map(|binder| self[*binder].value)
                    .chain([*body])
                    .for_each(visit);
            }
            Expr::If { condition, then, otherwise } => {
                [*condition, *then, *otherwise].into_iter().for_each(visit)
            }
            Expr::Binary { left, right, .. } => [*left, *right].into_iter().for_each(visit),
            Expr::Steps { head, steps } => {
                visit(*head);
                steps.iter().filter_map(|step| step.value()).for_each(visit);
            }
            Expr::Variant { steps, .. } => steps.iter().filter_map(|step| step.value()).for_each(visit),
            Expr::Record(fields) | Expr::Extension(fields) => {
                fields.iter().for_each(|field| visit(field.value))
            }
            Expr::List(elements) => elements.iter().copied().for_each(visit),
        }
    }
}

macro_rules! index_body {
    ($($arena:ident: $element:ty),*) => {$(
        impl Index<Idx<$element>> for Body {
            type Output = $element;

            fn index(&self, id: Idx<$element>) -> &$element {
                &self.$arena[id]
            }
        }
    )*};
}

index_body!(exprs: Expr, levels: Level, binders: Binder, references: Reference, labels: Name);
