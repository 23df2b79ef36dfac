//! Reports the imports that bring nothing in.

use hop_base::{Db, Diagnostic, File, Span, TextRange};
use hop_terms::ItemKind;
use rustc_hash::FxHashMap;

use super::{definitions::duplicate, file_name};
use crate::{ImportFault, Source, imports, items};

/// A longer cycle is shown by its first files.
const FILES_SHOWN: usize = 12;

pub(super) fn check(db: &dyn Db, file: File, sources: &[Source], diagnostics: &mut Vec<Diagnostic>) {
    let mut named = FxHashMap::default();
    for (import, source) in imports(db, file).iter().zip(sources).filter(|(_, source)| !source.item.is_broken)
    {
        let ItemKind::Import { path, path_range, .. } = &source.item.kind else { continue };
        if let Some(name) = import.name {
            let first = *named.entry(name).or_insert(source);
            if first.extent != source.extent {
                diagnostics.push(duplicate(format!("two imports are named `{name}`"), *source, *first));
            }
        }
        let span = source.span(*path_range);
        let refusal = |reason: &str| {
            Diagnostic::error("invalid-import", span, format!("cannot import `{path}`: {reason}"))
        };
        diagnostics.extend(import.fault.as_ref().map(|fault| match fault {
            ImportFault::Missing => missing(db, path, span, import.target),
            ImportFault::Unreadable(reason) => refusal(reason),
            ImportFault::Foreign => refusal("it is neither a `.hop` nor a `.json` file"),
            ImportFault::UnnamedJson => {
                let stem = import.target.path(db).file_stem().and_then(|stem| stem.to_str());
                let name = stem.filter(|stem| hop_syntax::is_name(stem)).unwrap_or("data");
                let end = source.span(TextRange::empty(source.item.range.end()));
                refusal(&format!("JSON is one value, so it needs a name\nWrite `as {name}` after the path."))
                    .with_fix(format!("Add `as {name}`"), end, format!(" as {name}"))
            }
            ImportFault::Cycle(way) => cycle(db, span, way),
        }));
    }
}

fn missing(db: &dyn Db, path: &str, span: Span, target: File) -> Diagnostic {
    let message = format!("cannot import `{path}`: there is no such file");
    let exists =
        |extension: &&str| db.file(&target.path(db).with_extension(extension)).contents(db).fault.is_none();
    let extension =
        ["hop", "json"].into_iter().filter(|_| target.path(db).extension().is_none()).find(exists);
    let Some(extension) = extension else {
        return Diagnostic::error(
            "missing-import",
            span,
            message + "\nA path is relative to the importing file.",
        );
    };
    let end = Span { range: TextRange::empty(span.range.end()), ..span };
    Diagnostic::error("missing-import", span, format!("{message}\nDid you mean `{path}.{extension}`?"))
        .with_fix(format!("Add `.{extension}`"), end, format!(".{extension}"))
}

/// Every other import of the cycle is a related location.
fn cycle(db: &dyn Db, span: Span, way: &[File]) -> Diagnostic {
    let mut names: Vec<_> = [span.file].iter().chain(way).map(|file| file_name(db, *file)).collect();
    if names.len() > FILES_SHOWN + 2 {
        names.splice(FILES_SHOWN..names.len() - 1, ["…".into()]);
    }
    let message = format!("the imports form a cycle: {}", names.join(" -> "));
    let mut diagnostic = Diagnostic::error("import-cycle", span, message);
    for pair in way.windows(2) {
        let paths = items(db, pair[0]).iter().filter_map(|source| match source.item.kind {
            ItemKind::Import { path_range, .. } => Some(source.span(path_range)),
            _ => None,
        });
        if let Some((_, path)) =
            imports(db, pair[0]).iter().zip(paths).find(|(import, _)| import.target == pair[1])
        {
            let message = format!("`{}` imports `{}`", file_name(db, pair[0]), file_name(db, pair[1]));
            diagnostic = diagnostic.with_related(path, message);
        }
    }
    diagnostic
}
