//! What each name in a phrase's text stands for.

use hop_base::{Name, TextRange};

use super::{LocalId, Source};

/// A name, label or type variable in the text, for the editor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub(crate) name: Name,
    pub(crate) range: TextRange,
    pub(crate) target: Target,
    /// It binds the name, or supplies the field.
    pub(crate) is_definition: bool,
    /// One word stands for a label and a variable, as in `{x}`.
    pub(crate) is_pun: bool,
    /// The innermost variable in scope.
    pub(crate) scope: Option<LocalId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Local(LocalId),
    /// By the number of its read.
    Value(u32),
    Constructor(Source),
    Type(Source),
    Label,
    /// With the range of its binder or first use.
    TypeVariable(TextRange),
    UnknownValue,
    UnknownType,
}
