//! Each editor feature of `hop_ide` in the protocol's types, cut to what the client can take.

pub(super) mod call_hierarchy;
pub(super) mod code_actions;
pub(super) mod code_lenses;
pub(super) mod completion;
pub(super) mod diagnostics;
pub(super) mod formatting;
pub(super) mod hover;
pub(super) mod inlay_hints;
pub(super) mod navigation;
pub(super) mod pulling;
pub(super) mod ranges;
pub(super) mod rename;
pub(super) mod semantic_tokens;
pub(super) mod signature_help;
pub(super) mod symbols;
