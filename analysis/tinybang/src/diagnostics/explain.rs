//! Words a type error.

use hop_base::{Diagnostic, TextRange};

use super::{Subject, blame::Blame, slips, trace::trace};
use crate::{
    Interner,
    closure::{Bound, SiteId, Ty},
    program::{FunctionId, Label, Op, Role, Var},
    readable,
    translation::{pattern_text, written_pattern},
};

const MAX_TYPE_LENGTH: usize = 160;
const MAX_LISTED: usize = 8;
const OVER_LINE_ENDS: &str = "an application goes on over line ends: is an `&` or an `in` missing?";

pub(super) fn explain(subject: Subject<'_>, blame: &Blame) -> Diagnostic {
    let Subject { solution, program, .. } = subject;
    // A seal only passes a message on, so its sender is the one to speak of.
    let mut unspoken = blame.crossed.as_slice();
    let mut speaker = blame.failure.site;
    while let (Some(site), [next, rest @ ..]) = (speaker, unspoken)
        && program.is_seal(program.clauses[solution.sites[site].clause].owner)
    {
        (speaker, unspoken) = (Some(*next), rest);
    }
    let explainer = Explainer { subject, blame };
    let mut diagnostic = match (program.op(blame.failure.clause), speaker) {
        (Op::Apply(.., Role::Written), Some(speaker)) => explainer.unhandled(speaker),
        (Op::Apply(.., Role::Select(field)), _) => explainer.missing_field(field),
        (Op::Apply(.., Role::If), _) => explainer.mismatch("if", "`'True ()` or `'False ()`"),
        (Op::Apply(.., Role::And), _) => explainer.mismatch("and", "`'True ()` or `'False ()`"),
        (Op::Apply(..), _) => explainer.dereference(),
        (Op::Binary(operator, ..), _) => explainer.operand(operator.sign()),
        _ => explainer.target(),
    };
    if let Some(&outermost) = unspoken.last() {
        let (callee, argument) =
            (subject.callee(outermost), subject.quote(subject.sides(outermost).1, "this argument"));
        diagnostic.message = format!("{callee} cannot take {argument}: {}", diagnostic.message);
    }
    diagnostic.related = trace(subject, blame);
    diagnostic
}

struct Explainer<'a> {
    subject: Subject<'a>,
    blame: &'a Blame,
}

fn code(text: &str) -> String {
    match text.char_indices().nth(MAX_TYPE_LENGTH) {
        Some((end, _)) => format!("`{} ...`", text[..end].trim_end()),
        None => format!("`{text}`"),
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    let items: Interner<_> = items.take(MAX_LISTED * 4).collect();
    let shown: Vec<_> = items.iter().take(MAX_LISTED).map(|item| code(item)).collect();
    match shown.split_last() {
        _ if items.len() > MAX_LISTED => format!("{} and more", shown.join(", ")),
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

impl Explainer<'_> {
    fn error(&self, code: &'static str, message: String) -> Diagnostic {
        Diagnostic::error(code, self.subject.span(self.blame.range), message)
    }

    fn operand_range(&self) -> TextRange {
        self.subject.program.range(self.blame.failure.operand)
    }

    /// All the values of the operand, not only those that fail.
    fn operand_values(&self) -> [Ty; 1] {
        [self.subject.solution.local(self.blame.failure.frame, self.blame.failure.operand)]
    }

    /// "`x` is `T`", or "may be" if it has other values too.
    fn is_or_may_be(&self) -> String {
        let failing = readable::brief(self.subject.solution, &self.blame.slices);
        let is_all = failing == readable::brief(self.subject.solution, &self.operand_values());
        let name = self.subject.quote(self.operand_range(), "this");
        let shown = if failing == "fun" { "a function".into() } else { code(&failing) };
        format!(
            "{} {} {shown}",
            if name == shown { "this" } else { &name },
            if is_all { "is" } else { "may be" }
        )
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
                let start = self.subject.span(TextRange::empty(self.operand_range().start()));
                return diagnostic.with_fix("Read the cell with `!`", start, "!");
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
        let is_partial = solution.labels(&self.operand_values()).iter().any(|(label, ..)| *label == field);
        let (has, is) = if is_partial { ("may have", "may be") } else { ("has", "is") };
        let (owner, name) = (self.subject.quote(self.operand_range(), "this value"), program.label(field));
        let shown = code(&readable::brief(solution, &self.blame.slices));
        let mut diagnostic =
            self.error("missing-field", format!("{owner} {has} no field `{name}`: it {is} {shown}"));
        let is_method = |method: &FunctionId| {
            program.demands(program.functions[*method].pattern()).any(|(label, ..)| label == field)
        };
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

    fn unhandled(&self, speaker: SiteId) -> Diagnostic {
        let Subject { solution, program, .. } = self.subject;
        let stuck = self.blame.failure.site.unwrap_or(speaker);
        let callees = [speaker, stuck].map(|site| solution.sites[site].callee);
        let callee = self.subject.callee(speaker);
        let methods = solution.methods(&callees);
        let show = if speaker == stuck { readable::brief } else { readable::message };
        let argument = code(&show(solution, &self.blame.slices));
        if methods.is_empty() && speaker == stuck {
            return self.not_a_function(speaker, &callee, &argument);
        }
        let patterns: Vec<Var> = methods.iter().map(|method| program.functions[*method].pattern()).collect();
        let is_union = callees.iter().any(|callee| slips::is_union_of_functions(solution, *callee));
        let verb = if is_union { "may have" } else { "has" };
        let mut diagnostic = self.error("no-match", format!("{callee} {verb} no clause for {argument}"));
        let advice = match self.field_advice(&callees) {
            Some(advice) => advice,
            None if is_union => {
                format!(
                    "each of its values must accept this, and it is {}",
                    code(&readable::union(solution, &callees[..1]))
                )
            }
            None if self.spans_lines(speaker) && self.sent().is_empty() => OVER_LINE_ENDS.into(),
            None => self.accepted(&patterns),
        };
        diagnostic.message += &format!("\n{advice}");
        if let Some((written, meant)) = slips::nearest_label(solution, &self.blame.slices, &patterns) {
            diagnostic.message += &format!("\ndid you mean `'{meant}`?");
            return diagnostic.with_fix(format!("Change to `'{meant}`"), self.subject.span(written), meant);
        }
        diagnostic
    }

    /// Whether the argument of a call is on a later line than its callee.
    fn spans_lines(&self, site: SiteId) -> bool {
        let (callee, argument) = self.subject.sides(site);
        self.subject.text[TextRange::new(callee.end(), argument.start())].contains(['\n', '\r'])
    }

    fn sent(&self) -> Interner<Label> {
        self.subject.solution.labels(&self.blame.slices).into_iter().map(|(label, ..)| label).collect()
    }

    /// Lists the patterns, starting with those that share a label with the message.
    fn accepted(&self, patterns: &[Var]) -> String {
        let (program, sent) = (self.subject.program, self.sent());
        let is_near = |pattern: &&Var| {
            program.demands(**pattern).any(|(label, ..)| label != Label::SELF && sent.contains(&label))
        };
        let lacks_only_self = |pattern: &&Var| {
            program
                .demands(**pattern)
                .map(|(label, ..)| label)
                .filter(|label| !sent.contains(label))
                .eq([Label::SELF])
        };
        let shown = |pattern: &Var| {
            let text = pattern_text(program, *pattern, &|_| "_".into());
            if sent.contains(&Label::SELF) { text.replace(" & 'self _", "") } else { text }
        };
        let near = patterns.iter().filter(is_near);
        match near.clone().find(lacks_only_self) {
            Some(pattern) => format!(
                "the clause {} needs a `'self`: is the object sealed?",
                code(&written_pattern(program, *pattern))
            ),
            None if patterns.is_empty() => "it has no methods".into(),
            None => format!("it accepts {}", list(near.chain(patterns).map(shown))),
        }
    }

    fn field_advice(&self, callees: &[Ty]) -> Option<String> {
        let (fields, sent) = (self.subject.solution.labels(callees), self.sent());
        let field = fields.iter().map(|(field, ..)| *field).find(|field| sent.first() == Some(field))?;
        let field = self.subject.program.label(field);
        Some(format!("`'{field}` is a field: read it as `o.{field}`"))
    }

    fn not_a_function(&self, site: SiteId, callee: &str, argument: &str) -> Diagnostic {
        let Subject { solution, program, .. } = self.subject;
        let ty = [solution.sites[site].callee];
        let shown = code(&readable::brief(solution, &ty));
        let mut message = format!("{callee} is applied to {argument}, but is not a function: it is {shown}");
        let [callee, _] = program.op(solution.sites[site].clause).operands();
        if let Some(advice) = self.field_advice(&ty) {
            message += &format!("\n{advice}");
        } else if self.spans_lines(site) {
            message += &format!("\n{OVER_LINE_ENDS}");
        } else if callee.is_some_and(|callee| matches!(program.op(callee), Op::Label(..))) {
            message +=
                "\na label takes only the next word or parenthesis: join fields with `&`, and enclose a call";
        }
        self.error("not-a-function", message)
    }
}
