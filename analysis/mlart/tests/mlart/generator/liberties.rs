//! Code that aims at the rules for hidden types and dynamics.

use super::{
    Generator,
    types::{
        Type::{self, Abstract, Named, Pair},
        applied, arrow,
    },
};

impl Generator<'_> {
    /// Aims at one rule, with steps of which some keep to it and some do not.
    pub(super) fn attack(&mut self) -> String {
        let (package, [a, b]) = (applied(&Named("int"), "pack"), [(); 2].map(|()| self.ty(1)));
        let steps = match self.rng.u8(..4) {
            0 => {
                let inside = self.rng.choice([
                    "keep := [s]; f s",
                    "let old = !keep in keep := [s]; map f old; f s",
                    "let own = ref [] in own := [s]; f (hd !own)",
                    "r := s; f !r",
                ]);
                let (first, second) = (self.expr(&package, 1), self.expr(&package, 1));
                format!(
                    "let keep = ref [] in let use (Pack (s, f, r)) = {} in use {first}; use {second}",
                    inside.unwrap()
                )
            }
            1 => {
                let wrap = self
                    .rng
                    .choice(["dynamic y", "dynamic [y]", "id (dynamic (ref y))", "dynamic (fun _ -> y)"])
                    .unwrap();
                let other = if self.rng.bool() { &a } else { &b };
                format!(
                    "let wrap y = {wrap} in box := wrap {}; box := wrap {}",
                    self.expr(&a, 1),
                    self.expr(other, 1)
                )
            }
            _ => {
                let value = self.rng.choice(["[]", "[]", "[]", "[1]", "No", "(id, [])"]).unwrap();
                let repack = self.rng.choice([
                    "dynamic x",
                    "dynamic (fun y -> if false then x else y)",
                    "dynamic (ref x)",
                    "dynamic (fun y -> dynamic (if false then x else y))",
                    "let r = ref x in dynamic (fun y -> let old = !r in r := y; old)",
                ]);
                format!(
                    "match dynamic {value} with exists 'a. dynamic (x : 'a) -> box := {}",
                    repack.unwrap()
                )
            }
        };
        format!("({steps}); let d = !box in {}", self.consume("d", &Named("dyn"), 3))
    }

    /// Opens a dynamic, at a type that often has variables and is often near its own.
    pub(super) fn typecase(&mut self, ty: &Type, depth: u32) -> String {
        let (x, [a, b]) = (self.name("x"), [(); 2].map(|()| self.name("'t")));
        let (first, second, plain) = (Abstract(a.clone()), Abstract(b.clone()), self.ty(1));
        let quantifier = |this: &mut Self| if this.rng.u8(..4) == 0 { "forall" } else { "exists" };
        let mut prefix = format!("{} {a}. {} {b}. ", quantifier(self), quantifier(self));
        let pattern = match self.rng.u8(..8) {
            0 | 1 => first,
            2 => applied(&first, self.rng.choice(["list", "ref", "maybe"]).unwrap()),
            3 => arrow(&first, &second),
            4 => Pair(Box::new(arrow(&first, &second)), Box::new(applied(&first, "list"))),
            _ => plain.clone(),
        };
        let written = self.written(&pattern, &mut prefix);
        let scrutinee = if self.rng.bool() {
            self.expr(&Named("dyn"), depth)
        } else {
            format!("dynamic {}", self.expr(&plain, depth))
        };
        let inside = self.with(&[(&x, &pattern)], |this| match this.rng.u8(..6) {
            0 => format!("box := dynamic (ref {x}); {}", this.expr(ty, depth)),
            1 => format!(
                "box := dynamic (fun y -> dynamic (if true then y else {x})); {}",
                this.expr(ty, depth)
            ),
            2 => format!(
                "(let r = ref {x} in box := dynamic (fun y -> let old = !r in r := y; old)); {}",
                this.expr(ty, depth)
            ),
            _ => format!("{}; {}", this.consume(&x, &pattern, depth), this.expr(ty, depth)),
        });
        format!(
            "(match {scrutinee} with {prefix}dynamic ({x} : {written}) -> {inside} | _ -> {})",
            self.expr(ty, depth)
        )
    }
}
