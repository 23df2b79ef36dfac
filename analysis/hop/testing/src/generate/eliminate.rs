//! The ways to get a term of any shape by taking another value apart.

use std::collections::BTreeMap;

use super::{
    Generator, LABELS,
    code::Code,
    pick,
    scope::{Entry, Level},
    shape::{Fields, Shape},
};

/// One step on the way from a name to a part of its value.
enum Access {
    Apply(Shape),
    Call(Fields),
    Select(&'static str),
}

impl Generator<'_> {
    pub(super) fn eliminate(&mut self, shape: &Shape, depth: u32) -> Code {
        match self.rng.u8(..13) {
            0 => {
                let [condition, then, otherwise] = [&Shape::Bool, shape, shape].map(|s| self.term(s, depth));
                Code::open(format!("if {condition} then {then} else {otherwise}"))
            }
            1 | 2 => {
                // The definitions are built inside the `let`, which is a level for them too.
                let (definitions, entry) = self.within(Level::default(), |this| this.definitions("v", depth));
                let body = self.within(Level::of([entry]), |this| this.term(shape, depth + 1));
                Code::open(format!("let {} in {body}", definitions.join(", ")))
            }
            3 => {
                let parameter =
                    self.shape_at_hand(|_| true).unwrap_or_else(|| Shape::random(self.rng, 1, &[]));
                let function = self.term(&Shape::function(parameter.clone(), shape.clone()), depth + 1);
                function.apply(&self.term(&parameter, depth))
            }
            4 => {
                let label = pick(self.rng, &LABELS);
                self.term(&Shape::Record([(label, shape.clone())].into()), depth).select(self.label(label))
            }
            5..8 => {
                let fields = Shape::random_fields(self.rng, depth.min(1), &[]);
                let function = self.term(&Shape::Named(fields.clone(), shape.clone().into()), depth);
                self.call_by_names(&function, fields, depth)
            }
            8 => {
                let memory = self.shape_at_hand(|shape| matches!(shape, Shape::Record(_)));
                let memory = memory.unwrap_or_else(|| Shape::Record(Shape::random_fields(self.rng, 0, &[])));
                self.odd_function(&memory, shape, depth).apply(&self.term(&memory, depth))
            }
            _ => {
                let variant = self.shape_at_hand(|shape| shape.cases().is_some());
                let variant =
                    variant.unwrap_or_else(|| Shape::Variant(Shape::random_cases(self.rng, 1, &[])));
                let scrutinee = self.term(&variant, depth);
                if self.one_in(4) {
                    let cases =
                        variant.cases().into_iter().flatten().map(|(l, case)| (l, case.giving(shape).0));
                    return self.call_by_names(&scrutinee, cases.collect(), depth);
                }
                self.odd_function(&variant, shape, depth).apply(&scrutinee)
            }
        }
    }

    fn call_by_names(&mut self, function: &Code, fields: Fields, depth: u32) -> Code {
        match self.rng.u8(..4) {
            0 => self.term(&Shape::Record(fields), depth).apply(function),
            1 => self.term(&Shape::Extension(fields), depth).apply(function).step("!"),
            _ => function.step(&self.named_call(&fields, depth)),
        }
    }

    /// Mostly, the shape of some name in scope that `suits`.
    fn shape_at_hand(&mut self, suits: impl Fn(&Shape) -> bool) -> Option<Shape> {
        let entries = self.scope.visible(self.rng).into_iter().filter(|(_, entry)| entry.generic.is_empty());
        let shapes: Vec<_> = entries.filter_map(|(_, entry)| entry.shape).filter(suits).collect();
        self.rng.choice(shapes).filter(|_| !self.one_in(4))
    }

    /// A name in scope, called and selected from until it fits.
    pub(super) fn use_of_scope(&mut self, wanted: &Shape, depth: u32) -> Option<Code> {
        let mut visible = self.scope.visible(self.rng);
        self.rng.shuffle(&mut visible);
        visible.into_iter().find_map(|(spelling, entry)| {
            let (mut shape, mut path) = (self.instance(&entry, wanted)?, Vec::new());
            while !shape.fits(wanted) {
                let (access, part) = self.access(shape)?;
                // Arguments are terms of their own, so calls have to end somewhere.
                if depth == 0 && !matches!(access, Access::Select(_)) {
                    return None;
                }
                path.push(access);
                shape = part;
            }
            Some(self.follow(spelling, path, depth.saturating_sub(1)))
        })
    }

    /// A top-level definition, mostly with all its arguments.
    pub(super) fn use_of_definition(&mut self, depth: u32) -> Option<Code> {
        let entry = self.rng.choice(&self.scope.definitions)?.clone();
        let (mut shape, mut path) = (self.instance(&entry, &Shape::Int)?, Vec::new());
        while let Some((access, part)) = self.access(shape).filter(|_| !self.one_in(6)) {
            path.push(access);
            shape = part;
        }
        Some(self.follow(entry.name, path, depth))
    }

    fn instance(&mut self, entry: &Entry, likely: &Shape) -> Option<Shape> {
        let mut choose = || if self.rng.bool() { likely.clone() } else { Shape::random(self.rng, 1, &[]) };
        let chosen: BTreeMap<_, _> = entry.generic.iter().map(|&variable| (variable, choose())).collect();
        Some(entry.shape.as_ref()?.substitute(&chosen))
    }

    fn access(&mut self, shape: Shape) -> Option<(Access, Shape)> {
        match shape {
            Shape::Function(parameter, result) => Some((Access::Apply(*parameter), *result)),
            Shape::Named(fields, result) => Some((Access::Call(fields), *result)),
            Shape::Record(fields) => {
                self.rng.choice(fields).map(|(label, part)| (Access::Select(label), part))
            }
            _ => None,
        }
    }

    fn follow(&mut self, name: String, path: Vec<Access>, depth: u32) -> Code {
        path.into_iter().fold(Code::atom(name), |code, access| match access {
            _ if self.slips() => code,
            Access::Apply(parameter) => code.apply(&self.term(&parameter, depth)),
            Access::Call(fields) => self.call_by_names(&code, fields, depth),
            Access::Select(label) => code.select(self.label(label)),
        })
    }
}
