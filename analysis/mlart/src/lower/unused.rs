//! Hints at the variables that nothing uses.

use hop_base::{Name, Severity, TextRange};
use hop_syntax_mlart::is_constructor_name;

use super::Lowerer;
use crate::{
    body::{Local, Pattern, PatternId, Step},
    problem::{Problem, Unknown, Wanted},
};

fn unused(name: Name, range: TextRange) -> Problem {
    Problem {
        severity: Severity::Hint,
        ..Problem::error("unused-local", range, format!("`{name}` is never used"))
    }
}

impl Lowerer<'_> {
    /// A misspelt constructor is a variable, so its case silently takes every value.
    pub(super) fn report_catch_all(&mut self, case: PatternId) {
        let Pattern::Bind(local) = self.body[case] else { return };
        let Local { name, range, is_used, .. } = self.body[local];
        if !is_used && is_constructor_name(name.as_str()) {
            let advice = "No constructor has this name, so it is a variable, and its case takes every value.";
            let unknown =
                Some(Unknown { name, wanted: Wanted::Constructor, is_pun: false, nearby: Vec::new() });
            self.report(Problem { unknown, ..unused(name, range).advise(advice) });
        }
    }

    pub(super) fn report_unused(&mut self, steps: &[Step]) {
        for step in steps {
            let Step::Let(group) = step else { continue };
            for binding in &group.bindings {
                let Pattern::Bind(local) = self.body[binding.pattern] else { continue };
                let Local { name, range, is_used, .. } = self.body[local];
                if is_used || name.as_str().starts_with('_') {
                    continue;
                }
                let mut problem = unused(name, range);
                let is_all_it_does = self.body[binding.value.expr].is_inert() && group.bindings.len() == 1;
                if let Some(removal) = group.removal.filter(|_| is_all_it_does) {
                    problem = problem.repair(format!("Remove `{name}`"), removal, "");
                }
                self.report(problem.repair(format!("Rename to `_{name}`"), range, format!("_{name}")));
            }
        }
    }
}
