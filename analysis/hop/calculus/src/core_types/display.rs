//! A scheme as the papers write it: a type, and the constraints that could not be simplified away.

use hop_base::with_stack;
use pretty::{Arena, DocAllocator};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    scheme::{Scheme, Shape},
    variables::Variables,
};
use crate::{
    Label,
    print::{DEEPEST_WRAPPED, Doc, WIDTH},
};

impl Scheme {
    /// Lines after the first are indented.
    pub(super) fn display(&self) -> String {
        let docs = Arena::new();
        let is_variable = Variables::of(self);
        let (order, numbers) = Default::default();
        let shown_beside = self.names_shown_beside_families();
        let mut printer = Printer { scheme: self, docs: &docs, is_variable, shown_beside, order, numbers };
        let mut doc = printer.state(0, 0);
        let constraints = printer.constraints();
        if !constraints.is_empty() {
            let constraints = docs.intersperse(constraints, docs.text(",") + docs.line());
            doc += (docs.line() + "where " + constraints.nest(6).group()).nest(2);
        }
        doc.group().pretty(WIDTH).to_string()
    }

    /// The state whose variable stands for this one: a variable with a single bound is that bound.
    fn representative(&self, index: usize) -> usize {
        let only_bound = |index: usize| match self.states[index].flow[..] {
            [other] if self.states[index].head_count() == 0 => Some(other),
            _ => None,
        };
        match only_bound(index) {
            Some(other) if only_bound(other).is_some() => index.min(other),
            other => other.unwrap_or(index),
        }
    }

    fn names_shown_beside_families(&self) -> FxHashSet<(usize, Label)> {
        let mut shown = FxHashSet::default();
        for arrow in self.states.iter().flat_map(|state| &state.arrow) {
            let Some(family) = arrow.family else { continue };
            let named = arrow.named.iter().filter(|&&(_, state)| !self.states[state].is_top());
            shown.extend(named.map(|&(label, _)| (self.representative(family), label)));
        }
        shown
    }
}

struct Printer<'a> {
    scheme: &'a Scheme,
    docs: &'a Arena<'a>,
    is_variable: Vec<bool>,
    shown_beside: FxHashSet<(usize, Label)>,
    /// The variables in order of appearance, and their places in that order.
    order: Vec<usize>,
    numbers: FxHashMap<usize, usize>,
}

impl<'a> Printer<'a> {
    fn constraints(&mut self) -> Vec<Doc<'a>> {
        let mut constraints = Vec::new();
        let mut done = 0;
        while let Some(&index) = self.order.get(done) {
            done += 1;
            let (state, variable) = (&self.scheme.states[index], self.variable(index));
            let relation = if state.gives { " :> " } else { " <: " };
            let mut bounds = self.heads(index, 0);
            for &above in state.flow.iter().filter(|_| !state.gives) {
                if self.scheme.representative(above) != index {
                    bounds.push(self.variable(above));
                }
            }
            constraints.extend(bounds.into_iter().map(|bound| variable.clone() + relation + bound));
        }
        constraints
    }

    fn state(&mut self, index: usize, depth: usize) -> Doc<'a> {
        if self.is_variable[index] {
            return self.variable(index);
        }
        with_stack(|| self.heads(index, depth)).pop().unwrap_or_else(|| self.docs.text("⊤"))
    }

    fn variable(&mut self, index: usize) -> Doc<'a> {
        const LETTERS: [char; 6] = ['X', 'Y', 'Z', 'U', 'V', 'W'];
        let index = self.scheme.representative(index);
        let number = *self.numbers.entry(index).or_insert_with(|| {
            self.order.push(index);
            self.order.len() - 1
        });
        let (letter, round) = (LETTERS[number % LETTERS.len()], number / LETTERS.len());
        let round = if round == 0 { String::new() } else { round.to_string() };
        let star = if self.scheme.states[index].excluded.is_some() { "*" } else { "" };
        self.docs.text(format!("{letter}{round}{star}"))
    }

    fn heads(&mut self, index: usize, depth: usize) -> Vec<Doc<'a>> {
        let (state, docs) = (&self.scheme.states[index], self.docs);
        let bases = state.bases.iter().map(|base| docs.text(base.name()));
        bases.chain(state.arrow.as_ref().map(|arrow| self.arrows(arrow, state.gives, depth))).collect()
    }

    fn arrow_in_place(&self, index: usize) -> Option<&'a Shape> {
        self.scheme.states[index].arrow.as_ref().filter(|_| !self.is_variable[index])
    }

    fn arrows(&mut self, mut arrow: &'a Shape, gives: bool, depth: usize) -> Doc<'a> {
        let mut parts = vec![self.parameters(arrow, gives, depth + 1)];
        while let Some(next) = self.arrow_in_place(arrow.result) {
            arrow = next;
            parts.push(self.parameters(arrow, gives, depth + 1));
        }
        parts.push(self.state(arrow.result, depth + 1));
        let (first, rest) = (parts.remove(0), parts.into_iter().map(|part| self.space(depth) + "-> " + part));
        (first + self.docs.concat(rest).nest(2)).group()
    }

    fn parameters(&mut self, arrow: &Shape, gives: bool, depth: usize) -> Doc<'a> {
        let docs = self.docs;
        // `()` is `(ι: ⊤)`. A function that ignores its argument reads better so, and a close as it is.
        if gives && arrow.named.is_empty() && arrow.family.is_none() {
            return docs.text("⊤");
        }
        if let Some(state) = arrow.positional() {
            let doc = self.state(state, depth);
            return if self.arrow_in_place(state).is_some() { doc.parens().nest(2) } else { doc };
        }
        let family = arrow.family.map(|family| self.scheme.representative(family));
        let mut entries = Vec::new();
        for &(label, state) in &arrow.named {
            // A family has no member for a name that is written beside it elsewhere, so ⊤ goes unsaid.
            let is_shown_elsewhere =
                family.is_some_and(|family| self.shown_beside.contains(&(family, label)));
            if !(is_shown_elsewhere && self.scheme.states[state].is_top()) {
                entries.push(docs.text(format!("{label}: ")) + self.state(state, depth));
            }
        }
        entries.extend(family.map(|family| docs.text("*: ") + self.variable(family)));
        let entries = docs.intersperse(entries, docs.text(",") + self.space(depth));
        if depth < DEEPEST_WRAPPED {
            ((docs.line_() + entries).nest(2) + docs.line_()).parens().group().nest(2)
        } else {
            entries.parens()
        }
    }

    fn space(&self, depth: usize) -> Doc<'a> {
        if depth < DEEPEST_WRAPPED { self.docs.line() } else { self.docs.space() }
    }
}
