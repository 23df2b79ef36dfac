//! Finds the definitions that have problems, without looking at those that an edit cannot reach.
//!
//! Salsa infers only what has changed, but to learn what that is, it visits every memo that it is asked for. In a
//! long file those visits would be most of a keystroke. So the verdicts of the last check are kept outside salsa,
//! and stand for each definition that was not edited and needs none that was inferred again.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use hop_base::{Db, File, with_stack};
use hop_terms::ItemKind;

use super::{
    order::{needed_files, plan},
    prepare, typed,
};
use crate::{
    Def,
    file_items::{Items, shared_items},
    items, outline,
};

/// Tells one execution of a query from every other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(super) struct Execution(u64);

impl Execution {
    pub(super) fn new() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Ordering::Relaxed))
    }
}

/// No query may read this, since it differs between executions that give equal types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Verdict {
    /// Inference had nothing to say.
    pub(super) is_clean: bool,
    pub(super) execution: Execution,
}

struct Check {
    items: Arc<Items>,
    outside: Execution,
    /// By the number among the outline's `defs`. The members of a group have the verdict of its first.
    verdicts: Vec<Option<Verdict>>,
}

/// It changes whenever a file does that this one reaches.
#[salsa::tracked(returns(copy))]
fn outside(db: &dyn Db, file: File) -> Execution {
    for needed in needed_files(db, file) {
        _ = (needed.contents(db), with_stack(|| outside(db, needed)));
    }
    Execution::new()
}

/// Those that inference had something to say of, in the order of the plan. No query may call this.
pub(super) fn doubtful_defs(db: &dyn Db, file: File) -> Vec<Def<'_>> {
    let (plan, mut doubtful) = (plan(db, file), Vec::new());
    file.reusing(db, |last: Option<&Check>| {
        let (items, outside) = (shared_items(db, file).clone(), outside(db, file));
        let standing = last.filter(|last| last.outside == outside).and_then(|last| last.unedited(db, file));
        if standing.is_some() {
            // Definitions will be skipped, so the order no longer keeps salsa's stack shallow.
            prepare(db, file);
        }
        let mut verdicts = standing.unwrap_or_else(|| vec![None; outline(db, file).defs.len()]);
        let mut is_new = vec![false; verdicts.len()];
        for (&def, members) in plan.order.iter().zip(plan.members.iter()) {
            let stands = |&member: &u32| {
                verdicts[member as usize].is_some_and(|verdict| verdict.is_clean)
                    && !plan.needs.of(member).iter().any(|&needed| is_new[needed as usize])
            };
            if members.iter().all(stands) {
                continue;
            }
            let verdict = typed(db, def).verdict;
            for &member in members {
                is_new[member as usize] = verdicts[member as usize].replace(verdict) != Some(verdict);
            }
            doubtful.extend((!verdict.is_clean).then_some(def));
        }
        Check { items, outside, verdicts }
    });
    doubtful
}

impl Check {
    /// The verdicts on the definitions that are as they were. Nothing, if more than bodies has changed, since then
    /// a name may have a new meaning or a new signature.
    fn unedited(&self, db: &dyn Db, file: File) -> Option<Vec<Option<Verdict>>> {
        let mut verdicts = self.verdicts.clone();
        for (index, old, new) in self.items.differences(items(db, file))? {
            match (&old.kind, &new.kind) {
                (ItemKind::Value { name: old, .. }, ItemKind::Value { name: new, .. }) if old == new => {
                    verdicts[outline(db, file).number_at(db, index)?] = None;
                }
                _ => return None,
            }
        }
        Some(verdicts)
    }
}
