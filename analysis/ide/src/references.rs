//! References and document highlights: every place that means the same name or label.

use hop_base::{File, Position, language::Occurrence};

use crate::{Analysis, imports::with_imports};

pub fn references(analysis: Analysis<'_>, at: Position, workspace: &[File]) -> Vec<Occurrence> {
    let entity = analysis.language.entity(analysis.db, at, workspace);
    let mut occurrences = entity.map(|entity| entity.occurrences).unwrap_or_default();
    analysis.sort_by_place(&mut occurrences, |occurrence| occurrence.span);
    occurrences.dedup_by_key(|occurrence| occurrence.span);
    occurrences
}

/// Editors ask at every move of the cursor, so this does not search the files that import this one.
pub fn highlights(analysis: Analysis<'_>, at: Position) -> Vec<Occurrence> {
    let mut occurrences = references(analysis, at, &with_imports(analysis, [at.file]));
    occurrences.retain(|occurrence| occurrence.span.file == at.file);
    occurrences
}
