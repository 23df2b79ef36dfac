//! Rename: changes a name or label everywhere, or says why it cannot.

use hop_base::{Edit, File, Position, language::Entity};

use crate::Analysis;

/// What a rename at the cursor would change, so that a refusal comes before the user types a name.
pub fn prepare(analysis: Analysis<'_>, at: Position, workspace: &[File]) -> Result<Entity, String> {
    let entity = analysis.language.entity(analysis.db, at, workspace);
    let entity = entity.ok_or("there is no name or label here to rename")?;
    refuse_read_only(analysis, entity.occurrences.iter().map(|occurrence| occurrence.span.file))?;
    Ok(entity)
}

pub fn rename(
    analysis: Analysis<'_>,
    at: Position,
    name: &str,
    workspace: &[File],
) -> Result<Vec<Edit>, String> {
    let mut edits = analysis.language.rename(analysis.db, at, name.trim(), workspace)?;
    refuse_read_only(analysis, edits.iter().map(|edit| edit.span.file))?;
    analysis.sort_by_place(&mut edits, |edit| edit.span);
    edits.dedup();
    Ok(edits)
}

pub(crate) fn refuse_read_only(
    analysis: Analysis<'_>,
    files: impl Iterator<Item = File>,
) -> Result<(), String> {
    for file in files {
        let path = file.path(analysis.db).display();
        if file.is_embedded(analysis.db) {
            return Err(format!("this would change `{path}`, which is built in"));
        }
        if file.contents(analysis.db).fault.is_some() {
            return Err(format!("this would change `{path}`, which could not be read properly"));
        }
    }
    Ok(())
}
