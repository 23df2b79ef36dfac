//! Prints the A-normal form, and patterns as they would be written.

use std::fmt::Write;

use hop_base::{Name, TextRange, with_stack};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::program::{Op, Pattern, Program, TOP, Var};

/// A chain of `else if` nests without bound, and its indentation must not make the output quadratic.
const MAX_INDENT: usize = 40;

/// A distinct name for each variable: `%1`, `%2`, … for temporaries, and `x`, `x%2`, … for source names.
pub(crate) struct Names(ArenaMap<Var, (Option<Name>, u32)>);

impl Names {
    pub(crate) fn of(program: &Program) -> Self {
        let mut names = ArenaMap::with_capacity(program.clauses.len());
        let mut counts = FxHashMap::<Option<Name>, u32>::default();
        let mut pending: Vec<_> = program.functions[TOP].clauses.iter().rev().collect();
        while let Some(&var) = pending.pop() {
            let name = program.binding(var).map(|binding| binding.name);
            let count = counts.entry(name).or_default();
            *count += 1;
            names.insert(var, (name, *count));
            if let Op::Function(function) = program.op(var) {
                pending.extend(program.functions[function].clauses.iter().rev());
            }
        }
        Self(names)
    }

    pub(crate) fn get(&self, var: Var) -> String {
        match self.0[var] {
            (Some(name), 1) => name.to_string(),
            (name, count) => format!("{}%{count}", name.map_or("", Name::as_str)),
        }
    }
}

/// The clauses of the top level, or those that come from the statement at `within`.
pub(crate) fn print(program: &Program, names: &Names, within: Option<TextRange>) -> String {
    let mut printer = Printer { program, names, out: String::new() };
    for &var in program.functions[TOP].body() {
        if within.is_none_or(|range| range.contains_range(program.range(var))) {
            printer.clause(var, 0);
        }
    }
    printer.out
}

struct Printer<'a> {
    program: &'a Program,
    names: &'a Names,
    out: String,
}

impl Printer<'_> {
    fn clause(&mut self, var: Var, depth: usize) {
        let indent = "  ".repeat(depth.min(MAX_INDENT));
        let head = self.head(var);
        _ = writeln!(self.out, "{indent}{head}");
        if let Op::Function(function) = self.program.op(var) {
            for &inner in self.program.functions[function].body() {
                with_stack(|| self.clause(inner, depth + 1));
            }
            _ = writeln!(self.out, "{indent}}}");
        }
    }

    /// The clause, up to the body if it defines a function.
    fn head(&self, var: Var) -> String {
        let name = |var| self.names.get(var);
        let value = match self.program.op(var) {
            Op::Int(value) => value.to_string(),
            Op::Unit | Op::Pattern(Pattern::Any) => "()".into(),
            Op::Pattern(Pattern::Int) => "int".into(),
            Op::Label(label, payload) | Op::Pattern(Pattern::Label(label, payload)) => {
                format!("'{} {}", self.program.label(label), name(payload))
            }
            Op::Onion(left, right) | Op::Pattern(Pattern::Both(left, right)) => {
                format!("{} & {}", name(left), name(right))
            }
            Op::Ref(contents) | Op::Pattern(Pattern::Ref(contents)) => format!("ref {}", name(contents)),
            Op::Function(function) => {
                let clauses = self.program.functions[function].pattern_clauses();
                let pattern: Vec<_> = clauses.iter().map(|var| self.head(*var)).collect();
                format!("{{ {} }} -> {{", pattern.join("; "))
            }
            Op::Copy(source, _) => name(source),
            Op::Apply(function, argument, _) => format!("{} {}", name(function), name(argument)),
            Op::Binary(operator, left, right) => {
                format!("{} {} {}", name(left), operator.sign(), name(right))
            }
            Op::Assign(cell, value) => format!("{} := {}", name(cell), name(value)),
            Op::Missing => "?".into(),
        };
        format!("{} = {value}", name(var))
    }
}

/// A pattern in the syntax of the source, with each name as `name` spells it.
pub(crate) fn pattern_text(program: &Program, pattern: Var, name: &dyn Fn(Var) -> String) -> String {
    let conjuncts = program.conjuncts(pattern).map(|(var, conjunct)| match conjunct {
        Pattern::Int => "int".into(),
        Pattern::Ref(contents) => format!("ref {}", name(contents)),
        Pattern::Label(label, payload) => {
            let text = with_stack(|| pattern_text(program, payload, name));
            match program.op(payload) {
                Op::Pattern(Pattern::Both(..)) => format!("'{} ({text})", program.label(label)),
                _ => format!("'{} {text}", program.label(label)),
            }
        }
        _ if program.binding(var).is_some() => name(var),
        _ => "()".into(),
    });
    conjuncts.collect::<Vec<_>>().join(" & ")
}

/// A pattern with the names that the source gives it.
pub(crate) fn written_pattern(program: &Program, pattern: Var) -> String {
    pattern_text(program, pattern, &|var| {
        program.binding(var).map_or("_", |binding| binding.name.as_str()).into()
    })
}
