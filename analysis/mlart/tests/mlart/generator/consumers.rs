//! Code that uses all of a value, so that a part of the wrong type is noticed.

use super::{
    Generator,
    types::{
        Type::{self, Abstract, Applied, Arrow, Named, Pair, Record},
        applied, arrow,
    },
};

impl Generator<'_> {
    pub(super) fn consume(&mut self, value: &str, ty: &Type, depth: u32) -> String {
        let x = self.name("u");
        match ty {
            Named("int") => format!("print_int {value}"),
            Named("string") => format!("print_string {value}"),
            Named("bool") => format!("(if {value} then ())"),
            _ if depth == 0 => "()".into(),
            Named("same") => {
                format!("(let Same {x} = {value} in print_int ({x} 1); print_string ({x} \"s\"))")
            }
            Named(_) => self.consume_dynamic(value, &x, depth),
            Abstract(_) => "()".into(),
            Applied(inner, "list") => {
                format!("(map (fun {x} -> {}) {value}; ())", self.consume(&x, inner, depth))
            }
            Applied(inner, "maybe") => {
                format!("(match {value} with No -> () | Yes {x} -> {})", self.consume(&x, inner, depth))
            }
            Applied(inner, "ref") => format!(
                "({}; {value} := {}; ())",
                self.consume(&format!("(!{value})"), inner, depth),
                self.expr(inner, 1)
            ),
            Applied(inner, "pack") => format!(
                "(let Pack (s, f, r) = {value} in let {x} = f !r in r := s; {})",
                self.consume(&x, inner, depth)
            ),
            Applied(inner, _) => format!(
                "(let Thing (s, m) = {value} in let {x} = m.get (s, m) in {})",
                self.consume(&x, inner, depth)
            ),
            Pair(a, b) => format!(
                "({}; {})",
                self.consume(&format!("(fst {value})"), a, depth),
                self.consume(&format!("(snd {value})"), b, depth)
            ),
            Arrow(a, b) => {
                format!("(let {x} = {value} {} in {})", self.expr(a, 1), self.consume(&x, b, depth))
            }
            Record(fields) => {
                format!(
                    "({}())",
                    fields
                        .iter()
                        .map(|(label, ty)| self.consume(&format!("{value}.{label}"), ty, depth) + "; ")
                        .collect::<String>()
                )
            }
        }
    }

    /// Tries the dynamic at several types, with `x` for what it holds.
    fn consume_dynamic(&mut self, value: &str, x: &str, depth: u32) -> String {
        let list = |name| applied(&Named(name), "list");
        let mut cases = Vec::new();
        for (element, other) in [("int", "string"), ("string", "int")] {
            let shapes = [
                list(element),
                applied(&list(element), "ref"),
                arrow(&list(element), &list(element)),
                arrow(&list(other), &Named("dyn")),
                self.ty(2),
            ];
            for shape in shapes.into_iter().filter(|_| self.rng.u8(..depth as u8 * 2) > 1).collect::<Vec<_>>()
            {
                let mut prefix = String::new();
                let written = self.written(&shape, &mut prefix);
                let used = self.consume(x, &shape, depth - 1);
                cases.push(format!(
                    "(match {value} with {prefix}dynamic ({x} : {written}) -> {used} | _ -> ()); "
                ));
            }
        }
        format!("({}())", cases.concat())
    }
}
