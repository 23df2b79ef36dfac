//! Warns of the imports and private definitions that nothing uses.

use hop_base::{Db, Diagnostic, Edit, File, Fix};
use hop_terms::ItemKind;
use rustc_hash::FxHashSet;

use crate::{Meaning, Source, TypeName, imports, is_private, items, outline, scope, type_uses};

pub(super) fn check(db: &dyn Db, file: File, import_sources: &[Source], diagnostics: &mut Vec<Diagnostic>) {
    let scope = scope(db, file);
    let (mut modules, mut files) = (FxHashSet::default(), FxHashSet::default());
    let (mut values, mut aliases) = (FxHashSet::default(), FxHashSet::default());
    for item in items(db, file).iter().map(|source| source.item) {
        let references = item.term().into_iter().flat_map(|(body, _)| body.references.values());
        for name in references.map(|reference| reference.name).filter(|name| Some(*name) != item.name()) {
            match scope.meaning(name) {
                Some(Meaning::Module(_)) => _ = modules.insert(name),
                Some(Meaning::Def(_)) if is_private(name) => _ = values.insert(name),
                Some(Meaning::Def(def)) => _ = files.insert(def.file(db)),
                None => {}
            }
        }
        for found in item.written_type().into_iter().flat_map(|(written, map)| type_uses(scope, written, map))
        {
            match (found.module, found.meaning) {
                (Some(module), _) => _ = modules.insert(module),
                (None, TypeName::Alias(alias))
                    if Some(found.name) != item.name() || alias.file(db) != file =>
                {
                    aliases.insert(alias);
                    files.insert(alias.file(db));
                }
                _ => {}
            }
        }
    }

    let mut warn = |code, at, message: String, removed: &[Option<Source>]| {
        let edits =
            removed.iter().flatten().map(|source| Edit { span: source.removal(db), text: String::new() });
        let mut diagnostic = Diagnostic::warning(code, at, message);
        let what = if code == "unused-import" { "import" } else { "definition" };
        diagnostic.fixes.push(Fix { title: format!("Remove the {what}"), edits: edits.collect() });
        diagnostics.push(diagnostic);
    };
    for (import, source) in
        imports(db, file).iter().zip(import_sources).filter(|(import, _)| import.fault.is_none())
    {
        // Taking a use out leaves none for a second import of the same file.
        let is_used =
            import.name.map_or_else(|| files.remove(&import.target), |name| modules.contains(&name));
        if let (false, ItemKind::Import { path, .. }) = (is_used, &source.item.kind) {
            warn(
                "unused-import",
                source.span(source.item.range),
                format!("nothing from `{path}` is used"),
                &[Some(*source)],
            );
        }
    }
    let outline = outline(db, file);
    for def in &outline.definitions {
        if let Some(name) = def.name(db).filter(|name| is_private(*name) && !values.contains(name)) {
            let message = format!("`{name}` is private, and never used");
            warn(
                "unused-definition",
                def.source(db).name_span(),
                message,
                &[def.signature_source(db), def.body_source(db)],
            );
        }
    }
    for alias in outline.aliases.iter().filter(|alias| is_private(alias.name(db)) && !aliases.contains(alias))
    {
        let (source, message) =
            (alias.source(db), format!("the type `{}` is private, and never used", alias.name(db)));
        warn("unused-definition", source.name_span(), message, &[Some(source)]);
    }
}
