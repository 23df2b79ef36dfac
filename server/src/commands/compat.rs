//! `hop compat`.

use std::{
    io::{self, Write},
    path::Path,
};

use hop_base::{counted, language::Breakage};

use super::{
    checking,
    outcome::{Failure, Outcome, Status},
};
use crate::{project::Project, terminal};

pub(super) fn compare(project: &mut Project, old: &Path, new: &Path) -> Outcome {
    let (old, new) = (project.open(old)?, project.open(new)?);
    let names = [old, new].map(|program| project.name(program.file));
    if old.language.info().id != new.language.info().id {
        return Err(format!("`{}` and `{}` are in different languages", names[0], names[1]).into());
    }
    checking::require_checked(project, &[old, new])?;
    let breakages = old.language.breakages(&project.db, old.file, new.file)?;
    let mut status = if breakages.is_empty() { Status::Fine } else { Status::Wrong };
    status.include(print(&breakages, names).map_err(Failure::Output));
    status.outcome()
}

fn print(breakages: &[Breakage], [old, new]: [String; 2]) -> io::Result<()> {
    let mut out = terminal::results();
    for Breakage { name, losses } in breakages {
        writeln!(out, "{name}")?;
        for line in losses.iter().flat_map(|loss| loss.lines()) {
            writeln!(out, "  {line}")?;
        }
    }
    match breakages.len() {
        0 => writeln!(out, "{new} can replace {old}")?,
        broken => writeln!(out, "\n{new} cannot replace {old}: it breaks {}", counted(broken, "definition"))?,
    }
    out.flush()
}
