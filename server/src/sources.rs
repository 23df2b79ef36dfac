//! Finds the programs in a folder.

use std::{
    io,
    path::{Path, PathBuf},
    sync::Mutex,
};

use ignore::DirEntry;
use rustc_hash::FxHashSet;

use crate::languages;

/// The programs under `folder` in the order of their names, and the errors met on the way. Hidden entries and
/// those that a `.gitignore` names are left out. Links are followed, unless they lead round in a circle.
pub(crate) fn walk(folder: &Path) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<> {
    // Links between folders can offer exponentially many ways to one place, so each folder is entered once.
    let entered = Mutex::new(FxHashSet::from_iter(folder.canonicalize()));
    let is_new = move |entry: &DirEntry| match is_folder(entry).then(|| entry.path().canonicalize()) {
        Some(Ok(real)) => entered.lock().is_ok_and(|mut entered| entered.insert(real)),
        _ => true,
    };
    let is_program = |path: &Path| languages::for_path(path).is_some();
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.follow_links(true).require_git(false).sort_by_file_name(Ord::cmp).filter_entry(is_new);
    walk.build().filter_map(move |entry| match entry {
        Ok(entry) => (!is_folder(&entry) && is_program(entry.path())).then(|| Ok(entry.into_path())),
        // Its reader will say what is wrong with it.
        Err(ignore::Error::WithPath { path, .. }) if is_program(&path) => Some(Ok(path)),
        Err(error) => is_refusal(&error).then_some(Err(error)),
    })
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

/// A loop, a dangling link or a bad line in a `.gitignore` hides no program, but a closed folder may.
fn is_refusal(error: &ignore::Error) -> bool {
    error.io_error().is_some_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
}
