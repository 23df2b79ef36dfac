//! The ties of a program to its text: bindings, the mentions of names and labels, and statements.

use hop_base::{Name, TextRange, TextSize};

use super::{Clause, Label, Program, Role, Var};

pub(crate) struct Binding {
    pub name: Name,
    pub var: Var,
    pub kind: BindingKind,
    pub name_range: TextRange,
    /// The whole `let`, or just the name in a pattern.
    pub range: TextRange,
    pub scope: TextRange,
    pub is_used: bool,
    /// Some operator takes it directly.
    pub is_operand: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BindingKind {
    Definition,
    Local,
    Parameter,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    /// Without the mark of a label.
    pub range: TextRange,
    pub var: Var,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Binder,
    /// Of the name that this variable has.
    Use(Var),
    Unbound(Name),
    /// A label in an expression.
    Supply(Label),
    /// A label in a pattern, or a field after a dot.
    Demand(Label),
}

impl Meaning {
    pub(crate) fn label(self) -> Option<Label> {
        match self {
            Self::Supply(label) | Self::Demand(label) => Some(label),
            _ => None,
        }
    }
}

impl Mention {
    /// The variable that has the name, if it is a name that is bound.
    pub(crate) fn binder(&self) -> Option<Var> {
        match self.meaning {
            Meaning::Binder => Some(self.var),
            Meaning::Use(binder) => Some(binder),
            _ => None,
        }
    }
}

pub(crate) struct Statement {
    pub range: TextRange,
    /// It holds a syntax error, so its tree is a guess.
    pub is_damaged: bool,
}

impl Program {
    pub(crate) fn binding(&self, var: Var) -> Option<&Binding> {
        self.clauses[var].binding.map(|index| &self.bindings[index as usize])
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = &Binding> {
        self.definitions.iter().map(|index| &self.bindings[*index])
    }

    /// The bindings that a name written at `offset` can see, hidden ones included.
    pub(crate) fn in_scope(&self, offset: TextSize) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().filter(move |binding| binding.scope.contains_inclusive(offset))
    }

    /// The mentions that touch `range`.
    pub(crate) fn mentions_in(&self, range: TextRange) -> &[Mention] {
        let start = self.mentions.partition_point(|mention| mention.range.end() < range.start());
        let count = self.mentions[start..].partition_point(|mention| mention.range.start() <= range.end());
        &self.mentions[start..start + count]
    }

    /// With the mark, if it is a label that has one.
    pub(crate) fn whole_range(&self, mention: &Mention) -> TextRange {
        let Clause { range, owner, .. } = self.clauses[mention.var];
        let has_mark =
            mention.meaning.label().is_some() && !matches!(self.functions[owner].role, Role::Select(_));
        if has_mark { mention.range.cover_offset(range.start()) } else { mention.range }
    }

    /// The index of the outermost statement in which `offset` lies.
    pub(crate) fn statement_at(&self, offset: TextSize) -> usize {
        self.statements.partition_point(|statement| statement.range.start() <= offset).saturating_sub(1)
    }

    /// The index of the outermost statement that a clause comes from.
    pub(crate) fn statement_of(&self, var: Var) -> usize {
        self.statement_at(self.range(var).start())
    }

    pub(crate) fn is_damaged(&self, range: TextRange) -> bool {
        self.statements[self.statement_at(range.start())].is_damaged
    }

    /// The word of the label that `clause` applies or asks for, unless sugar made it.
    pub(crate) fn label_mention(&self, clause: Var) -> Option<&Mention> {
        // A label is written first in its clause, after any name that touches it, and a field last.
        let near = self.mentions_in(self.range(clause));
        near.iter()
            .take(2)
            .chain(near.last())
            .find(|mention| mention.var == clause && mention.meaning.label().is_some())
    }
}
