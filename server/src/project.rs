//! The files of one command: their database, their languages, and the names under which the user knows them.

use std::{
    env, io,
    path::{Path, PathBuf},
    sync::Arc,
};

use hop_base::{Contents, Database, Db, Disk, Fault, File, Language, TextSize};
use hop_ide::{Analysis, Unit};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    disk::{self, RealDisk},
    encoding::{self, Encoding},
    languages::{self, LANGUAGES},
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
    /// Once standard input has been read.
    pub(crate) stdin_encoding: Option<Encoding>,
    folder: PathBuf,
    /// How the user wrote each path that they named.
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
            stdin_encoding: None,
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
        let spelling =
            path.strip_prefix(".").ok().filter(|rest| !rest.as_os_str().is_empty()).unwrap_or(path);
        self.spellings.entry(file).or_insert_with(|| spelling.display().to_string());
        Ok(Program { file, language })
    }

    /// Its imports are found from the current folder.
    fn open_stdin(&mut self) -> Program {
        let language = self.default_language();
        let file = self.db.file(&self.folder.join(STDIN_NAME).with_extension(language.info().extension));
        if self.spellings.insert(file, STDIN_NAME.into()).is_none() {
            let bytes = disk::read_to_limit(io::stdin(), 0);
            self.stdin_encoding = bytes.as_deref().ok().map(Encoding::detect);
            self.db.set_contents(file, bytes.map_or_else(Contents::fault, |bytes| encoding::decode(&bytes)));
        }
        Program { file, language }
    }

    /// Takes in what has changed on the disk. A file that is not there keeps its text, as a REPL's inputs must.
    pub(crate) fn read_again(&mut self) {
        let mut files = self.db.files();
        files.retain(|file| !file.is_embedded(&self.db));
        for file in files {
            let contents = RealDisk.read(file.path(&self.db));
            if contents.fault != Some(Fault::Missing) {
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

    /// An import that cannot be read is left out: its importer has the diagnostic.
    fn imports(&self, Program { file, language }: Program) -> impl DoubleEndedIterator<Item = File> {
        let analysis = Analysis { db: &self.db, language };
        let links = if self.is_usable(file) { hop_ide::imports::links(analysis, file) } else { Vec::new() };
        links.into_iter().map(|link| link.target)
    }
}

fn unknown_language(path: &Path) -> String {
    if let Some(language) = LANGUAGES.iter().find(|language| languages::is_data_of(**language, path)) {
        let (path, name) = (path.display(), language.info().name);
        return format!("`{path}` is data, not a program: name a {name} program that imports it");
    }
    let extensions: Vec<_> =
        LANGUAGES.iter().map(|language| format!(".{}", language.info().extension)).collect();
    format!(
        "cannot tell the language of `{}`: give it one of the extensions {}, or pass `--language`",
        path.display(),
        extensions.join(", ")
    )
}
