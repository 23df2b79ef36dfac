//! A scratch folder in which to run shell lines that call the `hop` under test.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use tempfile::TempDir;

const MAX_SECONDS: u32 = 300;
const MAX_KILOBYTES: u32 = 6 << 20;

pub(crate) struct Folder(TempDir);

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::with_prefix("hop-test-").expect("a scratch folder"));
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a parent"))
            .and_then(|()| fs::write(&path, bytes))
            .expect(name);
    }

    /// A shell in this folder. A hang or a runaway fails at its caps on processor time and memory.
    pub(crate) fn shell(&self, line: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_hop")).parent().map(Path::to_path_buf);
        let path = env::var_os("PATH").unwrap_or_default();
        let mut command = Command::new("bash");
        command
            .arg("-c")
            .arg(format!("ulimit -t {MAX_SECONDS}; ulimit -v {MAX_KILOBYTES} 2>/dev/null; {line}"));
        command.current_dir(self.0.path()).env_clear().env("HOME", self.0.path()).env("TERM", "xterm");
        command.env(
            "PATH",
            env::join_paths(binaries.into_iter().chain(env::split_paths(&path))).expect("a PATH"),
        );
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        let output = self.shell(line).stdin(Stdio::null()).output().expect("bash");
        let text = |bytes| String::from_utf8(bytes).expect("output in UTF-8");
        Ran {
            status: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}
