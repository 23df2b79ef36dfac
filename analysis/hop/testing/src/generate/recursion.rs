//! Definitions, for the top level and for `let`: plain, polymorphic, and recursive in ways that end.

use super::{
    Generator,
    code::equation,
    scope::{Entry, Level},
    shape::Shape,
};

impl Generator<'_> {
    /// Equations that see each other, and the one name of theirs that other terms may use.
    pub(super) fn definitions(&mut self, stem: &str, depth: u32) -> (Vec<String>, Entry) {
        let name = self.fresh_name(stem);
        let result = Shape::random(self.rng, 1, &[]);
        let (equations, shape) = match self.rng.u8(..12) {
            0..3 => return self.polymorphic(&name, depth),
            3 | 4 => {
                let other = self.fresh_name(stem);
                (self.countdown(&name, &other, &result, depth), Shape::function(Shape::Int, result))
            }
            5 | 6 => {
                let element = Shape::random(self.rng, 1, &[]);
                let fold = self.fold(&name, &element, &result, depth);
                (vec![fold], Shape::function(Shape::List(element.into()), result))
            }
            7 => {
                let object = format!("{name} = {{a = {}, b = {name}}}", self.term(&result, depth));
                let inner = Shape::Record([("a", result.clone())].into());
                (vec![object], Shape::Record([("a", result), ("b", inner)].into()))
            }
            _ => {
                let shape = Shape::random(self.rng, 2, &[]);
                (vec![equation(&name, &self.term(&shape, depth), self.rng.usize(..3))], shape)
            }
        };
        (equations, Entry::new(&name, &shape))
    }

    /// A function with a parameter for each of its type variables, so that its body has values of them.
    fn polymorphic(&mut self, name: &str, depth: u32) -> (Vec<String>, Entry) {
        let generic: Vec<_> = (0..self.rng.u8(1..=2)).map(|_| self.fresh_number()).collect();
        let [parameter, result] = [2, 1].map(|size| Shape::random(self.rng, size, &generic));
        let shape = generic.iter().fold(Shape::function(parameter, result), |rest, &variable| {
            Shape::function(Shape::Variable(variable), rest)
        });
        let value = self.lambdas(&shape, generic.len() + 1, depth);
        (vec![equation(name, &value, self.rng.usize(..4))], Entry { generic, ..Entry::new(name, &shape) })
    }

    fn countdown(&mut self, name: &str, other: &str, result: &Shape, depth: u32) -> Vec<String> {
        let is_mutual = self.rng.bool();
        let counter = Level::of([Entry::new("n", &Shape::Int)]);
        let (last, earlier) =
            self.within(counter, |this| (this.term(result, depth), this.after(result, depth)));
        let next = if is_mutual { other } else { name };
        let mut equations = vec![format!(
            "{name} n = if n <= 0 || n > 4 then {last} else let rest = {next} (n - 1) in {earlier}"
        )];
        equations.extend(is_mutual.then(|| format!("{other} n = {name} n")));
        equations
    }

    fn fold(&mut self, name: &str, element: &Shape, result: &Shape, depth: u32) -> String {
        let list = Shape::List(element.clone().into());
        let [whole, head, tail] = [("l", &list), ("h", element), ("t", &list)]
            .map(|(name, shape)| Level::of([Entry::new(name, shape)]));
        self.within(whole, |this| {
            let nil = this.term(result, depth);
            let cons = this.within(head, |this| this.within(tail, |this| this.after(result, depth)));
            format!("{name} l = {{nil = {nil}, cons h t = let rest = {name} t in {cons}}} l")
        })
    }

    /// The body of a `let` that defines `rest`, the result of the recursive call.
    fn after(&mut self, result: &Shape, depth: u32) -> String {
        self.within(Level::of([Entry::new("rest", result)]), |this| this.introduce(result, depth + 1).text)
    }
}
