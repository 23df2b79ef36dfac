//! Warns of the parameters and locals that nothing uses.

use hop_base::{TextRange, TextSize};
use hop_syntax::{SyntaxKind as K, view::Element};
use rustc_hash::{FxHashMap, FxHashSet};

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

/// The text to delete so that the local whose name starts at `name` is gone from an item's text.
pub fn local_removal(item: &str, name: TextSize) -> Option<TextRange> {
    removals(Element::root(&hop_syntax::parse(item).green, TextSize::new(0))).remove(&name)
}

/// The text to delete for each local or named parameter that can go, by the start of its name.
fn removals(item: Element) -> FxHashMap<TextSize, TextRange> {
    let (mut removals, mut whole_levels, mut has_escape) = (FxHashMap::default(), Vec::new(), false);
    let mut pending = vec![item];
    while let Some(node) = pending.pop() {
        let children: Vec<_> = node.children().collect();
        has_escape |= node.kind() == K::Escape;
        let member = if node.kind() == K::LetClause { K::Definition } else { K::Binder };
        if matches!(node.kind(), K::LetClause | K::NamedParameters) {
            let members: Vec<_> = node.children_of(member).map(Element::range).collect();
            for pair in members.windows(2) {
                removals.insert(pair[0].start(), TextRange::new(pair[0].start(), pair[1].start()));
                removals.insert(pair[1].start(), TextRange::new(pair[0].end(), pair[1].end()));
            }
        }
        for pair in children.windows(2).filter(|pair| pair[0].kind() == K::LetClause) {
            if let [only] = pair[0].children_of(K::Definition).collect::<Vec<_>>()[..] {
                whole_levels.push((
                    only.range().start(),
                    TextRange::new(pair[0].range().start(), pair[1].range().start()),
                ));
            }
        }
        pending.extend(children.into_iter().filter(|child| !child.is_token()));
    }
    // Without a level, each `^` inside it would skip another.
    removals.extend(whole_levels.into_iter().filter(|_| !has_escape));
    removals
}
