//! Random HOP programs, as text with one item a line. They use nothing of the prelude.

mod code;
mod eliminate;
mod introduce;
mod layered;
mod recursion;
mod scope;
mod shape;
mod wild;
mod written;

use fastrand::Rng;

use self::{
    code::Code,
    scope::{Entry, Level, Scope},
    shape::Shape,
    wild::Taste,
};
pub use written::written_type;

/// Few, so that independent choices often agree. Parameters take these names too, and so hide each other.
pub(crate) const LABELS: [&str; 4] = ["a", "b", "c", "x"];

/// The share of choices that go wrong.
const SLIP_RATE: f64 = 0.012;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Built from simple types, so it never reaches ε. Some definitions have signatures.
    Typed,
    /// The same with a slip here and there: a wrong label, a dropped field, a term of another type.
    Slipped,
    /// Small terms put together with no regard for types, and definitions that all see each other.
    Wild,
    /// Overlays, conditions and signatures, on two labels. It is longer, and no part of [`any_program`].
    Layered,
}

pub fn any_program(rng: &mut Rng) -> String {
    let style = pick(rng, &[Style::Typed, Style::Slipped, Style::Slipped, Style::Wild, Style::Wild]);
    program(rng, style)
}

/// Some definitions, whose names are `d` and a number, then some bare terms. It parses.
pub fn program(rng: &mut Rng, style: Style) -> String {
    let mut generator = Generator::new(rng, if style == Style::Typed { 0.0 } else { SLIP_RATE });
    let items = match style {
        Style::Typed | Style::Slipped => generator.typed_items(),
        Style::Wild => generator.wild_items(),
        Style::Layered => layered::items(generator.rng),
    };
    items.iter().map(|item| format!("{item};;\n")).collect()
}

/// A small term, with no regard for types, that uses some of these definitions.
pub fn term_over(rng: &mut Rng, definitions: &[String]) -> String {
    let mut generator = Generator::new(rng, 0.0);
    generator.scope.definitions = definitions.iter().map(|name| Entry::untyped(name)).collect();
    generator.wild_use().text
}

pub(crate) fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Between `least` and `most` different labels.
fn labels(rng: &mut Rng, least: usize, most: usize) -> Vec<&'static str> {
    let mut labels = LABELS;
    rng.shuffle(&mut labels);
    labels[..rng.usize(least..=most)].to_vec()
}

struct Generator<'a> {
    rng: &'a mut Rng,
    scope: Scope,
    slip_rate: f64,
    counter: u32,
    taste: Taste,
}

impl<'a> Generator<'a> {
    fn new(rng: &'a mut Rng, slip_rate: f64) -> Self {
        Self { taste: Taste::random(rng), rng, scope: Scope::default(), slip_rate, counter: 0 }
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    fn slips(&mut self) -> bool {
        self.rng.f64() < self.slip_rate
    }

    fn fresh_number(&mut self) -> u32 {
        self.counter += 1;
        self.counter
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        format!("{stem}{}", self.fresh_number())
    }

    fn within<T>(&mut self, level: Level, build: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.levels.push(level);
        let built = build(self);
        self.scope.levels.pop();
        built
    }

    fn typed_items(&mut self) -> Vec<String> {
        let mut items = Vec::new();
        for _ in 0..self.rng.usize(1..=5) {
            let depth = self.rng.u32(1..=3);
            let (definitions, entry) = self.definitions("d", depth);
            if let Some(shape) = entry.shape.as_ref().filter(|_| self.one_in(4)) {
                items.push(format!("{} :: {shape}", entry.name));
            }
            items.extend(definitions);
            self.scope.definitions.push(entry);
        }
        if self.one_in(3) {
            self.rng.shuffle(&mut items);
        }
        for _ in 0..self.rng.usize(1..=3) {
            let shape = Shape::random(self.rng, 2, &[]);
            let used = self.use_of_definition(2).filter(|_| self.rng.bool());
            items.push(used.unwrap_or_else(|| self.term(&shape, 3)).text);
        }
        items
    }

    /// A term of this shape, but for slips.
    fn term(&mut self, shape: &Shape, depth: u32) -> Code {
        if self.slips() {
            let other = Shape::random(self.rng, 1, &[]);
            return if self.rng.bool() { self.wild(1) } else { self.term(&other, depth) };
        }
        if (matches!(shape, Shape::Variable(_)) || !self.one_in(3))
            && let Some(code) = self.use_of_scope(shape, depth)
        {
            return code;
        }
        if depth > 0 && self.rng.bool() {
            self.eliminate(shape, depth - 1)
        } else {
            self.introduce(shape, depth)
        }
    }
}
