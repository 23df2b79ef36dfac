//! Read-only files for texts that live inside the binary, since every editor can open a file.

use std::{
    env, fs,
    hash::BuildHasher,
    io,
    path::{Path, PathBuf},
    sync::{LazyLock, Mutex},
};

use hop_base::Disk;
use rustc_hash::{FxBuildHasher, FxHashMap};
use tower_lsp::lsp_types::Url;

use super::guards::lock;
use crate::disk::{RealDisk, write_atomically};

/// In the user's cache, so that a tab left open outlives the server. Failing that, in a temporary folder.
static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
    let cache = cache.or_else(|| Some(variable("HOME")?.join(".cache")));
    let is_writable =
        |folder: &PathBuf| fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder)).is_ok();
    let folder = match cache.map(|cache| cache.join("hop").join(FOLDER_NAME)).filter(is_writable) {
        Some(folder) => folder,
        None => tempfile::tempdir().ok()?.keep().join(FOLDER_NAME),
    };
    Some(RealDisk.canonical(&folder))
});

const FOLDER_NAME: &str = "copies";

/// By the hash of the name and the text.
static WRITTEN: LazyLock<Mutex<FxHashMap<u64, Option<Url>>>> = LazyLock::new(Mutex::default);

/// A file of this name that holds `text`. Each text has a folder of its own, so versions never clash.
pub(super) fn readable_copy(name: &str, text: &str) -> Option<Url> {
    let hash = FxBuildHasher.hash_one((name, text));
    let write = || {
        let path = FOLDER.as_ref()?.join(format!("{hash:016x}")).join(Path::new(name).file_name()?);
        write(&path, text).ok().and_then(|()| Url::from_file_path(path).ok())
    };
    lock(&WRITTEN).entry(hash).or_insert_with(write).clone()
}

pub(super) fn is_copy(canonical: &Path) -> bool {
    // The name comes first, so that the folder is not made just to be compared with.
    let is_ours = |folder: &Path| folder.ends_with(FOLDER_NAME) && FOLDER.as_deref() == Some(folder);
    canonical.ancestors().nth(2).is_some_and(is_ours)
}

fn write(path: &Path, text: &str) -> io::Result<()> {
    match fs::read(path) {
        Ok(bytes) if bytes == text.as_bytes() => return Ok(()),
        Ok(_) => fs::remove_file(path)?,
        Err(_) => fs::create_dir_all(path.parent().unwrap_or(path))?,
    }
    // If this fails because another server has written the same copy, the file is there all the same.
    _ = write_atomically(path, text.as_bytes());
    let mut permissions = fs::metadata(path)?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions)
}
