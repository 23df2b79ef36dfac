//! Words the error of a written call that no clause takes.

use hop_base::{Diagnostic, TextRange, joined};

use super::{
    explain::{Explainer, code},
    slips,
};
use crate::{
    Interner,
    closure::{SiteId, Ty},
    program::{FunctionId, Label, Op, Var},
    readable,
    translation::{pattern_text, written_pattern},
};

const MAX_LISTED: usize = 8;
/// Overridden methods repeat a pattern, so more are looked at than are listed.
const MAX_CONSIDERED: usize = 4 * MAX_LISTED;
const OVER_LINE_ENDS: &str = "an application goes on over line ends: is an `&` or an `in` missing?";

fn list(items: impl Iterator<Item = String>) -> String {
    let items: Interner<_> = items.take(MAX_CONSIDERED).collect();
    let shown: Vec<_> = items.iter().take(MAX_LISTED).map(|item| code(item)).collect();
    if items.len() > MAX_LISTED { format!("{} and more", shown.join(", ")) } else { joined(shown, "or") }
}

impl Explainer<'_> {
    /// `speaker` is the call that the message is about: the stuck one, or the send that was passed on to it.
    pub(super) fn unhandled(&self, speaker: SiteId) -> Diagnostic {
        let (solution, program) = (self.subject.solution, self.subject.program);
        let stuck = self.blame.failure.site.unwrap_or(speaker);
        let callees = [speaker, stuck].map(|site| solution.sites[site].callee);
        let callee = self.subject.callee(speaker);
        let behind_seal = Interner::from_iter(slips::behind_seal(solution, callees[0], stuck));
        let mut methods = solution.methods(&callees);
        methods.retain(|method| !behind_seal.contains(method));
        let show = if speaker == stuck { readable::brief } else { readable::message };
        let argument = code(&show(solution, &self.blame.slices));
        if methods.is_empty() && speaker == stuck {
            return self.not_a_function(speaker, &callee, &argument);
        }
        let patterns: Vec<Var> = methods.iter().map(|method| program.pattern(*method)).collect();
        let is_union = callees.iter().any(|callee| slips::is_union_of_functions(solution, *callee));
        let verb = if is_union { "may have" } else { "has" };
        let advice = match self.field_advice(&callees) {
            Some(advice) => advice,
            None if is_union => {
                let union = code(&readable::union(solution, &callees[..1]).to_string());
                format!("each of its values must accept this, and it is {union}")
            }
            None if self.spans_lines(speaker) && self.sent().is_empty() => OVER_LINE_ENDS.into(),
            None => self
                .seal_advice(&behind_seal)
                .or_else(|| self.parentheses_advice(&methods))
                .unwrap_or_else(|| self.accepted(&patterns)),
        };
        let mut diagnostic =
            self.error("no-match", format!("{callee} {verb} no clause for {argument}\n{advice}"));
        if let Some((written, meant)) = slips::nearest_label(solution, &self.blame.slices, &patterns) {
            diagnostic.message += &format!("\ndid you mean `'{meant}`?");
            return diagnostic.with_fix(format!("Change to `'{meant}`"), self.subject.span(written), meant);
        }
        diagnostic
    }

    /// Whether the argument of a call is on a later line than its callee.
    fn spans_lines(&self, site: SiteId) -> bool {
        let [callee, argument] = self.subject.sides(site).map(|side| self.subject.program.range(side));
        self.subject.text[TextRange::new(callee.end(), argument.start())].contains(['\n', '\r'])
    }

    /// The labels of the argument.
    fn sent(&self) -> Interner<Label> {
        self.subject.solution.fields(&self.blame.slices).iter().map(|field| field.label).collect()
    }

    /// Lists the patterns, starting with those that share a label with the message.
    fn accepted(&self, patterns: &[Var]) -> String {
        let (program, sent) = (self.subject.program, self.sent());
        let labels = |pattern: Var| program.demands(pattern).map(|demand| demand.label);
        let is_near =
            |pattern: &&Var| labels(**pattern).any(|label| label != Label::SELF && sent.contains(&label));
        let lacks_only_self =
            |pattern: &&Var| labels(**pattern).filter(|label| !sent.contains(label)).eq([Label::SELF]);
        let shown = |pattern: &Var| {
            let text = pattern_text(program, *pattern, &|_| "_".into());
            if sent.contains(&Label::SELF) { text.replace(" & 'self _", "") } else { text }
        };
        let near = patterns.iter().filter(is_near);
        match near.clone().find(lacks_only_self) {
            Some(pattern) => {
                let pattern = code(&written_pattern(program, *pattern));
                format!("the clause {pattern} needs a `'self`: is the object sealed?")
            }
            None if patterns.is_empty() => "it has no methods".into(),
            None => format!("it accepts {}", list(near.chain(patterns).map(shown))),
        }
    }

    fn seal_advice(&self, behind_seal: &Interner<FunctionId>) -> Option<String> {
        let (program, sent) = (self.subject.program, self.sent());
        let mut names = behind_seal.iter().filter_map(|method| program.method_name(*method));
        let name = program.label(names.find(|name| sent.contains(&name.label))?.label);
        Some(format!(
            "the clause for `'{name}` is to the right of a sealed object, which takes every message: put it on the left"
        ))
    }

    fn parentheses_advice(&self, methods: &[FunctionId]) -> Option<String> {
        let (program, message) = (self.subject.program, *self.sent().first()?);
        let mut swallowed = methods.iter().filter_map(|method| slips::swallowed_pattern(program, *method));
        let name = program.label(message);
        (message != Label::SELF && swallowed.any(|pattern| program.asks_for(pattern, message))).then(|| {
            format!(
                "the clause for `'{name}` is part of the body of the one before it: put each in parentheses"
            )
        })
    }

    fn field_advice(&self, callees: &[Ty]) -> Option<String> {
        let message = *self.sent().first()?;
        let is_field = self.subject.solution.fields(callees).iter().any(|field| field.label == message);
        let field = self.subject.program.label(message);
        is_field.then(|| format!("`'{field}` is a field: read it as `o.{field}`"))
    }

    fn not_a_function(&self, site: SiteId, callee: &str, argument: &str) -> Diagnostic {
        let ty = [self.subject.solution.sites[site].callee];
        let shown = code(&readable::brief(self.subject.solution, &ty));
        let mut message = format!("{callee} is applied to {argument}, but is not a function: it is {shown}");
        let [callee, _] = self.subject.sides(site);
        if let Some(advice) = self.field_advice(&ty) {
            message += &format!("\n{advice}");
        } else if self.spans_lines(site) {
            message += &format!("\n{OVER_LINE_ENDS}");
        } else if matches!(self.subject.program.op(callee), Op::Label(..)) {
            message +=
                "\na label takes only the next word or parenthesis: join fields with `&`, and enclose a call";
        }
        self.error("not-a-function", message)
    }
}
