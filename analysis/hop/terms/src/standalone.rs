//! Lowers and links a text with no database, for the tests of the crates that take terms.

use hop_base::{Name, TextSize};
use rustc_hash::FxHashMap;

use crate::{Global, GlobalId, Item, ItemKind, Lowering, Program, Target};

/// The items of `text`, each with the offset from which its ranges count.
pub fn lower_text(text: &str) -> Vec<(TextSize, Item)> {
    let (mut lowering, mut items) = (Lowering::default(), Vec::new());
    let lower = |parsed: hop_syntax::ParsedItem| items.push((parsed.range.start(), lowering.item(&parsed)));
    hop_syntax::parse_items(text, TextSize::new(0), |_| false, lower);
    items
}

/// Links texts of which each sees and shadows those before it, as a file does the prelude. Imports are
/// ignored, and a signature with no definition is a built-in. Also returns the last text's bare terms.
pub fn link_texts(texts: &[&str]) -> (Program, Vec<GlobalId>) {
    let (mut program, mut terms) = (Program::default(), Vec::new());
    let mut scope: FxHashMap<Name, GlobalId> = FxHashMap::default();
    for text in texts {
        let (items, first) = (lower_text(text), program.globals.len());
        let mut own = FxHashMap::default();
        let mut add = |name, body| program.globals.alloc(Global { name, body, targets: Default::default() });
        terms.clear();
        for (_, item) in &items {
            if let ItemKind::Value { name, body, .. } = &item.kind {
                let global = add(*name, Some(body.clone()));
                match name {
                    Some(name) => _ = own.entry(*name).or_insert(global),
                    None => terms.push(global),
                }
            }
        }
        for (_, item) in &items {
            if let ItemKind::Signature { name, .. } = item.kind {
                own.entry(name).or_insert_with(|| add(Some(name), None));
            }
        }
        scope.extend(own);
        for global in program.globals.values_mut().skip(first) {
            let references = global.body.iter().flat_map(|body| body.references.iter());
            let target = |name| scope.get(&name).map_or(Target::Unknown, |global| Target::Global(*global));
            global.targets = references.map(|(id, reference)| (id, target(reference.name))).collect();
        }
    }
    (program, terms)
}
