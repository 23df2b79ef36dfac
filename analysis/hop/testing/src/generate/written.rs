//! Random types in the whole notation of signatures. They parse, and most of them are well formed.

use fastrand::Rng;

use super::{labels, pick};

pub fn written_type(rng: &mut Rng, depth: u32) -> String {
    let is_recursive = rng.u8(..6) == 0;
    let mut writer = Writer { rng, is_recursive };
    let body = writer.any(depth, true);
    let mut clauses = Vec::new();
    if is_recursive {
        let gives = writer.rng.bool();
        clauses.push(format!("A = {}", writer.constructed(depth.max(1) - 1, gives)));
    }
    for _ in 0..pick(writer.rng, &[0, 0, 0, 1, 1, 2]) {
        let (variable, gives) = (pick(writer.rng, &["a", "b"]), writer.rng.u8(..3) == 0);
        clauses.push(format!("{variable} {} {}", if gives { ":>" } else { "<:" }, writer.any(1, gives)));
    }
    if clauses.is_empty() { body } else { format!("{body} where {}", clauses.join(", ")) }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    is_recursive: bool,
}

impl Writer<'_> {
    fn any(&mut self, depth: u32, gives: bool) -> String {
        if depth == 0 || self.rng.u8(..5) == 0 {
            if self.is_recursive && self.rng.u8(..3) == 0 {
                return "A".into();
            }
            return pick(self.rng, &["a", "a", "a", "b", "b", "Int", "Int", "String", "Any", "Never"]).into();
        }
        let depth = depth - 1;
        // Now and then an operator stands on the wrong side.
        let as_given = gives != (self.rng.u8(..30) == 0);
        match (self.rng.u8(..12), as_given) {
            (0, _) => format!("({} | {})", self.any(depth, gives), self.constructed(depth, gives)),
            (1, true) => format!("({} << {})", self.any(depth, true), self.any(depth, true)),
            (2, true) => format!("({} << {{+ {}}})", self.any(depth, true), self.fields(depth, true, true)),
            (1, false) => format!("({} & {})", self.any(depth, false), self.any(depth, false)),
            (2, false) => format!("(({}) => {})", self.fields(depth, true, true), self.any(depth, false)),
            (3, false) => format!("({} >> {{{}}})", self.any(depth, true), self.fields(depth, false, false)),
            _ => self.constructed(depth, gives),
        }
    }

    fn constructed(&mut self, depth: u32, gives: bool) -> String {
        match self.rng.u8(..10) {
            0..5 => format!("({} -> {})", self.parameters(depth, !gives), self.any(depth, gives)),
            5 | 6 => format!("{{{}}}", self.fields(depth, gives, false)),
            7 => format!("{{+ {}}}", self.fields(depth, gives, true)),
            _ => {
                let labels = labels(self.rng, 1, 2);
                let variant = |label| {
                    let payloads =
                        (0..self.rng.u8(..3)).map(|_| format!(" {}", self.parameters(depth, gives)));
                    format!("[{label}{}]", String::from_iter(payloads))
                };
                format!("({})", Vec::from_iter(labels.into_iter().map(variant)).join(" | "))
            }
        }
    }

    fn parameters(&mut self, depth: u32, gives: bool) -> String {
        match self.rng.u8(..12) {
            0 => "()".into(),
            1 | 2 => format!("({})", self.fields(depth, gives, false)),
            3 => format!("({}, {})", self.any(depth, gives), self.fields(depth, gives, false)),
            _ => self.any(depth, gives),
        }
    }

    fn fields(&mut self, depth: u32, gives: bool, may_be_optional: bool) -> String {
        let labels = labels(self.rng, 1, 2);
        let field = |label| {
            let mark = if may_be_optional && self.rng.u8(..3) == 0 { "?" } else { "" };
            format!("{label}{mark}: {}", self.any(depth, gives))
        };
        Vec::from_iter(labels.into_iter().map(field)).join(", ")
    }
}
