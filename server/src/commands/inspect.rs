//! `hop type` and `hop translate`.

use std::{io::Write, path::Path};

use hop_base::language::{Definition, TypeView};
use unicode_normalization::UnicodeNormalization;

use super::{
    checking,
    outcome::{Outcome, Status, did_you_mean},
};
use crate::{
    project::{Program, Project},
    terminal,
};

/// An error in the program fails the command, but hides no definition's type.
pub(super) fn types(project: &mut Project, path: &Path, name: Option<&str>, view: TypeView) -> Outcome {
    let program @ Program { file, language } = project.open(path)?;
    checking::require_readable(project, program)?;
    let mut status = Status::of(checking::require_checked(project, &[program]));
    let definitions = language.definitions(&project.db, file);
    let print = || {
        let chosen = match name {
            Some(name) => named(project, program, &definitions, name)?,
            None => (0..definitions.len()).collect(),
        };
        let mut out = terminal::results();
        for index in chosen {
            let text = language.type_of(&project.db, file, index, view)?;
            writeln!(out, "{} :: {text}", definitions[index].name)?;
        }
        Ok(out.flush()?)
    };
    status.include(print());
    status.outcome()
}

pub(super) fn translate(project: &mut Project, path: &Path, name: Option<&str>) -> Outcome {
    let program @ Program { file, language } = project.open(path)?;
    checking::require_parsed(project, program)?;
    let chosen = match name {
        Some(name) => named(project, program, &language.definitions(&project.db, file), name)?.pop(),
        None => None,
    };
    let translation = language.translate(&project.db, file, chosen)?;
    let mut out = terminal::results();
    for line in translation.lines() {
        writeln!(out, "{line}")?;
    }
    Ok(out.flush()?)
}

/// The indices of the definitions of `name`: a language may let a later one shadow an earlier.
fn named(project: &Project, program: Program, definitions: &[Definition], name: &str) -> Outcome<Vec<usize>> {
    let found: Vec<_> =
        (0..definitions.len()).filter(|&index| definitions[index].name.nfc().eq(name.nfc())).collect();
    if found.is_empty() {
        let names = definitions.iter().map(|definition| definition.name.as_str());
        let advice = did_you_mean(name, names);
        return Err(format!("`{}` does not define `{name}`{advice}", project.name(program.file)).into());
    }
    Ok(found)
}
