//! The REPL. Each input is a file that inherits the names of those before it, so a later definition hides an
//! earlier one, and what used the earlier one goes on using it. Values are kept from input to input.

use std::io::Write;

use hop_base::{
    Database, Db, Diagnostic, Fault, File, Severity, Span, TextRange,
    language::{Checking, Interrupt, Repl, Stop, TypeView},
};
use hop_eval::Store;
use hop_queries::{Def, imports, outline, scope, sound_imports};
use hop_terms::{ItemKind, lower_text};
use rustc_hash::FxHashSet;

use super::Runner;
use crate::{HOP, typing};

#[derive(Default)]
pub(super) struct Session {
    /// The inputs that succeeded and the loaded files, newest first.
    layers: Vec<File>,
    /// How many inputs there have been, which numbers their files.
    count: usize,
    /// When the layers were last found sound. Only a file that is read again starts a new revision.
    checked_at: Option<salsa::Revision>,
    /// What has been linked and evaluated in that revision.
    evaluated: Option<(Runner, Store)>,
}

impl Repl for Session {
    fn wants_more(&self, input: &str) -> bool {
        // Indented lines never start an item of their own, as lines in column 0 do after an error.
        let input = end_signature(input).replace('\n', "\n ");
        let (mut is_wrong, mut is_in_comment) = (false, false);
        hop_syntax::parse_items(
            &input,
            0.into(),
            |_| false,
            |item| {
                is_wrong |= item.error.is_some();
                is_in_comment |= item.has_unclosed_comment;
            },
        );
        if !is_wrong {
            return awaits_definition(&input);
        }
        // If nothing is wrong but that the text ends, the first error moves to a token that is put after it.
        let errors = hop_syntax::parse(&format!("{input} ::")).errors;
        is_in_comment || errors.first().is_some_and(|error| usize::from(error.range.start()) >= input.len())
    }

    fn submit(
        &mut self,
        db: &mut Database,
        input: &str,
        out: &mut dyn Write,
        interrupt: &Interrupt,
    ) -> Result<(), Stop> {
        let file = self.checked_input(db, &end_signature(input))?;
        let outline = outline(db, file);
        self.print(db, outline.bare_terms(db), out, interrupt)?;
        for &def in &outline.definitions {
            if let Some(name) = def.name(db) {
                writeln!(out, "{name} :: {}", readable_type(db, def))?;
            }
        }
        if !(outline.definitions.is_empty() && outline.aliases.is_empty() && imports(db, file).is_empty()) {
            self.layers.insert(0, file);
        }
        Ok(())
    }

    fn type_of(&mut self, db: &mut Database, term: &str) -> Result<String, Stop> {
        let file = self.checked_input(db, term)?;
        match outline(db, file).defs[..] {
            [def] if def.name(db).is_none() => Ok(readable_type(db, def)),
            _ => {
                let span = Span { file, range: TextRange::up_to((term.len() as u32).into()) };
                Err(Stop::Failed(vec![Diagnostic::error("syntax", span, "expected one term")]))
            }
        }
    }

    fn load(&mut self, _: &mut Database, file: File, _: &mut dyn Write, _: &Interrupt) -> Result<(), Stop> {
        self.layers.retain(|&layer| layer != file);
        self.layers.insert(0, file);
        Ok(())
    }

    fn names(&self, db: &dyn Db) -> Vec<String> {
        let files = self.layers.iter().copied().chain([hop_queries::prelude(db)]);
        let mut names: Vec<_> = files.flat_map(|file| scope(db, file).names()).collect();
        names.sort_unstable();
        names.dedup();
        names.iter().map(ToString::to_string).collect()
    }
}

impl Session {
    fn print<'db>(
        &mut self,
        db: &'db dyn Db,
        terms: impl Iterator<Item = Def<'db>>,
        out: &mut dyn Write,
        interrupt: &Interrupt,
    ) -> Result<(), Stop> {
        let (runner, store) = self.evaluated.get_or_insert_with(|| (Runner::new(db, []), Store::default()));
        runner.linked.extend(db, terms);
        let terms = &runner.linked.roots;
        if terms.is_empty() {
            return Ok(());
        }
        runner.evaluate(interrupt, |evaluator| evaluator.print_with(store, terms, out))
    }

    /// Makes a file of an input, and fails if there is an error in it or in what it imports.
    fn checked_input(&mut self, db: &dyn Db, text: &str) -> Result<File, Stop> {
        self.count += 1;
        let input = File::typed(db, &format!("<input {}>", self.count), text, self.layers.clone());

        let (mut pending, mut seen, mut errors) = (vec![input], FxHashSet::default(), Vec::new());
        let revision = Some(salsa::plumbing::current_revision(db));
        if self.checked_at != revision {
            self.evaluated = None;
            // A file that has changed may no longer suit the inputs that use it.
            pending.extend(self.layers.iter().filter(|&&layer| seen.insert(layer)));
        }
        while let Some(file) = pending.pop() {
            if let Some(Fault::Encoding { range, message }) = &file.contents(db).fault {
                errors.push(Diagnostic::error("encoding", Span { file, range: *range }, message));
                continue;
            }
            errors.extend(
                HOP.diagnostics(db, file).into_iter().filter(|found| found.severity == Severity::Error),
            );
            pending.extend(
                sound_imports(db, file).map(|import| import.target).filter(|&target| seen.insert(target)),
            );
        }
        if !errors.is_empty() {
            return Err(Stop::Failed(errors));
        }
        self.checked_at = revision;
        Ok(input)
    }
}

/// Adds the `;;` that a REPL's user leaves out after a signature, when its definition follows in the next line.
fn end_signature(input: &str) -> String {
    let first = lower_text(input).into_iter().next();
    let mut input = input.to_owned();
    if let Some((_, item)) = first
        && matches!(item.kind, ItemKind::Signature { .. })
        && item.problems.iter().any(|problem| problem.message == hop_syntax::MISSING_END)
    {
        input.insert_str(item.range.end().into(), ";;");
    }
    input
}

/// Whether the text ends in a signature whose definition has not come yet.
fn awaits_definition(text: &str) -> bool {
    let items: Vec<_> = lower_text(text).into_iter().map(|(_, item)| item.kind).collect();
    let last = items.iter().rfind(|item| !matches!(item, ItemKind::Nothing));
    let Some(&ItemKind::Signature { name: declared, .. }) = last else { return false };
    let is_defined =
        items.iter().any(|item| matches!(item, ItemKind::Value { name, .. } if *name == Some(declared)));
    !is_defined
}

fn readable_type<'db>(db: &'db dyn Db, def: Def<'db>) -> String {
    typing::type_of(db, def, TypeView::Readable)
}
