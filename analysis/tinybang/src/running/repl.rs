//! The REPL. A body is checked only by its calls, so each input is checked with all that came before it.
//! Only its own clauses are run.

use std::{io::Write, path::Path};

use hop_base::{
    Contents, Database, Db, File, Severity, TextRange,
    language::{Interrupt, Repl, Stop},
};
use hop_syntax_core::Kind;
use hop_syntax_tinybang::{SyntaxKind, lex, parse};

use super::{machine::Machine, print_result};
use crate::{program::TOP, queries, readable};

#[derive(Default)]
pub(super) struct Session {
    /// The inputs so far, as statements.
    transcript: String,
    names: Vec<String>,
    machine: Machine,
}

/// The kinds of the tokens that are not trivia.
fn words(input: &str) -> Vec<SyntaxKind> {
    lex(input).iter().map(|token| token.kind).filter(|kind| !kind.is_trivia()).collect()
}

/// `input` as whole statements, if it is statements that may lack their last `in`.
fn as_statements(input: &str) -> Option<String> {
    let is_closed = *words(input).last()? == SyntaxKind::InKw;
    let statements = if is_closed { format!("{input}\n") } else { with_in(input) };
    let completed = parse(&format!("{statements}()"));
    // Otherwise the `in` belongs to a `let` within a function, which would swallow the next input.
    let is_outermost = completed.root::<SyntaxKind>().last_child()?.kind() == SyntaxKind::Leaf;
    (completed.errors.is_empty() && is_outermost).then_some(statements)
}

fn with_in(input: &str) -> String {
    let ends_in_comment = lex(input).last().is_some_and(|token| token.kind.is_comment());
    format!("{input}{}in\n", if ends_in_comment { '\n' } else { ' ' })
}

impl Session {
    /// The transcript followed by `input`, if that has no errors.
    fn check(&self, db: &mut Database, input: &str) -> Result<File, Stop> {
        let file = db.file(Path::new("<session>.tb"));
        db.set_contents(file, Contents::text(format!("{}{input}", self.transcript)));
        let errors = queries::diagnostics(db, file).iter().filter(|found| found.severity == Severity::Error);
        let errors: Vec<_> = errors.cloned().collect();
        if errors.is_empty() { Ok(file) } else { Err(Stop::Failed(errors)) }
    }

    /// Runs the new clauses and `report`s on them. If either fails, even the cells are as they were.
    fn run(
        &mut self,
        db: &Database,
        file: File,
        interrupt: &Interrupt,
        report: impl FnOnce(&Machine) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let checkpoint = self.machine.checkpoint();
        let outcome = self
            .machine
            .run(queries::program(db, file), file, interrupt)
            .and_then(|()| report(&self.machine));
        outcome.inspect_err(|_| self.machine.restore(checkpoint))
    }

    /// Keeps `statements`, and answers with the lines that give their types.
    fn define(&mut self, db: &mut Database, statements: &str, interrupt: &Interrupt) -> Result<String, Stop> {
        // A program ends in an expression, so `()` stands in for one, and its slot is given back.
        let file = self.check(db, &format!("{statements}()"))?;
        self.run(db, file, interrupt, |_| Ok(()))?;
        self.machine.forget_last_global();
        let (solution, mut types) = (queries::solution(db, file), String::new());
        for binding in solution.program.definitions() {
            if usize::from(binding.range.start()) >= self.transcript.len() {
                self.names.push(binding.name.to_string());
                types += &readable::type_of(solution, binding.var).declaring(binding.name.as_str());
                types.push('\n');
            }
        }
        self.transcript += statements;
        Ok(types)
    }
}

impl Repl for Session {
    fn wants_more(&self, input: &str) -> bool {
        use SyntaxKind::*;
        if parse(input).errors.is_empty() || as_statements(input).is_some() {
            return false;
        }
        let kinds = words(input);
        let count = |wanted| kinds.iter().filter(|kind| **kind == wanted).count();
        let can_end = matches!(kinds.last(), Some(Name | Digits | Close | Label | Unknown | Dot));
        !can_end
            || count(Open) > count(Close)
            || count(IfKw) > count(ElseKw)
            || count(LetKw) > count(InKw) + 1
    }

    fn submit(
        &mut self,
        db: &mut Database,
        input: &str,
        out: &mut dyn Write,
        interrupt: &Interrupt,
    ) -> Result<(), Stop> {
        if words(input).is_empty() {
            return Ok(());
        } else if let Some(statements) = as_statements(input) {
            return Ok(out.write_all(self.define(db, &statements, interrupt)?.as_bytes())?);
        }
        let file = self.check(db, input)?;
        self.run(db, file, interrupt, |machine| {
            print_result(machine, queries::program(db, file), out, interrupt)
        })?;
        // What it stored in cells is part of their types from now on.
        self.transcript += &with_in(&format!("let _ = {input}"));
        Ok(())
    }

    fn type_of(&mut self, db: &mut Database, term: &str) -> Result<String, Stop> {
        let file = self.check(db, term)?;
        let solution = queries::solution(db, file);
        let result = solution.program.functions[TOP].result();
        Ok(result.map_or_else(|| "()".into(), |var| readable::type_of(solution, var).wrapped()))
    }

    /// The file's last expression is not run.
    fn load(
        &mut self,
        db: &mut Database,
        file: File,
        _out: &mut dyn Write,
        interrupt: &Interrupt,
    ) -> Result<(), Stop> {
        let [.., last_statement, _] = queries::program(db, file).statements.as_slice() else { return Ok(()) };
        let statements = format!("{}\n", &file.text(db)[TextRange::up_to(last_statement.range.end())]);
        self.define(db, &statements, interrupt).map(drop)
    }

    fn names(&self, _db: &dyn Db) -> Vec<String> {
        let mut names = self.names.clone();
        names.sort();
        names.dedup();
        names
    }
}
