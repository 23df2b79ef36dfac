//! Everything that is wrong with a file before its types are known.

mod definitions;
mod import_faults;
mod names;
mod unused;

use hop_base::{Db, Diagnostic, File};
use hop_terms::ItemKind;

use crate::{items, scope};

/// Syntax errors, unknown and repeated names, faulty imports and unused things, in no order.
pub fn name_diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let (scope, mut diagnostics) = (scope(db, file), Vec::new());
    let mut names = names::NameCheck::new(db, file, scope);
    let mut definitions = definitions::DefinitionCheck::new(db, scope);
    let (mut import_sources, mut is_doubtful) = (Vec::new(), false);
    for source in items(db, file).iter() {
        let has_unknown_name = !source.item.is_broken && names.check(source, &mut diagnostics);
        is_doubtful |= source.item.is_broken || has_unknown_name;
        // After a misspelt name, the one that was meant only seems unused.
        let problems =
            source.item.problems.iter().filter(|p| !(has_unknown_name && p.code.starts_with("unused")));
        diagnostics.extend(problems.map(|problem| problem.locate(file, source.extent.start())));
        match source.item.kind {
            ItemKind::Import { .. } => import_sources.push(source),
            _ => definitions.check(source, &mut diagnostics),
        }
    }
    definitions.finish(&mut diagnostics);
    import_faults::check(db, file, &import_sources, &mut diagnostics);
    if !is_doubtful && (scope.own.has_private || !import_sources.is_empty()) {
        unused::check(db, file, &import_sources, &mut diagnostics);
    }
    diagnostics
}

fn file_name(db: &dyn Db, file: File) -> std::borrow::Cow<'_, str> {
    file.path(db).file_name().unwrap_or_default().to_string_lossy()
}
