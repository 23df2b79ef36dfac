//! Everything that is wrong with a file before its types are known.

mod definitions;
mod import_faults;
mod names;
mod unused;

use hop_base::{Db, Diagnostic, File};
use hop_terms::{Item, Problem, Reference};

use crate::{
    Resolution, Source, imports, items,
    scope::{brought, scope},
    shards::{Shard, resolved, shards},
};

/// Syntax errors, unknown and repeated names, faulty imports and unused things, in no order.
pub fn name_diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let (scope, mut diagnostics) = (scope(db, file), Vec::new());
    let mut names = names::NameCheck::new(db, file, scope);
    let mut definitions = definitions::DefinitionCheck::new(db, scope);
    let in_file = |&shard| suspects(db, shard).iter().map(move |member| shard.index_of(db, *member));
    let mut suspects: Vec<_> = shards(db, file).iter().flat_map(in_file).collect();
    suspects.sort();
    let (items, mut is_doubtful) = (items(db, file), false);
    for source in suspects.into_iter().filter_map(|index| items.get(index)) {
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

/// The numbers of a shard's members, less the terms of which there is plainly nothing to say.
#[salsa::tracked(returns(deref))]
fn suspects<'db>(db: &'db dyn Db, shard: Shard<'db>) -> Vec<u32> {
    let (resolved, shadowed) = (resolved(db, shard), &brought(db, shard.file(db)).shadowed);
    let is_fine = |member, item: &Item| {
        let Some((body, _)) = item.term() else { return false };
        let is_ambiguous = |reference: &Reference| shadowed.contains_key(&reference.name);
        item.problems.is_empty()
            && !resolved.of(member).contains(&Resolution::Unknown)
            && !body.references.values().any(is_ambiguous)
    };
    (0..)
        .zip(shard.members(db))
        .filter(|(member, item)| !is_fine(*member, item))
        .map(|(member, _)| member)
        .collect()
}

fn duplicate_name(message: String, later: Source, first: Source) -> Diagnostic {
    Diagnostic::error("duplicate-name", later.name_span(), message)
        .with_related(first.name_span(), "the first is here")
}
