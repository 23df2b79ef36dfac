//! Warns of the imports and private definitions that nothing uses.

use hop_base::{Db, Diagnostic, Edit, File, Fix, Name};
use hop_terms::Item;
use rustc_hash::FxHashSet;

use crate::{
    AliasDef, Meaning, Scope, Source, TypeName, WrittenImport, is_private, items, outline, scope, type_uses,
    written_imports,
};

/// What a file's items mention, other than themselves.
#[derive(Default)]
struct Used<'db> {
    modules: FxHashSet<Name>,
    /// Those that a name without a module comes from.
    files: FxHashSet<File>,
    private_values: FxHashSet<Name>,
    aliases: FxHashSet<AliasDef<'db>>,
}

impl<'db> Used<'db> {
    fn note(&mut self, db: &'db dyn Db, scope: Scope<'db>, item: &Item) {
        let references = item.term().into_iter().flat_map(|(body, _)| body.references.values());
        for name in references.map(|reference| reference.name).filter(|name| Some(*name) != item.name()) {
            match scope.meaning(name) {
                Some(Meaning::Module(_)) => _ = self.modules.insert(name),
                Some(Meaning::Def(_)) if is_private(name) => _ = self.private_values.insert(name),
                Some(Meaning::Def(def)) => _ = self.files.insert(def.file(db)),
                None => {}
            }
        }
        let Some((written, map)) = item.written_type() else { return };
        let is_itself = |alias: AliasDef| Some(alias.name(db)) == item.name() && alias.file(db) == scope.file;
        for found in type_uses(scope, written, map) {
            match (found.module, found.meaning) {
                (Some(module), _) => _ = self.modules.insert(module),
                (None, TypeName::Alias(alias)) if !is_itself(alias) => {
                    self.aliases.insert(alias);
                    self.files.insert(alias.file(db));
                }
                _ => {}
            }
        }
    }
}

pub(super) fn check(db: &dyn Db, file: File, diagnostics: &mut Vec<Diagnostic>) {
    let (scope, outline, mut used) = (scope(db, file), outline(db, file), Used::default());
    items(db, file).iter().for_each(|source| used.note(db, scope, source.item));
    for WrittenImport { import, source, path, .. } in written_imports(db, file) {
        let is_used = match import.name {
            _ if import.fault.is_some() => continue,
            Some(name) => used.modules.contains(&name),
            // Taking a use out leaves none for a second import of the same file.
            None => used.files.remove(&import.target),
        };
        if !is_used {
            let warning = Diagnostic::warning(
                "unused-import",
                source.item_span(),
                format!("nothing from `{path}` is used"),
            );
            diagnostics.push(warning.with_fix("Remove the import", source.removal(db), ""));
        }
    }
    for (name, def) in outline.named() {
        if is_private(name) && !used.private_values.contains(&name) {
            diagnostics.push(unused_definition(db, &format!("`{name}`"), def.source(db), def.sources(db)));
        }
    }
    for alias in &outline.aliases {
        if is_private(alias.name(db)) && !used.aliases.contains(alias) {
            let (what, source) = (format!("the type `{}`", alias.name(db)), alias.source(db));
            diagnostics.push(unused_definition(db, &what, source, [source]));
        }
    }
}

fn unused_definition<'db>(
    db: &dyn Db,
    what: &str,
    at: Source,
    removed: impl IntoIterator<Item = Source<'db>>,
) -> Diagnostic {
    let edits = removed.into_iter().map(|source| Edit { span: source.removal(db), text: String::new() });
    Diagnostic {
        fixes: vec![Fix { title: "Remove the definition".into(), edits: edits.collect() }],
        ..Diagnostic::warning(
            "unused-definition",
            at.name_span(),
            format!("{what} is private, and never used"),
        )
    }
}
