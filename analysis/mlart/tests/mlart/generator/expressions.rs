//! Random expressions of a given type.

use super::{
    Generator, LABELS,
    types::{
        Type::{self, Abstract, Applied, Arrow, Named, Pair, Record},
        applied, arrow,
    },
};

impl Generator<'_> {
    pub(super) fn expr(&mut self, ty: &Type, depth: u32) -> String {
        // The liberty: a variable whose type is only like the one wanted. It is right if that was polymorphic.
        let is_loose = self.rng.u8(..6) == 0;
        let is_alike = |other: &Type| match (other, ty) {
            (Applied(_, a), Applied(_, b)) => a == b,
            (Named(_), _) => false,
            _ => std::mem::discriminant(other) == std::mem::discriminant(ty),
        };
        let fitting: Vec<_> =
            self.scope.iter().filter(|(_, other)| other == ty || (is_loose && is_alike(other))).collect();
        if let Some((name, _)) = self
            .rng
            .choice(fitting)
            .filter(|_| depth == 0 || matches!(ty, Abstract(_)) || self.rng.u8(..3) == 0)
        {
            return name.clone();
        }
        if depth == 0 || self.rng.u8(..5) < 2 {
            self.introduce(ty, depth.saturating_sub(1))
        } else {
            self.eliminate(ty, depth - 1)
        }
    }

    fn introduce(&mut self, ty: &Type, depth: u32) -> String {
        let (x, coin) = (self.name("x"), self.rng.u8(..4));
        match ty {
            Named("int") => self.rng.u8(..9).to_string(),
            Named("string") => "\"s\"".into(),
            Named("bool") => self.rng.bool().to_string(),
            Named("same") => {
                let rigid = Abstract(self.name("'r"));
                format!("(Same (fun {x} -> {}))", self.with(&[(&x, &rigid)], |this| this.expr(&rigid, depth)))
            }
            Named(_) if depth == 0 => format!(
                "(dynamic {})",
                self.rng.choice(["[]", "id", "No", "{}", "1", "!cell", "(id, [])"]).unwrap()
            ),
            Named(_) => {
                let inner = self.ty(2);
                format!("(dynamic {})", self.expr(&inner, depth))
            }
            Abstract(_) => "(raise (Oops !box))".into(),
            Applied(_, "list") if coin == 0 => "[]".into(),
            Applied(_, "list") if coin == 1 && self.rng.u8(..4) == 0 => "(!cell)".into(),
            Applied(inner, "list") => format!(
                "({} :: {})",
                self.expr(inner, depth),
                if depth == 0 { "[]".into() } else { self.expr(ty, depth - 1) }
            ),
            Applied(_, "maybe") if coin < 2 => "No".into(),
            Applied(inner, "maybe") => format!("(Yes {})", self.expr(inner, depth)),
            Applied(inner, "ref") => format!("(ref {})", self.expr(inner, depth)),
            Applied(inner, name) => {
                let state = self.ty(1);
                let (value, get) =
                    (self.expr(&state, depth), self.with(&[(&x, &state)], |this| this.expr(inner, depth)));
                let get = format!("({}; {get})", self.consume(&x, &state, 1));
                match *name {
                    "pack" => format!("(Pack ({value}, (fun {x} -> {get}), ref {}))", self.expr(&state, 0)),
                    _ => format!(
                        "(Thing ({value}, {{get = (fun ({x}, _) -> {get}); me = fun self -> Thing self}}))"
                    ),
                }
            }
            Pair(a, b) => format!("({}, {})", self.expr(a, depth), self.expr(b, depth)),
            Arrow(a, b) if a == b && coin == 0 => "id".into(),
            Arrow(a, b) => format!("(fun {x} -> {})", self.with(&[(&x, a)], |this| this.expr(b, depth))),
            Record(fields) => match fields.split_last() {
                Some(((label, last), rest)) if coin < 2 => {
                    format!(
                        "({} || {{{label} = {}}})",
                        self.expr(&Record(rest.to_vec()), depth),
                        self.expr(last, depth)
                    )
                }
                _ => format!(
                    "{{{}}}",
                    fields
                        .iter()
                        .map(|(label, ty)| format!("{label} = {}; ", self.expr(ty, depth)))
                        .collect::<String>()
                ),
            },
        }
    }

    fn eliminate(&mut self, ty: &Type, depth: u32) -> String {
        let (x, y, z, other) = (self.name("x"), self.name("y"), self.name("z"), self.ty(1));
        match self.rng.u8(..17) {
            0 | 1 => format!(
                "(let {x} = {} in {})",
                self.expr(&other, depth),
                self.with(&[(&x, &other)], |this| this.expr(ty, depth))
            ),
            2 => format!("({} {})", self.expr(&arrow(&other, ty), depth), self.expr(&other, depth)),
            3 => format!(
                "(if {} then {} else {})",
                self.rng.bool(),
                self.expr(ty, depth),
                self.expr(ty, depth)
            ),
            4 => {
                let label = self.rng.choice(LABELS).unwrap();
                format!("{}.{label}", self.expr(&Record(vec![(label, ty.clone())]), depth))
            }
            5 => format!("(!{})", self.expr(&applied(ty, "ref"), depth)),
            6 | 7 => {
                let is_cell = |(_, ty): &&(String, Type)| matches!(ty, Applied(_, "ref"));
                let cells: Vec<_> = self.scope.iter().filter(is_cell).cloned().collect();
                let (cell, content) = match self.rng.choice(cells) {
                    Some((cell, Applied(content, _))) if self.rng.u8(..4) > 0 => (cell, *content),
                    Some((cell, _)) => (cell, applied(&other, "list")),
                    None if self.rng.bool() => ("box".into(), Named("dyn")),
                    None => ("cell".into(), applied(&other, "list")),
                };
                format!("({cell} := {}; {})", self.expr(&content, depth), self.expr(ty, depth))
            }
            8 => {
                let (package, hidden) =
                    (self.expr(&applied(&other, "pack"), depth), Abstract(self.name("'h")));
                let bindings = [(&x, &hidden), (&y, &arrow(&hidden, &other)), (&z, &applied(&hidden, "ref"))];
                format!(
                    "(let Pack ({x}, {y}, {z}) = {package} in {})",
                    self.with(&bindings, |this| this.expr(ty, depth))
                )
            }
            9 => format!(
                "(let Same {x} = {} in {x} {x} {})",
                self.expr(&Named("same"), depth),
                self.expr(ty, depth)
            ),
            10 => format!(
                "(match {} with Thing (s, m) -> let Thing (s, m) = m.me (s, m) in m.get (s, m))",
                self.expr(&applied(ty, "thing"), depth)
            ),
            11 => format!(
                "(try {} with Oops {x} -> {})",
                self.expr(ty, depth),
                self.with(&[(&x, &Named("dyn"))], |this| this.expr(ty, depth))
            ),
            12 => format!("(twice {} {})", self.expr(&arrow(ty, ty), depth), self.expr(ty, depth)),
            _ => self.typecase(ty, depth),
        }
    }
}
