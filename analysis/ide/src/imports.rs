//! Document links, and the files that a set of programs reaches.

use hop_base::{Fault, File, language::Import};
use rustc_hash::FxHashSet;

use crate::Analysis;

/// The imports that lead to a file.
pub fn links(analysis: Analysis<'_>, file: File) -> Vec<Import> {
    let mut imports = analysis.language.imports(analysis.db, file);
    imports.retain(|import| {
        !matches!(import.target.contents(analysis.db).fault, Some(Fault::Missing | Fault::Unreadable(_)))
    });
    imports
}

/// The programs, followed by all else that they import, directly or not.
pub fn with_imports(analysis: Analysis<'_>, programs: impl IntoIterator<Item = File>) -> Vec<File> {
    let mut seen = FxHashSet::default();
    let mut files: Vec<_> = programs.into_iter().filter(|&file| seen.insert(file)).collect();
    let mut next = 0;
    while let Some(&file) = files.get(next) {
        let targets = links(analysis, file).into_iter().map(|link| link.target);
        files.extend(targets.filter(|&target| seen.insert(target)));
        next += 1;
    }
    files
}
