//! The files of the checkout, for tests that read the examples or generate a page of the manual.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

/// A path from the root of the repository.
pub fn in_repository(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().join(path)
}

/// The file at `path` in the repository holds `text`. With `HOP_BLESS` set, it is written first.
#[track_caller]
pub fn assert_generated(path: &str, text: &str) {
    let file = in_repository(path);
    if env::var_os("HOP_BLESS").is_some() {
        fs::write(&file, text).unwrap();
    }
    let is_current = fs::read_to_string(file).is_ok_and(|saved| saved == text);
    assert!(is_current, "{path} is stale: run this test with HOP_BLESS=1");
}
