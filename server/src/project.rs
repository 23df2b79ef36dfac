//! The files of one command: their database, their languages, and the names under which the user knows them.

use std::{
    env, io,
    path::{Path, PathBuf},
    sync::Arc,
};

use hop_base::{Contents, Database, Db, Diagnostic, Disk, Fault, File, Language, Span, TextSize};
use hop_ide::Unit;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    disk::{self, RealDisk},
    encoding,
    languages::{self, LANGUAGES},
    progress::Progress,
};

const STDIN_NAME: &str = "<stdin>";

#[derive(Clone, Copy)]
pub(crate) struct Program {
    pub(crate) file: File,
    pub(crate) language: &'static dyn Language,
}

pub(crate) struct Project {
    pub(crate) db: Database,
    /// What `--language` names.
    pub(crate) chosen_language: Option<&'static dyn Language>,
    folder: PathBuf,
    spellings: FxHashMap<File, String>,
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Project {
    pub(crate) fn new(chosen_language: Option<&'static dyn Language>) -> Self {
        let folder = env::current_dir().unwrap_or_default();
        Self {
            db: Database::new(Arc::new(RealDisk)),
            chosen_language,
            folder,
            spellings: FxHashMap::default(),
        }
    }

    pub(crate) fn default_language(&self) -> &'static dyn Language {
        self.chosen_language.unwrap_or(LANGUAGES[0])
    }

    /// The program that the user named. That it cannot be read is one of its diagnostics, not an error here.
    pub(crate) fn open(&mut self, path: &Path) -> Result<Program, String> {
        if is_stdin(path) {
            return Ok(self.open_stdin());
        }
        let file = self.db.file(path);
        let is_absent = matches!(file.contents(&self.db).fault, Some(Fault::Missing | Fault::Unreadable(_)));
        let language = languages::for_path(path)
            .or_else(|| languages::for_path(file.path(&self.db)))
            .or(self.chosen_language)
            .or(is_absent.then(|| self.default_language()))
            .ok_or_else(|| unknown_language(path))?;
        self.spellings
            .entry(file)
            .or_insert_with(|| path.strip_prefix(".").unwrap_or(path).display().to_string());
        Ok(Program { file, language })
    }

    /// Its imports are found from the current folder.
    fn open_stdin(&mut self) -> Program {
        let language = self.default_language();
        let file = self.db.file(&self.folder.join(STDIN_NAME).with_extension(language.info().extension));
        if self.spellings.insert(file, STDIN_NAME.into()).is_none() {
            let bytes = disk::read_to_limit(io::stdin(), 0);
            self.db.set_contents(file, bytes.map_or_else(Contents::fault, |bytes| encoding::decode(&bytes)));
        }
        Program { file, language }
    }

    /// Takes in what has changed on the disk. A file that is not there keeps its text, as a REPL's inputs must.
    pub(crate) fn read_again(&mut self) {
        for file in self.db.files() {
            let contents = RealDisk.read(file.path(&self.db));
            if !file.is_embedded(&self.db) && contents.fault != Some(Fault::Missing) {
                self.db.set_contents(file, contents);
            }
        }
    }

    pub(crate) fn name(&self, file: File) -> String {
        let path = file.path(&self.db);
        let relative = || path.strip_prefix(&self.folder).unwrap_or(path).display().to_string();
        self.spellings.get(&file).cloned().unwrap_or_else(relative)
    }

    /// Both count from 1, and the column in characters.
    pub(crate) fn line_and_column(&self, file: File, offset: TextSize) -> (usize, usize) {
        let at = hop_ide::line_index(&self.db, file).line_column(offset, Unit::Character);
        (at.line as usize + 1, at.column as usize + 1)
    }

    pub(crate) fn is_usable(&self, file: File) -> bool {
        file.contents(&self.db).fault.is_none()
    }

    /// `roots` and all that they import, once each, with every file after its imports.
    pub(crate) fn with_imports(&self, roots: &[Program]) -> Vec<Program> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut stack: Vec<_> = roots.iter().rev().map(|root| (*root, false)).collect();
        while let Some((program, is_expanded)) = stack.pop() {
            if is_expanded {
                order.push(program);
            } else if seen.insert(program.file) {
                stack.push((program, true));
                stack.extend(self.imports(program).rev().map(|file| (Program { file, ..program }, false)));
            }
        }
        order
    }

    /// An import with no text is left out: its importer has the diagnostic.
    fn imports(&self, Program { file, language }: Program) -> impl DoubleEndedIterator<Item = File> {
        let imports = if self.is_usable(file) { language.imports(&self.db, file) } else { Vec::new() };
        imports
            .into_iter()
            .map(|import| import.target)
            .filter(|target| !target.text(&self.db).is_empty() || self.is_usable(*target))
    }

    /// Checks each program, and hands its diagnostics to `report`.
    pub(crate) fn check(&self, programs: &[Program], mut report: impl FnMut(Vec<Diagnostic>)) {
        let progress = Progress::new(programs.len());
        let mut mirrors = Mirrors::default();
        for (index, &Program { file, language }) in programs.iter().enumerate() {
            let name = self.name(file);
            progress.show(index, &name, 0, 1);
            if self.is_usable(file) {
                language.warm_up(&self.db, file, &|done, total| progress.show(index, &name, done, total));
            }
            let mut diagnostics = hop_ide::diagnostics(&self.db, language, file);
            diagnostics.retain(|diagnostic| !mirrors.is_repeat(diagnostic));
            if !diagnostics.is_empty() {
                progress.hiding(|| report(diagnostics));
            }
        }
    }
}

/// Some faults, such as an import cycle, are reported in each file that they involve, every report pointing at
/// the others. An editor needs them all, and a list needs one.
#[derive(Default)]
struct Mirrors(FxHashSet<(&'static str, Span, Span)>);

impl Mirrors {
    fn is_repeat(&mut self, Diagnostic { code, span, related, .. }: &Diagnostic) -> bool {
        let others = || related.iter().map(|related| related.span).filter(|other| other.file != span.file);
        let is_repeat = others().any(|other| self.0.contains(&(code, other, *span)));
        if !is_repeat {
            self.0.extend(others().map(|other| (*code, *span, other)));
        }
        is_repeat
    }
}

fn unknown_language(path: &Path) -> String {
    let extensions: Vec<_> =
        LANGUAGES.iter().map(|language| format!(".{}", language.info().extension)).collect();
    format!(
        "cannot tell the language of `{}`: give it one of the extensions {}, or pass `--language`",
        path.display(),
        extensions.join(", ")
    )
}
