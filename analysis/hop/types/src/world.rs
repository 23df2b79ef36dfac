//! What the checker needs to know of the program around a definition, and how it points back into it.

use std::sync::Arc;

use hop_base::{Name, Severity};
use hop_terms::{Alias, BinderId, Body, ExprId, LabelId, ReferenceId, TypeId};

use crate::Layers;

/// A definition, a bare term or an alias, in whatever numbering the caller likes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Whole(Id),
    /// The reference is the `m` of `m.f`, and the whole selection means this definition.
    Member(Id),
    /// It has been reported.
    Unknown,
}

/// How far a trace may follow a reference.
pub enum Source {
    /// Into these bodies, which are inferred together.
    Group(Vec<Id>),
    Signature,
    /// Nowhere: the user did not write it.
    Prelude,
}

pub trait World {
    fn name(&self, item: Id) -> Option<Name>;
    fn body(&self, item: Id) -> Option<&Body>;
    fn target(&self, item: Id, reference: ReferenceId) -> Target;
    /// The type that a definition's users see.
    fn scheme(&self, item: Id) -> &Arc<Layers>;
    fn source(&self, item: Id) -> Source;
    /// The item, and then the definitions that would be inferred together with it if it had no signature.
    fn group_without_signature(&self, item: Id) -> Vec<Id>;
    /// Whether `item` could mention a definition of this name.
    fn is_defined(&self, item: Id, name: Name) -> bool;
    /// The alias that a name means in the signature or alias `item`. `None` has been reported.
    fn alias(&self, item: Id, module: Option<Name>, name: Name) -> Option<(Id, &Alias)>;
    /// Whether, going by the rest of its file, a record of `item` with these labels supplies named parameters
    /// rather than cases. It decides only how a type is shown, and whether to warn.
    fn are_parameters(&self, item: Id, labels: &[Name]) -> bool;
    /// Unwinds if the work is no longer wanted.
    fn poll(&self);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub item: Id,
    pub part: Part,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The item's name, or all of a bare term.
    Name,
    Expr(ExprId),
    Binder(BinderId),
    Label(LabelId),
    /// All of the item's signature.
    Signature,
    /// In the item's signature, or in the alias.
    Type(TypeId),
    TypeLabel(LabelId),
}

/// A diagnostic without positions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    pub place: Place,
    /// From cause to effect.
    pub related: Vec<(Place, String)>,
    pub remedies: Vec<Remedy>,
}

impl Problem {
    pub(crate) fn error(code: &'static str, place: Place, message: String) -> Self {
        Self { severity: Severity::Error, code, message, place, related: Vec::new(), remedies: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Write this name at a label or a binder.
    Respell(Place, Name),
    /// Turn the record written here into an extension.
    MakeExtension(Place),
    /// Put so many `^` before each of these mentions of a name.
    Escape(Name, Vec<(Place, usize)>),
    /// Put a `!` after this expression.
    Close(Place),
    /// Add fields to the record written here, each with so many parameters.
    AddFields { record: Place, fields: Vec<(Name, usize)>, are_cases: bool },
    /// Bind these names before the `!` that ends this call.
    AddBinds(Place, Vec<Name>),
}
