//! Documentation: the comment above a definition or a field.

use hop_base::{Name, TextSize};
use hop_syntax_core::{Token, line_ends, with_lf};
use hop_syntax_mlart::Kind;

use super::{Document, names::Definition};
use crate::{body::Mention, builtins};

pub(super) fn builtin_doc(name: Name) -> Option<String> {
    builtins::function(name).map(|function| function.doc.into())
}

impl Document<'_> {
    pub(super) fn doc(self, definition: Definition) -> Option<String> {
        self.comment_before(self.absolute(definition.phrase, definition.range).start())
    }

    /// The comment on the first place that supplies this field and has one.
    pub(super) fn label_doc(self, phrase: usize, label: Mention) -> Option<String> {
        // Following a label takes as long as a check, so first see whether any has a comment.
        let mut places = self.text.match_indices(label.name.as_str());
        places.find(|(at, _)| self.text[..*at].trim_end().ends_with("*)"))?;
        self.suppliers(phrase, label).iter().find_map(|supplier| self.comment_before(supplier.range.start()))
    }

    /// The comment that starts a line just above, or just before, what binds the name at `name`.
    fn comment_before(self, name: TextSize) -> Option<String> {
        let before: Vec<_> = self.tokens_before(name).collect();
        let leads_in = |token: &&Token<Kind>| match token.kind {
            Kind::Whitespace => line_ends(&self.text[token.range]) < 2,
            kind => matches!(kind, Kind::Let | Kind::Rec | Kind::And | Kind::Exception | Kind::Bar),
        };
        let comment = self.without_type_head(&before).iter().rfind(|token| !leads_in(token))?;
        if !self.starts_line(comment.range.start()) {
            return None;
        }
        let inside = self.text[comment.range].strip_prefix("(*")?.strip_suffix("*)")?.trim_start_matches('*');
        Some(with_lf(inside.trim()).lines().map(str::trim).collect::<Vec<_>>().join("\n"))
    }

    /// Whether only indentation, or the `{` of a record, stands before `offset` on its line.
    pub(super) fn starts_line(self, offset: TextSize) -> bool {
        let before = self.text[..offset.into()].trim_end_matches([' ', '\t', '{']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    /// `tokens` without the `type` and the parameters that they end in, if they do so on one line.
    fn without_type_head(self, tokens: &[Token<Kind>]) -> &[Token<Kind>] {
        let ends_search = |token: &Token<Kind>| {
            matches!(token.kind, Kind::Type | Kind::Equal) || line_ends(&self.text[token.range]) > 0
        };
        match tokens.iter().rposition(ends_search) {
            Some(keyword) if tokens[keyword].kind == Kind::Type => &tokens[..keyword],
            _ => tokens,
        }
    }
}
