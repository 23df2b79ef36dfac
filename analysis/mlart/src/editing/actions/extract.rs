//! Makes the selected expression a top-level function of the variables that it uses. That is called where the
//! expression stood, so effects keep their order.

use hop_base::{TextRange, TextSize};
use hop_syntax_core::line_ends;
use hop_syntax_mlart::Kind;

use super::{Rewrite, Selection};
use crate::body::{Expr, Target};

impl Selection<'_> {
    pub(super) fn extraction(&self) -> Option<Rewrite> {
        let (expr, _) = self.body.exprs.iter().find(|(_, range)| *range == self.range)?;
        let is_definition = self.body.bindings().any(|(_, binding)| binding.range == self.range);
        if is_definition || matches!(expr, Expr::Local(_) | Expr::Global(_) | Expr::Missing) {
            return None;
        }
        let mut arguments = self.free_variables();
        if arguments.is_empty() && !expr.is_inert() {
            arguments.push("()");
        }
        let call = arguments.iter().fold(self.unused_name(), |call, argument| call + " " + argument);
        let definition = format!("let {call} = {};;\n", self.source(self.range));
        let parent = self.root().path_to(self.range).filter(|part| part.range() != self.range).last()?;
        let is_argument = matches!(parent.kind(), Kind::Apply | Kind::Access | Kind::Deref | Kind::Dynamic);
        let replacement = if is_argument && !arguments.is_empty() { format!("({call})") } else { call };
        let start = self.room_above()?;
        let edits = if start == self.range.start() {
            vec![self.edit(self.range, &(definition + &replacement))]
        } else {
            vec![self.edit(TextRange::empty(start), &definition), self.edit(self.range, &replacement)]
        };
        Some(Rewrite { title: "Extract to a definition".into(), edits })
    }

    /// The local variables that the selection uses and does not bind, in order.
    fn free_variables(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for mention in self.body.mentions.iter().filter(|mention| self.range.contains_range(mention.range)) {
            if let Target::Local(local) = mention.target
                && !self.range.contains_range(self.body[local].range)
                && !names.contains(&mention.name.as_str())
            {
                names.push(mention.name.as_str());
            }
        }
        names
    }

    fn unused_name(&self) -> String {
        let (mut name, mut number) = ("extracted".to_owned(), 1);
        while self.document.text.contains(&name) {
            number += 1;
            name = format!("extracted{number}");
        }
        name
    }

    /// Where a new phrase goes: above the comments that belong to this one.
    fn room_above(&self) -> Option<TextSize> {
        let mut start = self.root().children().next()?.range().start();
        let trivia: Vec<_> =
            self.root().children_with_trivia().take_while(|it| it.range().end() <= start).collect();
        for part in trivia.into_iter().rev() {
            let starts_line =
                self.document.starts_line(self.document.absolute(self.phrase, part.range()).start());
            match part.kind() {
                Kind::Whitespace if line_ends(part.text()) < 2 => {}
                Kind::Comment if part.text().starts_with("(*") && starts_line => start = part.range().start(),
                _ => break,
            }
        }
        Some(start)
    }
}
