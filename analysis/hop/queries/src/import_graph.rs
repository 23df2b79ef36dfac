//! Which file each import means, and whether it can be used.

use std::{collections::VecDeque, path::Path};

use hop_base::{Db, Fault, File, Name, Span, with_stack};
use hop_terms::ItemKind;
use rustc_hash::FxHashMap;

use crate::{
    Source,
    file_outline::{ImportItem, outline},
    items,
};

pub fn prelude(db: &dyn Db) -> File {
    db.embedded("prelude.hop", include_str!("../prelude.hop"))
}

pub fn is_json(db: &dyn Db, file: File) -> bool {
    has_extension(db, file, "json")
}

fn has_extension(db: &dyn Db, file: File, extension: &str) -> bool {
    file.path(db).extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Imported {
    pub target: File,
    /// The name after `as`.
    pub name: Option<Name>,
    /// Why it brings nothing in.
    pub fault: Option<ImportFault>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportFault {
    Missing,
    Unreadable(String),
    /// Neither HOP nor JSON.
    Foreign,
    UnnamedJson,
    /// The shortest way back, from the target to the importing file.
    Cycle(Vec<File>),
}

/// In source order. Those without a fault form no cycle, so neither do the queries that follow them.
#[salsa::tracked(returns(deref))]
pub fn imports(db: &dyn Db, file: File) -> Vec<Imported> {
    let mut imports = targets(db, file).to_vec();
    if !imports.is_empty() && reaches_cycle(db, file) {
        for import in imports.iter_mut().filter(|import| import.fault.is_none()) {
            import.fault = way(db, import.target, file).map(ImportFault::Cycle);
        }
    }
    imports
}

/// Those that bring something in.
pub fn sound_imports(db: &dyn Db, file: File) -> impl Iterator<Item = &Imported> {
    imports(db, file).iter().filter(|import| import.fault.is_none())
}

/// An import, with the item that writes it.
#[derive(Clone, Copy)]
pub struct WrittenImport<'db> {
    pub import: &'db Imported,
    pub(crate) source: Source<'db>,
    pub(crate) path: &'db str,
    /// Within the quotes.
    pub path_span: Span,
}

/// In source order.
pub fn written_imports(db: &dyn Db, file: File) -> impl Iterator<Item = WrittenImport<'_>> {
    imports(db, file).iter().zip(&outline(db, file).imports).filter_map(move |(import, item)| {
        let source = items(db, file).get(item.index)?;
        let ItemKind::Import { path, path_range, .. } = &source.item.kind else { return None };
        Some(WrittenImport { import, source, path, path_span: source.span(*path_range) })
    })
}

/// The imports, before cycles are looked for.
#[salsa::tracked(returns(deref))]
fn targets(db: &dyn Db, file: File) -> Vec<Imported> {
    let folder = file.path(db).parent().unwrap_or(Path::new(""));
    let import = |ImportItem { path, name, .. }: &ImportItem| {
        let target = db.file(&folder.join(&**path));
        let fault = match &target.contents(db).fault {
            Some(Fault::Missing) => Some(ImportFault::Missing),
            Some(Fault::Unreadable(reason)) => Some(ImportFault::Unreadable(reason.clone())),
            _ if is_json(db, target) => name.is_none().then_some(ImportFault::UnnamedJson),
            _ => (!has_extension(db, target, "hop")).then_some(ImportFault::Foreign),
        };
        Imported { target, name: *name, fault }
    };
    outline(db, file).imports.iter().map(import).collect()
}

fn successors(db: &dyn Db, file: File) -> impl Iterator<Item = File> {
    targets(db, file).iter().filter(|import| import.fault.is_none()).map(|import| import.target)
}

/// This spares the files of a sound project a search each.
#[salsa::tracked(returns(copy), cycle_initial = |_, _, _, _| true)]
fn reaches_cycle(db: &dyn Db, file: File) -> bool {
    let reaches = with_stack(|| successors(db, file).any(|next| reaches_cycle(db, next)));
    if reaches {
        // What was read depends on where the cycle was entered, so it cannot tell salsa when this last changed.
        db.report_untracked_read();
    }
    reaches
}

/// The shortest chain of imports from one file to another, both included.
fn way(db: &dyn Db, from: File, to: File) -> Option<Vec<File>> {
    let mut came_from = FxHashMap::from_iter([(from, None)]);
    let mut pending = VecDeque::from([from]);
    while let Some(file) = pending.pop_front() {
        if file == to {
            let mut way: Vec<_> = std::iter::successors(Some(to), |file| came_from[file]).collect();
            way.reverse();
            return Some(way);
        }
        for next in successors(db, file) {
            came_from.entry(next).or_insert_with(|| {
                pending.push_back(next);
                Some(file)
            });
        }
    }
    None
}
