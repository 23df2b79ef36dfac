//! Reports the imports that bring nothing in.

use hop_base::{Db, Diagnostic, File, Span, TextRange};
use hop_syntax::is_name;
use rustc_hash::FxHashMap;

use super::duplicate_name;
use crate::{ImportFault, WrittenImport, written_imports};

/// A longer cycle is shown by its first files.
const FILES_SHOWN: usize = 12;

pub(super) fn check(db: &dyn Db, file: File, diagnostics: &mut Vec<Diagnostic>) {
    let mut named = FxHashMap::default();
    for written in written_imports(db, file).filter(|written| !written.source.item.is_broken) {
        let WrittenImport { import, source, .. } = written;
        if let Some(name) = import.name {
            let first = *named.entry(name).or_insert(source);
            if first.extent != source.extent {
                diagnostics.push(duplicate_name(format!("two imports are named `{name}`"), source, first));
            }
        }
        diagnostics.extend(import.fault.as_ref().map(|fault| match fault {
            ImportFault::Missing => missing(db, written),
            ImportFault::Unreadable(reason) => invalid(written, reason),
            ImportFault::Foreign => invalid(written, "it is neither a `.hop` nor a `.json` file"),
            ImportFault::UnnamedJson => unnamed_json(db, written),
            ImportFault::Cycle(way) => cycle(db, written.path_span, way),
        }));
    }
}

fn invalid(written: WrittenImport, reason: &str) -> Diagnostic {
    Diagnostic::error(
        "invalid-import",
        written.path_span,
        format!("cannot import `{}`: {reason}", written.path),
    )
}

fn end_of(span: Span) -> Span {
    Span { range: TextRange::empty(span.range.end()), ..span }
}

fn unnamed_json(db: &dyn Db, written: WrittenImport) -> Diagnostic {
    let stem = written.import.target.path(db).file_stem().and_then(|stem| stem.to_str());
    let name = stem.filter(|stem| is_name(stem)).unwrap_or("data");
    invalid(written, &format!("JSON is one value, so it needs a name\nWrite `as {name}` after the path."))
        .with_fix(format!("Add `as {name}`"), end_of(written.source.item_span()), format!(" as {name}"))
}

fn missing(db: &dyn Db, written: WrittenImport) -> Diagnostic {
    let (path, target) = (written.path, written.import.target.path(db));
    let advising = |advice: &str| {
        let message = format!("cannot import `{path}`: there is no such file\n{advice}");
        Diagnostic::error("missing-import", written.path_span, message)
    };
    let is_left_out = |extension: &&str| {
        target.extension().is_none()
            && db.file(&target.with_extension(extension)).contents(db).fault.is_none()
    };
    let Some(extension) = ["hop", "json"].into_iter().find(is_left_out) else {
        return advising("A path is relative to the importing file.");
    };
    let (title, end) = (format!("Add `.{extension}`"), end_of(written.path_span));
    advising(&format!("Did you mean `{path}.{extension}`?")).with_fix(title, end, format!(".{extension}"))
}

/// Every other import of the cycle is a related location.
fn cycle(db: &dyn Db, span: Span, way: &[File]) -> Diagnostic {
    let mut names: Vec<_> = [span.file].iter().chain(way).map(|file| file.name(db)).collect();
    if names.len() > FILES_SHOWN + 2 {
        names.splice(FILES_SHOWN..names.len() - 1, ["…".into()]);
    }
    let message = format!("the imports form a cycle: {}", names.join(" -> "));
    let mut diagnostic = Diagnostic::error("import-cycle", span, message);
    for (&from, &to) in way.iter().zip(&way[1..]) {
        if let Some(written) = written_imports(db, from).find(|written| written.import.target == to) {
            let message = format!("`{}` imports `{}`", from.name(db), to.name(db));
            diagnostic = diagnostic.with_related(written.path_span, message);
        }
    }
    diagnostic
}
