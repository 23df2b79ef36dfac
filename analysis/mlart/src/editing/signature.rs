//! Signature help: the type of the function that is being applied, with the argument at the cursor marked.

use hop_base::{TextRange, TextSize, language::CallHelp};
use hop_syntax_mlart::{Kind, tokens};

use super::{Document, mention_at};
use crate::{body::Expr, display, types::Head};

impl Document<'_> {
    pub(super) fn call_at(self, offset: TextSize) -> Option<CallHelp> {
        let (phrase, _) = self.locate(TextRange::empty(offset))?;
        let before = tokens(self.text, self.analysis.start(phrase))
            .take_while(|it| it.range.start() < offset)
            .last()?;
        // After a space the next argument is still to come, so one is made up.
        if before.kind == Kind::Whitespace {
            let argument = [(TextRange::empty(offset), "(failwith \"\") ".into())];
            return self.try_out(&argument, |document| document.call_around(offset, false));
        }
        self.call_around(offset, true)
    }

    fn call_around(self, offset: TextSize, may_be_inside: bool) -> Option<CallHelp> {
        let (phrase, at) = self.locate(TextRange::empty(offset))?;
        let (body, mut inference) = self.typed(phrase);
        let calls = body.exprs.iter().filter_map(|(expr, range)| {
            let Expr::Apply(function, arguments) = expr else { return None };
            let is_past_function = at.start() > body.range(*function).end();
            (range.contains_range(at) && is_past_function).then_some((range.len(), *function, arguments))
        });
        let (_, function, arguments) = calls.min_by_key(|(length, ..)| *length)?;
        let has_ended = |end: TextSize| {
            if may_be_inside { end + TextSize::new(1) < at.start() } else { end <= at.start() }
        };
        let active = arguments.iter().take_while(|argument| has_ended(body.range(**argument).end())).count();
        let (mut ty, mut parts) = (inference.expr_types[function.0 as usize], Vec::new());
        while let (Head::Arrow, &[argument, result]) =
            (inference.store.head(ty), &inference.store.children(ty)[..])
            && parts.len() < arguments.len() + 8
        {
            parts.push(argument);
            ty = result;
        }
        let count = parts.len();
        let together =
            inference.store.add(Head::Tuple, parts.iter().copied().chain([ty]), 1, Default::default());
        let shown =
            display::for_message(&inference.store.export(together, |_, _| None).0, &inference.skolems);
        let callee = mention_at(&body, body.range(function).end())
            .filter(|it| it.range.end() == body.range(function).end());
        let mut label = callee.map(|callee| format!("{} :: ", callee.name)).unwrap_or_default();
        let mut parameters = Vec::new();
        for (text, part) in shown.iter().zip(parts) {
            let needs_parentheses = inference.store.head(part) == Head::Arrow
                || text.starts_with("rec ")
                || text.contains(" where ");
            let text = if needs_parentheses { format!("({text})") } else { text.clone() };
            parameters.push(TextRange::at(TextSize::of(&label), TextSize::of(&text)));
            label += &format!("{text} -> ");
        }
        label += shown.last()?;
        let doc = callee.and_then(|callee| self.doc(self.definition_of(phrase, &body, callee)?));
        (count > 0).then_some(CallHelp {
            label,
            parameters,
            active: Some(active).filter(|active| *active < count),
            doc,
        })
    }
}
