//! Hints at the variables that nothing uses.

use hop_base::{Severity, TextRange};
use hop_syntax_mlart::{Part, Terms};

use super::Lowerer;
use crate::{
    body::{Local, Pattern, Step},
    problem::Problem,
};

impl Lowerer<'_> {
    pub(super) fn report_unused(&mut self, steps: &[Step], block: Part<'_>) {
        for (step, next) in steps.iter().zip(block.terms().skip(1)) {
            let Step::Let(group) = step else { continue };
            for binding in &group.bindings {
                let Pattern::Bind(local) = self.body[binding.pattern] else { continue };
                let Local { name, range, is_used, .. } = self.body[local];
                if is_used || name.as_str().starts_with('_') {
                    continue;
                }
                let mut problem = Problem::error("unused-local", range, format!("`{name}` is never used"));
                problem.severity = Severity::Hint;
                // Without its first `let`, `if a then let x = 1 in b; c` would leave `c` outside the branch.
                let keeps_its_extent = steps.len() == 1 || group.range.start() != block.range().start();
                if self.body[binding.value.expr].is_inert() && keeps_its_extent && group.bindings.len() == 1 {
                    let whole = TextRange::new(group.range.start(), next.range().start());
                    problem = problem.repair(format!("Remove `{name}`"), whole, "");
                }
                self.report(problem.repair(format!("Rename to `_{name}`"), range, format!("_{name}")));
            }
        }
    }
}
