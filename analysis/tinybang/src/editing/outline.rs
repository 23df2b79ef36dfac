//! What the text alone shows: symbols, the mentions of definitions, and the kind of each word.

use hop_base::{
    Db, File, Span,
    language::{Call, Highlight, NameKind, Symbol},
};

use super::{kind_of_binding, kind_of_label};
use crate::{
    program::{BindingKind, Label, Meaning, Mention, Op, Program, Role, Var},
    queries,
};

pub(super) fn symbols(program: &Program) -> Vec<Symbol> {
    let definitions = program.definitions().filter(|binding| binding.name.as_str() != "_");
    definitions
        .map(|binding| Symbol {
            name: binding.name.to_string(),
            kind: kind_of_binding(program, binding),
            range: binding.range,
            name_range: binding.name_range,
            children: members(program, binding.var),
        })
        .collect()
}

/// The methods and fields that are written in a value, looking through `seal (…)` and `x -> …`.
fn members(program: &Program, value: Var) -> Vec<Symbol> {
    let member = |whole: Var, label: Label, clause: Var, kind| {
        let name_range = program.whole_range(program.label_mention(clause)?);
        let name = format!("'{}", program.label(label));
        Some(Symbol { name, kind, range: program.range(whole), name_range, children: Vec::new() })
    };
    let (mut members, mut pending) = (Vec::new(), vec![(value, false)]);
    while let Some((var, is_in_onion)) = pending.pop() {
        match program.op(var) {
            Op::Onion(left, right) => pending.extend([(right, true), (left, true)]),
            Op::Apply(_, argument, Role::Written) => pending.push((argument, false)),
            Op::Label(label, _) if is_in_onion => members.extend(member(var, label, var, NameKind::Field)),
            Op::Function(function) => match program.method_name(function) {
                Some(name) => members.extend(member(var, name.label, name.clause, NameKind::Function)),
                None if is_in_onion => {}
                None => pending.extend(program.functions[function].result().map(|body| (body, false))),
            },
            _ => {}
        }
    }
    members
}

pub(super) fn calls(program: &Program, file: File) -> Vec<Call> {
    let call = |mention: &Mention| {
        let Meaning::Use(binder) = mention.meaning else { return None };
        let callee = program.binding(binder).filter(|binding| binding.kind == BindingKind::Definition)?;
        Some(Call { site: mention.range, callee: Span { file, range: callee.name_range } })
    };
    program.mentions.iter().filter_map(call).collect()
}

pub(super) fn highlights(db: &dyn Db, span: Span) -> Vec<Highlight> {
    let program = queries::program(db, span.file);
    let highlight = |mention: &Mention| {
        let (kind, is_definition) = match mention.meaning.label() {
            Some(label) => (kind_of_label(program, label), program.method_named_by(mention.var).is_some()),
            None => (
                kind_of_binding(program, program.binding(mention.binder()?)?),
                mention.meaning == Meaning::Binder,
            ),
        };
        let is_builtin = matches!(mention.meaning.label(), Some(Label::TRUE | Label::FALSE));
        Some(Highlight { range: program.whole_range(mention), kind, is_definition, is_builtin })
    };
    program.mentions_in(span.range).iter().filter_map(highlight).collect()
}
