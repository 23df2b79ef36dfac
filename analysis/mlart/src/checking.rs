//! Diagnostics, the types of definitions, and formatting.

use hop_base::{
    Db, Diagnostic, File,
    language::{Checking, Definition, Supported, TypeView},
};

use crate::{MlArt, analysis::analysis, display, scope::Place};

impl Checking for MlArt {
    fn diagnostics(&self, db: &dyn Db, file: File) -> Vec<Diagnostic> {
        analysis(db, file).diagnostics(0)
    }

    fn syntax_errors(&self, db: &dyn Db, file: File) -> Vec<Diagnostic> {
        let mut errors = self.diagnostics(db, file);
        errors.retain(|error| matches!(error.code, "syntax" | "too-deep"));
        errors
    }

    fn definitions(&self, db: &dyn Db, file: File) -> Vec<Definition> {
        let analysis = analysis(db, file);
        let definition = |place: &Place| {
            let export = analysis.export(*place);
            let range = analysis.span(place.phrase as usize, export.range).range;
            Some(Definition { name: export.key.name()?.to_string(), range })
        };
        analysis.values().iter().filter_map(definition).collect()
    }

    /// Even the readable view is the exact form, which can be pasted back. A definition with an error has the type `?`.
    fn type_of(&self, db: &dyn Db, file: File, definition: usize, view: TypeView) -> Supported<String> {
        if view == TypeView::Core {
            return Err("only HOP has core types".into());
        }
        let analysis = analysis(db, file);
        let place = analysis.values().get(definition).ok_or("there is no such definition")?;
        let scheme = analysis.export(*place).meaning.known_scheme();
        Ok(scheme.map_or_else(|| "?".into(), |scheme| display::in_full(&analysis.settle(scheme).0)))
    }

    fn format(&self, db: &dyn Db, file: File) -> Result<String, Box<Diagnostic>> {
        hop_syntax_mlart::format(file.text(db)).map_err(|error| Box::new(Diagnostic::syntax(file, &error)))
    }
}
