//! Everything that is wrong with a file before its types are known.

mod definitions;
mod import_faults;
mod names;
mod unused;

use hop_base::{Db, Diagnostic, File};
use hop_terms::{Item, Problem, Reference};

use crate::{
    Resolution, Source, imports, items, scope,
    shards::{Shard, shards},
};

/// Syntax errors, unknown and repeated names, faulty imports and unused things, in no order.
pub fn name_diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let (scope, mut diagnostics) = (scope(db, file), Vec::new());
    let mut names = names::NameCheck::new(db, file, scope);
    let mut definitions = definitions::DefinitionCheck::new(db, scope);
    let mut suspects: Vec<_> = shards(db, file).iter().flat_map(|shard| suspects(db, *shard)).collect();
    suspects.sort();
    let (items, mut is_doubtful) = (items(db, file), false);
    for source in suspects.into_iter().filter_map(|index| items.get(*index)) {
        let has_unknown_name = !source.item.is_broken && names.check(source, &mut diagnostics);
        is_doubtful |= source.item.is_broken || has_unknown_name;
        // After a misspelt name, the one that was meant only seems unused.
        let is_real = |problem: &&Problem| !(has_unknown_name && problem.code.starts_with("unused"));
        diagnostics.extend(source.item.problems.iter().filter(is_real).map(|problem| source.locate(problem)));
        definitions.check(source, &mut diagnostics);
    }
    definitions.finish(&mut diagnostics);
    import_faults::check(db, file, &mut diagnostics);
    if !is_doubtful && (scope.own.has_private || !imports(db, file).is_empty()) {
        unused::check(db, file, &mut diagnostics);
    }
    diagnostics
}

/// The indices of a shard's items, less the terms of which there is plainly nothing to say.
#[salsa::tracked(returns(deref))]
fn suspects<'db>(db: &'db dyn Db, shard: Shard<'db>) -> Vec<u32> {
    let scope = scope(db, shard.file(db));
    let is_sure = |reference: &Reference| {
        scope.resolve(*reference) != Resolution::Unknown
            && !scope.brought.shadowed.contains_key(&reference.name)
    };
    let is_fine = |item: &Item| {
        item.problems.is_empty() && item.term().is_some_and(|(body, _)| body.references.values().all(is_sure))
    };
    shard.members(db).iter().filter(|(_, item)| !is_fine(item)).map(|(index, _)| *index).collect()
}

fn duplicate_name(message: String, later: Source, first: Source) -> Diagnostic {
    Diagnostic::error("duplicate-name", later.name_span(), message)
        .with_related(first.name_span(), "the first is here")
}
