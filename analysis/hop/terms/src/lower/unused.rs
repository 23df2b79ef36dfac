//! Warns of the parameters and locals that nothing uses.

use hop_base::TextRange;
use hop_syntax::view::Element;
use rustc_hash::FxHashSet;

use super::removals::removals;
use crate::{Binder, Body, BodyMap, LevelKind, Problem};

pub(super) fn report(item: Element, body: &Body, map: &BodyMap, problems: &mut Vec<Problem>) {
    let is_unused = |binder: &Binder| !binder.is_used && !binder.name.as_str().starts_with('_');
    if !body.binders.values().any(is_unused) {
        return;
    }
    let removals = removals(item);
    // The names that already occur with a `_` before them.
    let names =
        body.binders.values().map(|binder| binder.name).chain(body.references.values().map(|r| r.name));
    let taken: FxHashSet<_> = names.filter_map(|name| name.as_str().strip_prefix('_')).collect();
    for (id, binder) in body.binders.iter().filter(|(_, binder)| is_unused(binder)) {
        let (name, range, kind) = (binder.name, map.binders[id], body[binder.level].kind);
        let mut problem = match kind {
            LevelKind::Let => Problem::warning("unused-local", range, format!("`{name}` is never used")),
            _ => Problem::warning("unused-parameter", range, format!("the parameter `{name}` is never used")),
        };
        if let Some(removal) = removals.get(&range.start()) {
            problem = problem.with_fix(format!("Remove `{name}`"), *removal, "");
        }
        if !taken.contains(name.as_str()) {
            problem = problem.with_fix(format!("Rename to `_{name}`"), TextRange::empty(range.start()), "_");
        }
        problems.push(problem);
    }
}
