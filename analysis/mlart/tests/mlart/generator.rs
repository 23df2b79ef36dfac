//! Random programs. Each phrase is built to have a type, but takes liberties that are mostly unsound, and is kept
//! only if the checker takes it. What is kept therefore leans on the edges of the checker.

mod consumers;
mod expressions;
mod liberties;
mod types;

use fastrand::Rng;

use crate::support::{THING, TOUR, source};
use types::Type;

const PRELUDE: &str = "\
type 'a pack = Pack of Exist ('s) 's * ('s -> 'a) * 's ref;;
type same = Same of All ('a) 'a -> 'a;;
type 'a maybe = No | Yes of 'a;;
exception Oops of dyn;;
let id x = x and twice f x = f (f x) and cell = ref [] and box = ref (dynamic 0);;
";
const LABELS: [&str; 3] = ["a", "b", "c"];

struct Generator<'a> {
    rng: &'a mut Rng,
    scope: Vec<(String, Type)>,
    names: usize,
}

pub(crate) fn tour_or_program(rng: &mut Rng) -> String {
    if rng.bool() { TOUR.into() } else { program(rng) }
}

pub(crate) fn program(rng: &mut Rng) -> String {
    let mut generator = Generator { rng, scope: Vec::new(), names: 0 };
    let mut text = format!("{THING}{PRELUDE}");
    let mut fixture = source(&text);
    for _ in 0..8 {
        let (name, ty) = (generator.name("g"), generator.ty(2));
        let (value, is_silent) = (generator.expr(&ty, 4), generator.rng.u8(..4) == 0);
        let used = if is_silent {
            String::new()
        } else {
            format!("try {} with _ -> ();;\n", generator.consume(&name, &ty, 3))
        };
        let longer = format!("{text}let {name} = {value};;\n{used}");
        fixture.set(&longer);
        if fixture.errors().is_empty() {
            text = longer;
            generator.scope.push((name, ty));
        }
        let longer = format!("{text}try {} with _ -> ();;\n", generator.attack());
        fixture.set(&longer);
        if fixture.errors().is_empty() {
            text = longer;
        }
    }
    text
}

impl Generator<'_> {
    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn with<T>(&mut self, bindings: &[(&String, &Type)], inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        self.scope.extend(bindings.iter().map(|(name, ty)| ((*name).clone(), (*ty).clone())));
        let result = inside(self);
        self.scope.truncate(outer);
        result
    }
}
