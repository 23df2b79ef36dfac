//! Resolves names, and works out what each function captures.

use hop_base::{Name, TextRange};
use hop_syntax_tinybang::SyntaxToken;
use rustc_hash::FxHashMap;

use super::{Lowering, name_of};
use crate::program::{Binding, BindingKind, FunctionId, Meaning, Op, Place, TOP, Var};

/// Each of n nested functions can capture each of n names, so the total needs a bound of its own.
const MAX_CAPTURES: usize = 4_000_000;

#[derive(Default)]
pub(super) struct Scopes {
    visible: FxHashMap<Name, Var>,
    /// Each name in scope, with the variable that it hides.
    hidden: Vec<(Name, Option<Var>)>,
    captures: FxHashMap<(FunctionId, Var), u32>,
}

impl Scopes {
    pub(super) fn depth(&self) -> usize {
        self.hidden.len()
    }

    pub(super) fn leave(&mut self, depth: usize) {
        for (name, outer) in self.hidden.drain(depth..).rev() {
            match outer {
                Some(var) => self.visible.insert(name, var),
                None => self.visible.remove(&name),
            };
        }
    }
}

impl Lowering<'_> {
    pub(super) fn bind(
        &mut self,
        token: &SyntaxToken,
        var: Var,
        kind: BindingKind,
        range: TextRange,
        scope: TextRange,
    ) {
        let (name, name_range, index) = (name_of(token), token.text_range(), self.program.bindings.len());
        let binding =
            Binding { name, var, kind, name_range, range, scope, is_used: false, is_operand: false };
        self.program.bindings.push(binding);
        self.program.clauses[var].binding = Some(index as u32);
        if kind == BindingKind::Definition {
            self.program.definitions.push(index);
        }
        self.scopes.hidden.push((name, self.scopes.visible.insert(name, var)));
        self.mention(token, var, Meaning::Binder);
    }

    pub(super) fn variable(&mut self, token: &SyntaxToken) -> Var {
        let (name, range) = (name_of(token), token.text_range());
        let Some(&binder) = self.scopes.visible.get(&name) else {
            let var = self.emit(Op::Missing, range);
            self.mention(token, var, Meaning::Unbound(name));
            return var;
        };
        self.update_binding(binder, |binding| binding.is_used = true);
        let var = self.copy(binder, range);
        self.mention(token, var, Meaning::Use(binder));
        var
    }

    pub(super) fn copy(&mut self, source: Var, range: TextRange) -> Var {
        let place = self.place(source);
        if place.is_none() {
            self.program.overflow.get_or_insert(range);
        }
        self.emit(place.map_or(Op::Missing, |place| Op::Copy(source, place)), range)
    }

    pub(super) fn note_operands(&mut self, operands: [Var; 2]) {
        for operand in operands {
            if let Op::Copy(binder, _) = self.program.op(operand) {
                self.update_binding(binder, |binding| binding.is_operand = true);
            }
        }
    }

    fn update_binding(&mut self, var: Var, update: impl FnOnce(&mut Binding)) {
        if let Some(index) = self.program.clauses[var].binding {
            update(&mut self.program.bindings[index as usize]);
        }
    }

    /// Makes every function between the current one and the owner of `var` capture it.
    fn place(&mut self, var: Var) -> Option<Place> {
        let (owner, slot) = (self.program.clauses[var].owner, self.program.clauses[var].slot);
        if owner == self.current {
            return Some(Place::Local(slot));
        } else if owner == TOP {
            return Some(Place::Global(slot));
        } else if self.scopes.captures.len() > MAX_CAPTURES {
            return None;
        }
        let (mut function, mut place, mut between) = (self.current, Place::Local(slot), Vec::new());
        while function != owner {
            if let Some(&index) = self.scopes.captures.get(&(function, var)) {
                place = Place::Captured(index);
                break;
            }
            between.push(function);
            function = self.program.functions[function].parent;
        }
        for function in between.into_iter().rev() {
            let captures = &mut self.program.functions[function].captures;
            let index = captures.len() as u32;
            captures.push(place);
            self.scopes.captures.insert((function, var), index);
            place = Place::Captured(index);
        }
        Some(place)
    }
}
