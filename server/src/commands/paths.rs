//! Turns the paths that a command is given into files.

use std::path::PathBuf;

use super::outcome::Status;
use crate::{project::is_stdin, sources};

/// The files among `paths` and the programs in its folders. What cannot be searched goes into `status`.
pub(super) fn expand(paths: &[PathBuf], status: &mut Status) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in paths {
        if is_stdin(path) || !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        for found in sources::walk(path) {
            status.include(found.map(|file| files.push(file)).map_err(|error| error.to_string().into()));
        }
    }
    files
}
