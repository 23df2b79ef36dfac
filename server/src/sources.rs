//! Finds the programs in a folder.

use std::path::{Path, PathBuf};

use crate::languages;

/// The programs under `folder` in the order of their names, and the errors met on the way. Hidden entries and
/// those that a `.gitignore` names are left out. Links are followed, unless they lead round in a circle.
pub(crate) fn walk(folder: &Path) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<> {
    let mut entered = rustc_hash::FxHashSet::default();
    entered.extend(folder.canonicalize());
    let entered = std::sync::Mutex::new(entered);
    // Links between folders can offer exponentially many ways to one place, so each folder is entered once.
    let is_new = move |entry: &ignore::DirEntry| {
        !entry.file_type().is_some_and(|kind| kind.is_dir())
            || entry
                .path()
                .canonicalize()
                .map_or(true, |real| entered.lock().is_ok_and(|mut set| set.insert(real)))
    };
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.follow_links(true).require_git(false).sort_by_file_name(Ord::cmp).filter_entry(is_new);
    walk.build().filter_map(|entry| match entry {
        Ok(entry) => {
            let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
            (!is_folder && languages::for_path(entry.path()).is_some()).then(|| Ok(entry.into_path()))
        }
        Err(ignore::Error::WithPath { path, .. }) if languages::for_path(&path).is_some() => Some(Ok(path)),
        Err(error) => is_refusal(&error).then_some(Err(error)),
    })
}

/// A loop, a dangling link or a bad line in a `.gitignore` hides no program, but a closed folder may.
fn is_refusal(error: &ignore::Error) -> bool {
    error.io_error().is_some_and(|error| error.kind() == std::io::ErrorKind::PermissionDenied)
}
