//! The file system: the one reader behind every language and command, and an atomic writer.

use std::{
    fs,
    io::{self, Read, Write},
    path::{self, Component, Path, PathBuf},
};

use hop_base::{Contents, Disk, Fault};

use crate::encoding;

const MAX_FILE_MEGABYTES: u64 = 256;
pub(crate) const MAX_FILE_BYTES: u64 = MAX_FILE_MEGABYTES << 20;

pub(crate) struct RealDisk;

impl Disk for RealDisk {
    fn canonical(&self, path: &Path) -> PathBuf {
        if let Ok(real) = fs::canonicalize(path) {
            return real;
        }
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

/// Replaces a file all at once or not at all. It keeps its mode and owner, and a link to it stays a link.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), String> {
    replace(path, bytes).map_err(|error| format!("cannot write `{}`: {}", path.display(), reason(&error)))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = link_target(path)?;
    let old = fs::metadata(&target).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a file")),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut new =
        tempfile::Builder::new().prefix(".hop-").make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and to others that is no reason to fail.
            _ = fchown(new.as_file(), Some(old.uid()), Some(old.gid()));
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(target)?;
    Ok(())
}

/// Where `path` leads, even if nothing is there yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut target = path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&target) else { return Ok(target) };
        target.pop();
        target.push(next);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
