//! What the command line asks of a file: diagnostics, types, the translation and the formatted text.

use hop_base::{
    Db, Diagnostic, File,
    language::{Checking, Definition, Supported, TypeView},
};

use crate::{TinyBang, constraints, program::Binding, queries, readable, translation};

/// Where the exact view is cut.
const MAX_CONSTRAINTS: usize = 500;

fn definition(db: &dyn Db, file: File, index: usize) -> Supported<&Binding> {
    let program = queries::program(db, file);
    program
        .definitions
        .get(index)
        .map(|index| &program.bindings[*index])
        .ok_or_else(|| "there is no such definition".into())
}

impl Checking for TinyBang {
    fn diagnostics(&self, db: &dyn Db, file: File) -> Vec<Diagnostic> {
        queries::diagnostics(db, file).clone()
    }

    fn syntax_errors(&self, db: &dyn Db, file: File) -> Vec<Diagnostic> {
        queries::parse(db, file).errors.iter().map(|error| Diagnostic::syntax(file, error)).collect()
    }

    fn definitions(&self, db: &dyn Db, file: File) -> Vec<Definition> {
        let definitions = queries::program(db, file).definitions();
        definitions
            .map(|binding| Definition { name: binding.name.to_string(), range: binding.range })
            .collect()
    }

    fn type_of(&self, db: &dyn Db, file: File, index: usize, view: TypeView) -> Supported<String> {
        let (&Binding { name, var, .. }, solution) =
            (definition(db, file, index)?, queries::solution(db, file));
        match view {
            TypeView::Readable => Ok(readable::type_of(solution, var).beside(name.as_str())),
            TypeView::Exact => {
                let names = queries::names(db, file);
                let lines = constraints::behind(solution, names, var, MAX_CONSTRAINTS);
                let lines: String = lines.iter().map(|line| format!("\n  {line}")).collect();
                Ok(if lines.is_empty() { "never".into() } else { format!("{} where{lines}", names.get(var)) })
            }
            TypeView::Core => Err("TinyBang has no core types: `--exact` shows the constraints".into()),
        }
    }

    fn translate(&self, db: &dyn Db, file: File, index: Option<usize>) -> Supported<String> {
        let range = index.map(|index| definition(db, file, index)).transpose()?.map(|binding| binding.range);
        Ok(translation::print(queries::program(db, file), queries::names(db, file), range))
    }

    fn format(&self, db: &dyn Db, file: File) -> Result<String, Box<Diagnostic>> {
        let parse = queries::parse(db, file);
        match parse.errors.first() {
            Some(error) => Err(Box::new(Diagnostic::syntax(file, error))),
            None => Ok(hop_syntax_tinybang::format(&parse.root())),
        }
    }
}
