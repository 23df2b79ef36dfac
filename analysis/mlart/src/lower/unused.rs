//! Hints at the variables that nothing uses.

use hop_base::Severity;

use super::Lowerer;
use crate::{
    body::{Local, Pattern, Step},
    problem::Problem,
};

impl Lowerer<'_> {
    pub(super) fn report_unused(&mut self, steps: &[Step]) {
        for step in steps {
            let Step::Let(group) = step else { continue };
            for binding in &group.bindings {
                let Pattern::Bind(local) = self.body[binding.pattern] else { continue };
                let Local { name, range, is_used, .. } = self.body[local];
                if is_used || name.as_str().starts_with('_') {
                    continue;
                }
                let mut problem = Problem::error("unused-local", range, format!("`{name}` is never used"));
                problem.severity = Severity::Hint;
                let is_all_it_does = self.body[binding.value.expr].is_inert() && group.bindings.len() == 1;
                if let Some(removal) = group.removal.filter(|_| is_all_it_does) {
                    problem = problem.repair(format!("Remove `{name}`"), removal, "");
                }
                self.report(problem.repair(format!("Rename to `_{name}`"), range, format!("_{name}")));
            }
        }
    }
}
