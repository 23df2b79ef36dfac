//! Lowers the steps of a call or a variant, and warns of a name that one call binds twice.

use hop_base::TextRange;
use hop_syntax::{
    quote_label,
    view::{self, Element, Parts},
};

use super::TermLowering;
use crate::{
    Expr, ExprId, LabelId, Problem, Step,
    repeats::{Repeat, repeats},
};

/// A bind that no close or argument has followed yet.
struct OpenBind {
    label: LabelId,
    /// `None` if it is among the head's own steps, where a repeat has been reported.
    whole: Option<TextRange>,
}

impl TermLowering {
    /// A variant has no `head`.
    pub(super) fn steps(&mut self, node: Element, head: Option<ExprId>) -> Vec<Step> {
        let mut steps = Vec::with_capacity(node.steps().count());
        let mut binds = head.map_or(Vec::new(), |head| self.open_binds(head));
        for step in node.steps() {
            let step = match step {
                view::Step::Bind { whole, label, value } => {
                    let label = self.label(label);
                    binds.push(OpenBind { label, whole: Some(whole.range()) });
                    Step::Bind { label, value: self.term(value) }
                }
                view::Step::Apply(argument) => Step::Apply(self.term(argument)),
                view::Step::Close => Step::Close,
            };
            if !matches!(step, Step::Bind { .. }) {
                self.end_call(&mut binds);
            }
            steps.push(step);
        }
        self.end_call(&mut binds);
        steps
    }

    /// The binds that `(f (x = 1))` leaves open for the steps after it.
    fn open_binds(&self, head: ExprId) -> Vec<OpenBind> {
        let Expr::Steps { steps, .. } = &self.built.exprs[head] else { return Vec::new() };
        let bind = |step: &Step| match *step {
            Step::Bind { label, .. } => Some(OpenBind { label, whole: None }),
            _ => None,
        };
        let mut binds: Vec<_> = steps.iter().rev().map_while(bind).collect();
        binds.reverse();
        binds
    }

    fn end_call(&mut self, binds: &mut Vec<OpenBind>) {
        let located = |bind: &OpenBind| self.built.located(bind.label);
        for Repeat { name, range, first } in repeats(binds.iter().map(located)) {
            let index = binds.partition_point(|bind| located(bind).1.start() < range.start());
            let Some(whole) = binds[index].whole else { continue };
            let message =
                format!("`{}` is already bound, so this bind has no effect", quote_label(name.as_str()));
            let problem = Problem::warning("duplicate-bind", range, message)
                .with_related(first, "the first bind wins")
                .with_fix("Remove this bind", whole, "");
            self.problems.push(problem);
        }
        binds.clear();
    }
}
