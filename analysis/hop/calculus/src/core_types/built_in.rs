//! The core types of built-ins, which have a signature and no term.

use std::sync::Arc;

use hop_terms::{Alias, ItemKind, Name, Type, TypeId, WrittenType, lower_text};
use rustc_hash::FxHashMap;

use super::{
    Base,
    solver::{Head, Solver, Var},
};
use crate::Label;

#[derive(Default)]
pub struct BuiltIns {
    signatures: FxHashMap<Name, Arc<WrittenType>>,
    aliases: FxHashMap<Name, Arc<Alias>>,
}

impl BuiltIns {
    pub fn declared_in(prelude: &str) -> Self {
        let mut built_ins = Self::default();
        for (_, item) in lower_text(prelude) {
            match item.kind {
                ItemKind::Signature { name, written, .. } => _ = built_ins.signatures.insert(name, written),
                ItemKind::Alias { name, alias, .. } => _ = built_ins.aliases.insert(name, alias),
                _ => {}
            }
        }
        built_ins
    }

    /// Built-ins take constants or anything, and give constants or variants. Any other kind gets ⊤.
    pub(super) fn type_of(&self, solver: &mut Solver<'_>, name: Option<Name>) -> Var {
        let mut reader = Reader { built_ins: self, solver, names: FxHashMap::default() };
        let written = name.and_then(|name| self.signatures.get(&name));
        let read = written.and_then(|written| reader.given(written, written.root));
        read.unwrap_or_else(|| solver.var_above(Head::Top))
    }
}

struct Reader<'a, 'b> {
    built_ins: &'a BuiltIns,
    solver: &'a mut Solver<'b>,
    /// The type variables, and the aliases that are being read.
    names: FxHashMap<Name, Var>,
}

impl Reader<'_, '_> {
    fn given(&mut self, written: &WrittenType, id: TypeId) -> Option<Var> {
        let head = match &written.types[id] {
            Type::Variable(name) => return Some(self.variable(*name)),
            Type::Named { name, arguments, .. } => match base(written, id) {
                Some(base) => Head::Base(base),
                None => return self.alias(written, *name, arguments),
            },
            Type::Function { parameters, result } if parameters.named.is_empty() => {
                let parameter = self.taken(written, parameters.positional?)?;
                let result = self.given(written, *result)?;
                self.solver.arrow(vec![(Label::Invisible, parameter)], None, result)
            }
            Type::Variant { label, payloads } => {
                let case = self.solver.var();
                let mut result = case;
                for payload in payloads {
                    let argument =
                        self.given(written, payload.positional.filter(|_| payload.named.is_empty())?)?;
                    let function = std::mem::replace(&mut result, self.solver.var());
                    let call = self.solver.arrow(vec![(Label::Invisible, argument)], None, result);
                    self.solver.upper(function, call);
                }
                self.solver.arrow(vec![(Label::Named(written.labels[*label]), case)], None, result)
            }
            Type::Union(members) => {
                let union = self.solver.var();
                for &member in members {
                    let member = self.given(written, member)?;
                    self.solver.edge(member, union);
                }
                return Some(union);
            }
            _ => return None,
        };
        Some(self.solver.var_above(head))
    }

    fn taken(&mut self, written: &WrittenType, id: TypeId) -> Option<Var> {
        let base = match &written.types[id] {
            Type::Variable(name)
                if written.types.values().filter(|t| **t == written.types[id]).count() > 1 =>
            {
                return Some(self.variable(*name));
            }
            // What is taken and never passed on is looked at, so it must not be ε.
            Type::Variable(_) => Base::Value,
            _ => base(written, id)?,
        };
        let var = self.solver.var();
        self.solver.upper(var, Head::Base(base));
        Some(var)
    }

    fn variable(&mut self, name: Name) -> Var {
        *self.names.entry(name).or_insert_with(|| self.solver.var())
    }

    fn alias(&mut self, written: &WrittenType, name: Name, arguments: &[TypeId]) -> Option<Var> {
        // An alias recurs only on its own parameters.
        if let Some(&itself) = self.names.get(&name) {
            return Some(itself);
        }
        let alias = self.built_ins.aliases.get(&name)?;
        let arguments: Option<Vec<_>> =
            arguments.iter().map(|&argument| self.given(written, argument)).collect();
        let itself = self.solver.var();
        let names = alias.parameters.iter().copied().zip(arguments?).chain([(name, itself)]).collect();
        let mut inside = Reader { built_ins: self.built_ins, solver: self.solver, names };
        let body = inside.given(&alias.body, alias.body.root)?;
        self.solver.edge(body, itself);
        Some(itself)
    }
}

fn base(written: &WrittenType, id: TypeId) -> Option<Base> {
    let text = |id: TypeId| match written.types[id] {
        Type::Named { name, .. } => name.as_str(),
        _ => "",
    };
    let text = match &written.types[id] {
        Type::Union(members) => Vec::from_iter(members.iter().map(|&member| text(member))).join(" | "),
        _ => text(id).into(),
    };
    let bases = [Base::Int, Base::Float, Base::String, Base::IntOrString, Base::Constant];
    bases.into_iter().find(|base| base.name() == text)
}
