//! Keeps imports pointing at the same files when files or folders move.

use std::path::{Path, PathBuf};

use hop_base::{Edit, File, Span};

use crate::Analysis;

/// A file or a folder, by its canonical paths.
pub struct Move {
    pub from: PathBuf,
    pub to: PathBuf,
}

/// The edits to make before the moves, both in importers of what moves and in what moves itself.
pub fn update_imports(analysis: Analysis<'_>, moves: &[Move], workspace: &[File]) -> Vec<Edit> {
    let db = analysis.db;
    let destination = |path: &Path| {
        let moved = |Move { from, to }: &Move| Some(to.iter().chain(path.strip_prefix(from).ok()?).collect());
        moves.iter().find_map(moved).unwrap_or_else(|| path.to_path_buf())
    };
    let mut edits = Vec::new();
    for &file in workspace {
        for import in analysis.language.imports(db, file) {
            let (importer, target) = (file.path(db), import.target.path(db));
            let spell =
                |importer: &Path, target: &Path| respell(&file.text(db)[import.range], importer, target);
            let text = spell(&destination(importer), &destination(target));
            if text != spell(importer, target) {
                edits.push(Edit { span: Span { file, range: import.range }, text });
            }
        }
    }
    edits
}

/// The path from `importer` to `target`, in the style of the one that was `written`.
fn respell(written: &str, importer: &Path, target: &Path) -> String {
    let path = if Path::new(written).is_absolute() {
        target.to_string_lossy().into_owned()
    } else {
        let folder = importer.parent().unwrap_or(importer);
        let shared = folder.iter().zip(target).take_while(|(a, b)| a == b).count();
        let up = "../".repeat(folder.iter().count() - shared);
        let down: Vec<_> = target.iter().skip(shared).map(|name| name.to_string_lossy()).collect();
        format!("{}{}", if up.is_empty() && written.starts_with("./") { "./" } else { &up }, down.join("/"))
    };
    path.replace('\\', r"\\").replace('"', "\\\"")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_keeps_its_style() {
        let spell = |written, target| respell(written, Path::new("/p/src/main.x"), Path::new(target));
        assert_eq!(spell("a.x", "/p/lib/b.x"), "../lib/b.x");
        assert_eq!(spell("./a.x", "/p/src/in/b.x"), "./in/b.x");
        assert_eq!(spell("a.x", "/p/src/\"b\".x"), r#"\"b\".x"#);
    }
}
