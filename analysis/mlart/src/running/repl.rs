//! The REPL. Each input goes on from the last as more phrases of one file would, and ends that file.

use std::{
    collections::BTreeSet,
    io::{self, Write},
};

use hop_base::{
    Contents, Database, Db, Diagnostic, File, Severity, Span, TextRange, TextSize,
    language::{Interrupt, Repl, Stop},
};

use super::lines::Lines;
use crate::{
    analysis::Analysis,
    body::Top,
    eval::{Runtime, Value},
    scope::{Key, Meaning},
};

pub(super) struct Session {
    analysis: Analysis,
    runtime: Runtime,
    inputs: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Echo {
    EachPhrase,
    Nothing,
}

impl Session {
    pub(super) fn new() -> Self {
        Self { analysis: Analysis::default(), runtime: Runtime::new(), inputs: 0 }
    }

    fn file_for(&mut self, db: &mut Database, input: &str) -> File {
        self.inputs += 1;
        let file = db.embedded(&format!("<input {}>", self.inputs), "");
        db.set_contents(file, Contents::text(input));
        file
    }

    fn check(&self, db: &dyn Db, file: File) -> Result<Analysis, Stop> {
        let analysis = self.analysis.extended(file, file.text(db));
        let mut errors = analysis.diagnostics(self.analysis.phrases.len());
        errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
        if errors.is_empty() { Ok(analysis) } else { Err(Stop::Failed(errors)) }
    }

    fn run(
        &mut self,
        db: &dyn Db,
        file: File,
        out: &mut dyn Write,
        interrupt: &Interrupt,
        echo: Echo,
    ) -> Result<(), Stop> {
        let first = self.analysis.phrases.len();
        self.analysis = self.check(db, file)?;
        let mut out = Lines::new(out);
        let outcome = (first..self.analysis.phrases.len()).try_for_each(|phrase| {
            let value = self.runtime.run(&self.analysis, phrase, &mut out, interrupt)?;
            if echo == Echo::EachPhrase {
                out.end_line()?;
                self.echo(phrase, &value, &mut out)?;
            }
            Ok(())
        });
        if outcome.is_err() {
            // It may have filled a cell before it failed, so the types that it settled must stay.
            self.analysis.forget_names_from(first);
        }
        out.end_line()?;
        outcome
    }

    fn echo(&self, phrase: usize, value: &Value, out: &mut dyn Write) -> io::Result<()> {
        if let Some(ty) = type_of_term(&self.analysis, phrase) {
            writeln!(out, "- :: {ty} = {}", self.runtime.show(value))?;
        }
        for export in &self.analysis.phrases[phrase].checked.exports {
            match (export.key, &*export.meaning) {
                (Key::Value(name), Meaning::Value { scheme, .. }) => {
                    let ty = self.analysis.short_type(scheme);
                    let value = self.runtime.global(phrase, name).map(|value| self.runtime.show(value));
                    writeln!(out, "{name} :: {ty} = {}", value.unwrap_or_default())?;
                }
                (Key::Constructor(name), Meaning::Constructor(constructor)) => {
                    writeln!(out, "{name} :: {}", self.analysis.short_type(&constructor.scheme))?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn type_of_term(analysis: &Analysis, phrase: usize) -> Option<String> {
    let (body, mut inference) = analysis.typed(phrase, &|| {});
    let Some(Top::Expr(operand)) = body.top else { return None };
    Some(inference.short_type(inference.type_of_expr(operand.expr)))
}

impl Repl for Session {
    fn wants_more(&self, input: &str) -> bool {
        hop_syntax_mlart::is_unfinished(input)
    }

    fn submit(
        &mut self,
        db: &mut Database,
        input: &str,
        out: &mut dyn Write,
        interrupt: &Interrupt,
    ) -> Result<(), Stop> {
        let file = self.file_for(db, input);
        self.run(db, file, out, interrupt, Echo::EachPhrase)
    }

    fn type_of(&mut self, db: &mut Database, term: &str) -> Result<String, Stop> {
        let file = self.file_for(db, term);
        let (analysis, first) = (self.check(db, file)?, self.analysis.phrases.len());
        let span = Span { file, range: TextRange::up_to(TextSize::of(term)) };
        let ty = (first..analysis.phrases.len()).rev().find_map(|phrase| type_of_term(&analysis, phrase));
        ty.ok_or_else(|| Stop::Failed(vec![Diagnostic::error("syntax", span, "expected an expression")]))
    }

    fn load(
        &mut self,
        db: &mut Database,
        file: File,
        out: &mut dyn Write,
        interrupt: &Interrupt,
    ) -> Result<(), Stop> {
        // Later errors point into what was loaded, and by then the file may have changed.
        let copy = File::typed(db, &file.path(db).to_string_lossy(), file.text(db), Vec::new());
        self.run(db, copy, out, interrupt, Echo::Nothing)
    }

    fn names(&self, _db: &dyn Db) -> Vec<String> {
        let keys = self.analysis.final_scope().keys().filter(|key| !matches!(key, Key::Type(_)));
        let names: BTreeSet<_> = keys.filter_map(Key::name).collect();
        names.into_iter().map(|name| name.to_string()).collect()
    }
}
