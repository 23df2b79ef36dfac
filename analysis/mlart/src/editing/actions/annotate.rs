//! Writes a definition's type into the text.

use hop_syntax_mlart::Kind;

use super::{Rewrite, Selection};
use crate::{display, types::Head};

impl Selection<'_> {
    /// Only a pattern can have an annotation, so `f x = e` becomes `(f : t) = fun x -> e`.
    pub(super) fn annotation(&mut self) -> Option<Rewrite> {
        let (_, binding) = self.binding()?;
        let (name, has_parameters) = (self.body.pattern_range(binding.pattern), binding.parameters.is_some());
        let equals = self.syntax_of(binding)?.child(Kind::Equal)?.range();
        let ty = self.inference.type_of_pattern(binding.pattern);
        let scheme = self.inference.store.snapshot(ty);
        if !name.contains_range(self.range) || scheme.heads().any(Head::is_opaque) {
            return None;
        }
        let head = format!("({} : {})", self.source(name), display::in_full(&scheme));
        let edits = if has_parameters {
            vec![self.edit(name, &format!("{head} = fun")), self.edit(equals, "->")]
        } else {
            vec![self.edit(name, &head)]
        };
        Some(Rewrite { title: format!("Annotate `{}` with its type", self.source(name)), edits })
    }
}
