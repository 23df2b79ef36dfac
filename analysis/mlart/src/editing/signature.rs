//! Signature help: the type of the function that is being applied, with the argument at the cursor marked.

use hop_base::{TextRange, TextSize, language::CallHelp};
use hop_syntax_mlart::Kind;

use super::{Document, mention_at};
use crate::{
    body::{Body, Expr, ExprId},
    display::{Outline, Printed},
    infer::Inference,
    types::{Head, Ty},
};

/// A recursive type may take arguments without end, so only this many are shown past those that are given.
const PARAMETERS_AHEAD: usize = 8;

impl Document<'_> {
    pub(super) fn call_at(self, offset: TextSize) -> Option<CallHelp> {
        // After a space the next argument is still to come, so one is made up.
        if self.tokens_before(offset).last()?.kind == Kind::Whitespace {
            let argument = [(TextRange::empty(offset), "(failwith \"\") ".into())];
            return self.try_out(&argument, |document| document.call_around(offset, 0));
        }
        self.call_around(offset, 1)
    }

    /// The cursor is still at an argument when it is `slack` past its end, as after a closing parenthesis.
    fn call_around(self, offset: TextSize, slack: u32) -> Option<CallHelp> {
        let (phrase, at) = self.locate(TextRange::empty(offset))?;
        let (body, mut inference) = self.typed(phrase);
        let (function, arguments) = innermost_call(&body, at)?;
        let has_ended = |argument: &&ExprId| body.range(**argument).end() + TextSize::new(slack) < at.start();
        let active = arguments.iter().take_while(has_ended).count();
        let (ty, end) = (inference.type_of_expr(function), body.range(function).end());
        let parts = curried_parts(&mut inference, ty, arguments.len() + PARAMETERS_AHEAD);
        let (result, shown) = parts.split_last().filter(|(_, parameters)| !parameters.is_empty())?;
        let callee = mention_at(&body, end).filter(|mention| mention.range.end() == end);
        let mut label = callee.map(|callee| format!("{} :: ", callee.name)).unwrap_or_default();
        let mut parameters = Vec::new();
        for part in shown {
            let text = if part.outline == Outline::Open { format!("({part})") } else { part.to_string() };
            parameters.push(TextRange::at(TextSize::of(&label), TextSize::of(&text)));
            label += &format!("{text} -> ");
        }
        label += result.text();
        let doc = callee.and_then(|callee| self.doc(self.definition_of(phrase, &body, callee)?));
        Some(CallHelp { label, parameters, active: (active < shown.len()).then_some(active), doc })
    }
}

/// The function and arguments of the smallest application that holds `at` after its function.
fn innermost_call(body: &Body, at: TextRange) -> Option<(ExprId, &[ExprId])> {
    let calls = body.exprs.iter().filter_map(|(expr, range)| {
        let Expr::Apply(function, arguments) = expr else { return None };
        let is_past_function = at.start() > body.range(*function).end();
        (range.contains_range(at) && is_past_function).then_some((range.len(), *function, &arguments[..]))
    });
    calls.min_by_key(|(length, ..)| *length).map(|(_, function, arguments)| (function, arguments))
}

/// The first parameters of a function's type, `most` of them at most, and then its result.
fn curried_parts(inference: &mut Inference<'_>, mut ty: Ty, most: usize) -> Vec<Printed> {
    let mut parameters = Vec::new();
    while parameters.len() < most
        && let Some([parameter, result]) = inference.store.parts(ty, Head::Arrow)
    {
        parameters.push(parameter);
        ty = result;
    }
    inference.short_types(parameters.into_iter().chain([ty]))
}
