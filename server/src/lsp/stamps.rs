//! Remembers the state in which each file was read, so that a change shows without reading it again.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Mutex,
    time::SystemTime,
};

use hop_base::{Contents, Disk};
use rustc_hash::FxHashMap;

use super::guards::lock;
use crate::disk::RealDisk;

/// The time of the last change, the length and the mode. Nothing, if no file is there.
type Stamp = Option<(Option<SystemTime>, u64, fs::Permissions)>;

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len(), metadata.permissions()))
}

/// The real disk, with the stamp of each file that was read through it.
#[derive(Default)]
pub(super) struct StampedDisk(Mutex<FxHashMap<PathBuf, Stamp>>);

impl Disk for StampedDisk {
    fn canonical(&self, path: &Path) -> PathBuf {
        RealDisk.canonical(path)
    }

    fn read(&self, path: &Path) -> Contents {
        // Before the read, so that a write during it is noticed later.
        lock(&self.0).insert(path.into(), stamp(path));
        RealDisk.read(path)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        RealDisk.list(folder)
    }
}

impl StampedDisk {
    pub(super) fn has_read(&self, path: &Path) -> bool {
        lock(&self.0).contains_key(path)
    }

    pub(super) fn changed(&self) -> Vec<PathBuf> {
        let stamps = lock(&self.0).clone();
        stamps.into_iter().filter(|(path, old)| stamp(path) != *old).map(|(path, _)| path).collect()
    }
}
