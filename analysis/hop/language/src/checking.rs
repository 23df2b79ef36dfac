//! Hands each question about a file to the module that answers it.

use hop_base::{
    Db, Diagnostic, File, Name,
    language::{Breakage, Checking, Definition, Import, Progress, Supported, TypeView},
};
use hop_queries::{Def, ImportFault, is_json, items, name_diagnostics, outline, written_imports};

use crate::{Hop, calculus, editing, typing};

fn definition(db: &dyn Db, file: File, index: usize) -> Supported<Def<'_>> {
    let defs = &outline(db, file).definitions;
    defs.get(index).copied().ok_or_else(|| "there is no such definition".into())
}

impl Checking for Hop {
    fn diagnostics(&self, db: &dyn Db, file: File) -> Vec<Diagnostic> {
        let mut diagnostics = name_diagnostics(db, file);
        editing::explain_holes(db, &mut diagnostics);
        diagnostics.extend(typing::diagnostics(db, file));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.range.start());
        diagnostics
    }

    fn syntax_errors(&self, db: &dyn Db, file: File) -> Vec<Diagnostic> {
        let errors = items(db, file).iter().flat_map(|source| {
            let is_syntax = |code| matches!(code, "syntax" | "too-deep" | "invalid-json");
            let problems = source.item.problems.iter().filter(move |problem| is_syntax(problem.code));
            problems.map(move |problem| source.locate(problem))
        });
        errors.collect()
    }

    fn warm_up(&self, db: &dyn Db, file: File, progress: Progress<'_>) {
        hop_queries::typing::warm_up(db, file, progress);
    }

    fn imports(&self, db: &dyn Db, file: File) -> Vec<Import> {
        // A file in another language must not be read as HOP.
        written_imports(db, file)
            .filter(|written| written.import.fault != Some(ImportFault::Foreign))
            .map(|written| Import { range: written.path_span.range, target: written.import.target })
            .collect()
    }

    fn definitions(&self, db: &dyn Db, file: File) -> Vec<Definition> {
        let definition = |(name, def): (Name, Def)| Definition {
            name: name.to_string(),
            range: def.source(db).item_span().range,
        };
        outline(db, file).named().map(definition).collect()
    }

    fn type_of(&self, db: &dyn Db, file: File, index: usize, view: TypeView) -> Supported<String> {
        let def = definition(db, file, index)?;
        match view {
            TypeView::Core => Ok(calculus::core_type(db, file, index)),
            TypeView::Readable | TypeView::Exact => Ok(typing::type_of(db, def, view)),
        }
    }

    fn translate(&self, db: &dyn Db, file: File, index: Option<usize>) -> Supported<String> {
        Ok(calculus::translate(db, file, index.map(|index| definition(db, file, index)).transpose()?))
    }

    fn breakages(&self, db: &dyn Db, old: File, new: File) -> Supported<Vec<Breakage>> {
        Ok(typing::breakages(db, old, new))
    }

    fn format(&self, db: &dyn Db, file: File) -> Result<String, Box<Diagnostic>> {
        if is_json(db, file) {
            return Ok(file.text(db).into());
        }
        hop_syntax::format(file.text(db)).map_err(|error| Box::new(Diagnostic::syntax(file, &error)))
    }
}
