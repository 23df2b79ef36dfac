//! The salsa database, and its table of files.

use std::{
    path::{Component, Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use crate::{Contents, Fault, File, file::Leftovers};

/// The file system, which only the binary may touch.
pub trait Disk: Send + Sync {
    /// The one spelling of `path`: absolute, with links followed as far as the path exists.
    fn canonical(&self, path: &Path) -> PathBuf;
    fn read(&self, path: &Path) -> Contents;
    /// The names in a folder. Those of folders end in `/`.
    fn list(&self, folder: &Path) -> Vec<String>;
}

#[salsa::db]
pub trait Db: salsa::Database {
    /// The file at `path`, read from the disk the first time that it is asked for.
    fn file(&self, path: &Path) -> File;
    /// The file of this name that is part of the binary.
    fn embedded(&self, name: &str, text: &'static str) -> File;
    /// Salsa does not track what this answers, so queries must not use it.
    fn disk(&self) -> &dyn Disk;
    /// A handle for another thread. An edit waits until every handle is dropped.
    fn fork(&self) -> Database;
    /// Unwinds if an edit is waiting or the request was cancelled. Long loops must call it.
    fn check_cancelled(&self);
}

#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
    disk: Arc<dyn Disk>,
    files: Arc<Mutex<FxHashMap<PathBuf, File>>>,
}

impl Database {
    pub fn new(disk: Arc<dyn Disk>) -> Self {
        Self { storage: salsa::Storage::new(None), disk, files: Arc::default() }
    }

    /// A database that tells `log` of each query that it executes.
    pub fn logging(disk: Arc<dyn Disk>, log: impl Fn(String) + Send + Sync + 'static) -> Self {
        let storage = salsa::Storage::new(Some(Box::new(move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                log(format!("{database_key:?}"));
            }
        })));
        Self { storage, disk, files: Arc::default() }
    }

    /// Replaces what a file holds, unless that is what it holds: salsa would invalidate even then.
    pub fn set_contents(&mut self, file: File, contents: Contents) {
        if *file.contents(self) != contents {
            file.set_contents(self).to(contents);
        }
    }

    /// The file that has this very path, if it has been asked for.
    pub fn known_file(&self, path: &Path) -> Option<File> {
        self.table().get(path).copied()
    }

    /// Every file that has been asked for, embedded ones too.
    pub fn files(&self) -> Vec<File> {
        let mut files: Vec<_> = self.table().values().copied().collect();
        files.sort();
        files
    }

    fn table(&self) -> MutexGuard<'_, FxHashMap<PathBuf, File>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn file(&self, path: &Path) -> File {
        *self.table().entry(self.disk.canonical(path)).or_insert_with_key(|path| {
            File::new(self, path.clone(), self.disk.read(path), false, Leftovers::default())
        })
    }

    fn embedded(&self, name: &str, text: &'static str) -> File {
        // Canonical paths are absolute, so a bare name is no real file's key.
        *self.table().entry(name.into()).or_insert_with(|| {
            let builder = File::builder(name.into(), Contents::text(text), true, Leftovers::default());
            builder.durability(Durability::HIGH).new(self)
        })
    }

    fn disk(&self) -> &dyn Disk {
        &*self.disk
    }

    fn fork(&self) -> Database {
        self.clone()
    }

    fn check_cancelled(&self) {
        salsa::Database::unwind_if_revision_cancelled(self);
    }
}

/// A disk that holds only the given files, under `/`. Tests use it.
#[derive(Default)]
pub struct MemoryDisk(FxHashMap<PathBuf, Contents>);

impl MemoryDisk {
    pub fn new<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Arc<Self> {
        let entry = |(path, text)| (Path::new("/").join(path), Contents::text(text));
        Arc::new(Self(files.into_iter().map(entry).collect()))
    }
}

impl Disk for MemoryDisk {
    fn canonical(&self, path: &Path) -> PathBuf {
        let mut canonical = PathBuf::from("/");
        for component in path.components() {
            match component {
                Component::Normal(name) => canonical.push(name),
                Component::ParentDir => _ = canonical.pop(),
                _ => {}
            }
        }
        canonical
    }

    fn read(&self, path: &Path) -> Contents {
        self.0.get(path).cloned().unwrap_or_else(|| Contents::fault(Fault::Missing))
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let folder = self.canonical(folder);
        let entry = |path: &PathBuf| {
            let mut inside = path.strip_prefix(&folder).ok()?.iter();
            let name = inside.next()?.to_string_lossy();
            Some(if inside.next().is_some() { format!("{name}/") } else { name.into_owned() })
        };
        let mut names: Vec<_> = self.0.keys().filter_map(entry).collect();
        names.sort();
        names.dedup();
        names
    }
}
