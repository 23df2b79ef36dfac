//! Rewrites. Each is tried on a copy of the file, and offered only if that checks as well as the file does.

mod annotate;
mod cases;
mod extract;
mod inline;

use hop_base::{
    Fix, TextRange,
    language::{Action, ActionKind},
};
use hop_syntax_core::with_lf;
use hop_syntax_mlart::{Kind, Part};

use super::{Document, Replacement, mention_at};
use crate::{
    body::{Binding, Body, Group, Pattern, Target},
    infer::Inference,
};

struct Rewrite {
    title: String,
    /// In order.
    edits: Vec<Replacement>,
}

/// One phrase, and the selection in it.
struct Selection<'a> {
    document: Document<'a>,
    phrase: usize,
    range: TextRange,
    body: Body,
    inference: Inference<'a>,
}

impl Document<'_> {
    pub(super) fn actions(self, range: TextRange) -> Option<Vec<Action>> {
        let (phrase, range) =
            self.locate(range).filter(|(at, _)| !self.analysis.phrases[*at].checked.has_error())?;
        let (body, inference) = self.typed(phrase);
        let mut selection =
            Selection { document: self, phrase, range: self.trimmed(phrase, range), body, inference };
        let rewrites = [
            (ActionKind::QuickFix, selection.missing_cases()),
            (ActionKind::Rewrite, selection.annotation()),
            (ActionKind::Extract, selection.extraction()),
            (ActionKind::Inline, selection.inlining()),
        ];
        let offer = |(kind, rewrite): (ActionKind, Option<Rewrite>)| {
            let Rewrite { title, edits } = rewrite?;
            let is_harmless = self.try_out(&edits, |after| after.checks_as_well_as(self));
            is_harmless.then(|| Action { kind, fix: Fix { title, edits: self.edits(edits) } })
        };
        Some(rewrites.into_iter().filter_map(offer).collect())
    }
}

impl Selection<'_> {
    fn root(&self) -> Part<'_> {
        self.document.analysis.root(self.phrase)
    }

    fn source(&self, range: TextRange) -> &str {
        self.document.source(self.phrase, range)
    }

    fn edit(&self, range: TextRange, text: &str) -> Replacement {
        (self.document.absolute(self.phrase, range), with_lf(text))
    }

    /// The binding that defines the name at the cursor and nothing else, with its group.
    fn binding(&self) -> Option<(&Group, &Binding)> {
        let Target::Local(local) = mention_at(&self.body, self.range.start())?.target else { return None };
        self.body
            .bindings()
            .find(|(_, binding)| matches!(self.body[binding.pattern], Pattern::Bind(bound) if bound == local))
    }

    fn syntax_of(&self, binding: &Binding) -> Option<Part<'_>> {
        self.root().path_to(binding.range).filter(|part| part.kind() == Kind::Binding).last()
    }
}
