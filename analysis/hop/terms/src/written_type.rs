//! Types as signatures and aliases write them.

use hop_base::Name;
use la_arena::{Arena, Idx};

use crate::LabelId;

pub type TypeId = Idx<Type>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenType {
    /// In post-order. Parentheses have no entry.
    pub types: Arena<Type>,
    /// One per place that writes the label of a field, a parameter or a variant.
    pub labels: Arena<Name>,
    pub root: TypeId,
}

/// `type Tree a = …`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alias {
    pub parameters: Box<[Name]>,
    pub body: WrittenType,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// Text that did not parse. It has been reported.
    Missing,
    /// A name that does not start with a capital.
    Variable(Name),
    /// A base type, `Any`, `Never`, a name that a `where` defines, or an alias, as in `shapes.Tree a`.
    Named {
        module: Option<Name>,
        name: Name,
        arguments: Box<[TypeId]>,
    },
    /// `A -> B`, `(A, x: B) -> C`
    Function {
        parameters: Parameters,
        result: TypeId,
    },
    /// `(x: A, y?: B) => C`
    Binding {
        names: Box<[FieldType]>,
        result: TypeId,
    },
    Record(Box<[FieldType]>),
    Extension(Box<[FieldType]>),
    /// `A << B`
    Concatenation(TypeId, TypeId),
    /// `A >> B`
    Under(TypeId, TypeId),
    Variant {
        label: LabelId,
        payloads: Box<[Parameters]>,
    },
    Union(Box<[TypeId]>),
    Intersection(Box<[TypeId]>),
    Where {
        body: TypeId,
        clauses: Box<[Clause]>,
    },
}

/// What one call passes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameters {
    pub positional: Option<TypeId>,
    pub named: Box<[FieldType]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldType {
    pub label: LabelId,
    /// Written `y?`. Only extensions and `=>` have these.
    pub is_optional: bool,
    pub value: TypeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause {
    /// A [`Type::Named`] without arguments for `=`, and a [`Type::Variable`] for a bound.
    pub subject: TypeId,
    pub relation: Relation,
    pub value: TypeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `=`
    Equal,
    /// `<:`
    Below,
    /// `:>`
    Above,
}
