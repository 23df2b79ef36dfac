//! The editor's features, on fixtures. [`Fixture::new`] explains their marks.

mod actions;
mod completion;
mod holes;
mod hover;
mod navigation;
mod outline;
mod refactoring;
mod rename;
mod signature_help;
mod sweep;

use std::fs;

use hop_harness::{Fixture, in_repository};
use hop_language::HOP;

fn fixture(marked: &str) -> Fixture {
    Fixture::new(&HOP, marked)
}

/// Each HOP example as the text of a fixture, with the files that it mentions.
fn examples() -> Vec<String> {
    let read = |entry: fs::DirEntry| {
        Some((entry.file_name().into_string().ok()?, fs::read_to_string(entry.path()).ok()?))
    };
    let mut files: Vec<_> =
        fs::read_dir(in_repository("examples")).unwrap().flatten().filter_map(read).collect();
    files.sort();
    let with_imports = |text: &String| {
        let imported = files.iter().filter(|(name, _)| text.contains(&format!("import \"{name}\"")));
        imported.fold(text.clone(), |marked, (name, text)| format!("{marked}\n== {name}\n{text}"))
    };
    files.iter().filter(|(name, _)| name.ends_with(".hop")).map(|(_, text)| with_imports(text)).collect()
}
