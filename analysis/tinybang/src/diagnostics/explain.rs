//! Words a type error.

use hop_base::{Diagnostic, TextRange};

use super::{Subject, blame::Blame, slips, trace::trace};
use crate::{
    closure::{Bound, Ty},
    program::{FunctionId, Label, Op, Role},
    readable,
};

const MAX_TYPE_LENGTH: usize = 160;

pub(super) fn explain(subject: Subject<'_>, blame: &Blame) -> Diagnostic {
    // Where a call only passes a message on, its sender is the one to speak of.
    let mut unspoken = blame.crossed.as_slice();
    let mut speaker = blame.failure.site;
    while let (Some(site), [next, rest @ ..]) = (speaker, unspoken)
        && subject.passes_on(site)
    {
        (speaker, unspoken) = (Some(*next), rest);
    }
    let explainer = Explainer { subject, blame };
    let mut diagnostic = match (subject.program.op(blame.failure.clause), speaker) {
        (Op::Apply(.., Role::Written), Some(speaker)) => explainer.unhandled(speaker),
        (Op::Apply(.., Role::Select(field)), _) => explainer.missing_field(field),
        (Op::Apply(.., Role::If), _) => explainer.mismatch("if", "`'True ()` or `'False ()`"),
        (Op::Apply(.., Role::And), _) => explainer.mismatch("and", "`'True ()` or `'False ()`"),
        (Op::Apply(..), _) => explainer.dereference(),
        (Op::Binary(operator, ..), _) => explainer.operand(operator.sign()),
        _ => explainer.target(),
    };
    if let Some(&outermost) = unspoken.last() {
        let [_, argument] = subject.sides(outermost);
        let (callee, argument) = (subject.callee(outermost), subject.quote(argument, "this argument"));
        diagnostic.message = format!("{callee} cannot take {argument}: {}", diagnostic.message);
    }
    diagnostic.related = trace(subject, blame);
    diagnostic
}

pub(super) struct Explainer<'a> {
    pub subject: Subject<'a>,
    pub blame: &'a Blame,
}

/// A type or a pattern between backticks, cut if it is long.
pub(super) fn code(text: &str) -> String {
    match text.char_indices().nth(MAX_TYPE_LENGTH) {
        Some((end, _)) => format!("`{} ...`", text[..end].trim_end()),
        None => format!("`{text}`"),
    }
}

impl Explainer<'_> {
    pub(super) fn error(&self, code: &'static str, message: String) -> Diagnostic {
        Diagnostic::error(code, self.subject.span(self.blame.range), message)
    }

    /// All the values of the operand, not only those that fail.
    fn operand_values(&self) -> [Ty; 1] {
        [self.subject.solution.local(self.blame.failure.frame, self.blame.failure.operand)]
    }

    /// "`x` is `T`", or "may be" if it has other values too.
    fn is_or_may_be(&self) -> String {
        let failing = readable::brief(self.subject.solution, &self.blame.slices);
        let is_all = failing == readable::brief(self.subject.solution, &self.operand_values());
        let name = self.subject.quote(self.blame.failure.operand, "this");
        let shown = if failing == "fun" { "a function".into() } else { code(&failing) };
        let name = if name == shown { "this" } else { &name };
        format!("{name} {} {shown}", if is_all { "is" } else { "may be" })
    }

    fn mismatch(&self, user: &str, wanted: &str) -> Diagnostic {
        self.error("mismatch", format!("`{user}` needs {wanted}, but {}", self.is_or_may_be()))
    }

    fn dereference(&self) -> Diagnostic {
        let mut diagnostic = self.mismatch("!", "a cell");
        let program = self.subject.program;
        if let Op::Apply(_, selected, Role::Read) = program.op(self.blame.failure.operand)
            && matches!(program.op(selected), Op::Apply(.., Role::Select(_)))
        {
            diagnostic.message += "\na dot already reads through the field's cell";
            let bang = TextRange::at(program.range(self.blame.failure.clause).start(), 1.into());
            return diagnostic.with_fix("Remove the `!`", self.subject.span(bang), "");
        }
        diagnostic
    }

    fn operand(&self, sign: &str) -> Diagnostic {
        let mut diagnostic = self.mismatch(sign, "an integer");
        let parts = self.subject.solution.parts(&self.blame.slices);
        match (self.subject.program.op(self.blame.failure.operand), parts.as_slice()) {
            (Op::Copy(..), [Bound::Cell(_), ..]) => {
                diagnostic.message += "\nread the cell with `!`";
                let start = self.subject.program.range(self.blame.failure.operand).start();
                let start = self.subject.span(TextRange::empty(start));
                return diagnostic.with_fix("Read the cell with `!`", start, "!");
            }
            (_, [Bound::Label(..), ..]) if sign == "==" => {
                diagnostic.message +=
                    "\n`==` compares only integers: tell labels apart with a clause for each";
            }
            (Op::Label(..) | Op::Ref(_) | Op::Onion(..), _) => {
                diagnostic.message +=
                    &format!("\nlabels, `ref` and `&` bind tighter than `{sign}`: are parentheses missing?");
            }
            (_, [Bound::Closure(_)]) => diagnostic.message += "\nis an argument missing?",
            _ => {}
        }
        diagnostic
    }

    fn target(&self) -> Diagnostic {
        let message =
            format!("only a cell can be assigned to, but {}\nmake it with `ref`", self.is_or_may_be());
        self.error("mismatch", message)
    }

    fn missing_field(&self, field: Label) -> Diagnostic {
        let Subject { solution, program, .. } = self.subject;
        let is_partial = solution.fields(&self.operand_values()).iter().any(|own| own.label == field);
        let (has, is) = if is_partial { ("may have", "may be") } else { ("has", "is") };
        let (owner, name) =
            (self.subject.quote(self.blame.failure.operand, "this value"), program.label(field));
        let shown = code(&readable::brief(solution, &self.blame.slices));
        let mut diagnostic =
            self.error("missing-field", format!("{owner} {has} no field `{name}`: it {is} {shown}"));
        let is_method = |method: &FunctionId| program.asks_for(program.pattern(*method), field);
        let selector =
            program.mentions_in(TextRange::empty(program.range(self.blame.failure.clause).end())).first();
        if solution.methods(&self.blame.slices).iter().any(is_method) {
            diagnostic.message +=
                &format!("\n`'{name}` is a method: send it as a message, as in `o '{name} ()`");
        } else if let (Some(meant), Some(written)) =
            (slips::nearest_field(solution, &self.blame.slices, field), selector)
        {
            diagnostic.message += &format!("\ndid you mean `{meant}`?");
            return diagnostic.with_fix(
                format!("Change to `{meant}`"),
                self.subject.span(written.range),
                meant,
            );
        }
        diagnostic
    }
}
