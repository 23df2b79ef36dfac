//! The file system: the one reader behind every language and command.

mod writing;

use std::{
    fs,
    io::{self, Read},
    path::{self, Component, Path, PathBuf},
};

use hop_base::{Contents, Disk, Fault};

pub(crate) use self::writing::write_atomically;
use crate::encoding;

const MAX_FILE_MEGABYTES: u64 = 256;
pub(crate) const MAX_FILE_BYTES: u64 = MAX_FILE_MEGABYTES << 20;

pub(crate) struct RealDisk;

impl Disk for RealDisk {
    fn canonical(&self, path: &Path) -> PathBuf {
        if let Ok(real) = fs::canonicalize(path) {
            return real;
        }
        // It does not exist, so links are followed for as long as its parts do.
        let mut canonical = PathBuf::new();
        for component in path::absolute(path).as_deref().unwrap_or(path).components() {
            if component == Component::ParentDir {
                canonical.pop();
            } else {
                canonical.push(component);
                canonical = fs::canonicalize(&canonical).unwrap_or(canonical);
            }
        }
        canonical
    }

    fn read(&self, path: &Path) -> Contents {
        read_bytes(path).map_or_else(Contents::fault, |bytes| encoding::decode(&bytes))
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let name = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            Some(if entry.path().is_dir() { name + "/" } else { name })
        };
        let mut names: Vec<_> =
            fs::read_dir(folder).into_iter().flatten().flatten().filter_map(name).collect();
        names.sort();
        names
    }
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Fault> {
    // Look before opening: to open a FIFO is to wait for its writer.
    let metadata = fs::metadata(path).map_err(fault)?;
    if metadata.is_dir() {
        return Err(Fault::Unreadable("it is a folder".into()));
    }
    if !metadata.is_file() {
        return Err(Fault::Unreadable("it is a device, a pipe or a socket, not a file".into()));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    read_to_limit(fs::File::open(path).map_err(fault)?, metadata.len() as usize)
}

pub(crate) fn read_to_limit(source: impl Read, expected_length: usize) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::with_capacity(expected_length);
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(fault)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

pub(crate) fn too_large() -> Fault {
    Fault::Unreadable(format!("it is larger than the limit of {MAX_FILE_MEGABYTES} MB"))
}

fn fault(error: io::Error) -> Fault {
    match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Fault::Missing,
        _ => Fault::Unreadable(reason(&error)),
    }
}

/// What went wrong, to be read after a colon, without the system's error number.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
