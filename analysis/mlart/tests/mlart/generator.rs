//! Random programs. Each phrase is built to have a type, but takes liberties that are mostly unsound, and is kept
//! only if the checker takes it. What is kept therefore leans on the edges of the checker.

use fastrand::Rng;
use hop_base::{TextRange, TextSize};
use hop_syntax_mlart::tokens;

use crate::support::{Fixture, THING};

const PRELUDE: &str = "\
type 'a pack = Pack of Exist ('s) 's * ('s -> 'a) * 's ref;;
type same = Same of All ('a) 'a -> 'a;;
type 'a maybe = No | Yes of 'a;;
exception Oops of dyn;;
let id x = x and twice f x = f (f x) and cell = ref [] and box = ref (dynamic 0);;
";
const LABELS: [&str; 3] = ["a", "b", "c"];

#[derive(Clone, PartialEq)]
enum Type {
    Named(&'static str),
    /// Of a prefix, or hidden by a package.
    Abstract(String),
    Applied(Box<Type>, &'static str),
    Pair(Box<Type>, Box<Type>),
    Arrow(Box<Type>, Box<Type>),
    Record(Vec<(&'static str, Type)>),
}

use Type::{Abstract, Applied, Arrow, Named, Pair, Record};

fn applied(ty: &Type, name: &'static str) -> Type {
    Applied(Box::new(ty.clone()), name)
}

fn arrow(from: &Type, to: &Type) -> Type {
    Arrow(Box::new(from.clone()), Box::new(to.clone()))
}

struct Generator<'a> {
    rng: &'a mut Rng,
    scope: Vec<(String, Type)>,
    names: usize,
}

pub(crate) fn program(rng: &mut Rng) -> String {
    let mut generator = Generator { rng, scope: Vec::new(), names: 0 };
    let mut text = format!("{THING}{PRELUDE}");
    let mut fixture = Fixture::of(&text);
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

/// `text` with a few tokens dropped, doubled, or swapped for others.
pub(crate) fn mutated(text: &str, rng: &mut Rng) -> String {
    const STRAYS: [&str; 16] = [
        ";;",
        "(*",
        "*)",
        "\"",
        "\nlet ",
        " in ",
        "'",
        "é",
        "\u{a0}",
        "\r\n",
        "{",
        "rec 'a in ",
        "99999999999999999999",
        "'r",
        " Exist ",
        "#!",
    ];
    let mut pieces: Vec<&str> = tokens(text, TextSize::new(0)).map(|token| &text[token.range]).collect();
    for _ in 0..rng.usize(1..4).min(pieces.len()) {
        let (at, other) = (rng.usize(..pieces.len()), pieces[rng.usize(..pieces.len())]);
        match rng.u8(..8) {
            0 | 1 => pieces[at] = "",
            2 => pieces.insert(at, other),
            3 => pieces.insert(at, STRAYS[rng.usize(..STRAYS.len())]),
            _ => {
                let is_alike = |it: &&&str| {
                    it.chars().next().map(char::is_alphabetic)
                        == pieces[at].chars().next().map(char::is_alphabetic)
                };
                pieces[at] =
                    pieces[at.saturating_sub(rng.usize(..40))..].iter().find(is_alike).unwrap_or(&other);
            }
        }
    }
    pieces.concat()
}

/// The range of each token.
pub(crate) fn token_ranges(text: &str) -> Vec<TextRange> {
    tokens(text, TextSize::new(0)).map(|token| token.range).collect()
}

impl Generator<'_> {
    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn ty(&mut self, depth: u32) -> Type {
        match self.rng.u8(..if depth == 0 { 5 } else { 15 }) {
            0 | 1 => Named("int"),
            2 => Named("string"),
            3 => Named("dyn"),
            4 => self.rng.choice(&self.scope).map_or(Named("bool"), |(_, ty)| ty.clone()),
            5 => Named("same"),
            6..=10 => applied(
                &self.ty(depth - 1),
                self.rng.choice(["list", "list", "ref", "ref", "maybe", "pack", "thing"]).unwrap(),
            ),
            11 => Pair(Box::new(self.ty(depth - 1)), Box::new(self.ty(depth - 1))),
            12 => arrow(&self.ty(depth - 1), &self.ty(depth - 1)),
            _ => {
                let labels: Vec<_> = LABELS.into_iter().filter(|_| self.rng.bool()).collect();
                Record(labels.into_iter().map(|label| (label, self.ty(depth - 1))).collect())
            }
        }
    }

    /// A type for a dynamic pattern. `prefix` gains the variables that it needs.
    fn written(&mut self, ty: &Type, prefix: &mut String) -> String {
        let mut variable = |this: &mut Self| {
            let name = this.name("'v");
            *prefix += &format!("{} {name}. ", if this.rng.u8(..6) == 0 { "forall" } else { "exists" });
            name
        };
        match ty {
            Named(name) => (*name).into(),
            Abstract(name) => name.clone(),
            Applied(inner, "thing") => {
                let (flags, types) = (variable(self), variable(self));
                format!("{{get : pre.{}; {flags}.{types}}} thing", self.written(inner, prefix))
            }
            Applied(inner, name) => format!("{} {name}", self.written(inner, prefix)),
            Pair(a, b) => format!("({} * {})", self.written(a, prefix), self.written(b, prefix)),
            Arrow(a, b) => format!("({} -> {})", self.written(a, prefix), self.written(b, prefix)),
            Record(fields) => {
                let rest = variable(self);
                let fields: String = fields
                    .iter()
                    .map(|(label, ty)| format!("{label} : pre.{}; ", self.written(ty, prefix)))
                    .collect();
                format!("{{{fields}{rest}}}")
            }
        }
    }

    fn with<T>(&mut self, bindings: &[(&String, &Type)], inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        self.scope.extend(bindings.iter().map(|(name, ty)| ((*name).clone(), (*ty).clone())));
        let result = inside(self);
        self.scope.truncate(outer);
        result
    }

    fn expr(&mut self, ty: &Type, depth: u32) -> String {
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

    /// Aims at one rule, with steps of which some keep to it and some do not.
    fn attack(&mut self) -> String {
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
    fn typecase(&mut self, ty: &Type, depth: u32) -> String {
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

    /// Uses all of a value, so that a part of the wrong type is noticed.
    fn consume(&mut self, value: &str, ty: &Type, depth: u32) -> String {
        let x = self.name("u");
        match ty {
            Named("int") => format!("print_int {value}"),
            Named("string") => format!("print_string {value}"),
            Named("bool") => format!("(if {value} then ())"),
            _ if depth == 0 => "()".into(),
            Named("same") => {
                format!("(let Same {x} = {value} in print_int ({x} 1); print_string ({x} \"s\"))")
            }
            Named(_) => {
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
                    for shape in
                        shapes.into_iter().filter(|_| self.rng.u8(..depth as u8 * 2) > 1).collect::<Vec<_>>()
                    {
                        let mut prefix = String::new();
                        let written = self.written(&shape, &mut prefix);
                        let used = self.consume(&x, &shape, depth - 1);
                        cases.push(format!(
                            "(match {value} with {prefix}dynamic ({x} : {written}) -> {used} | _ -> ()); "
                        ));
                    }
                }
                format!("({}())", cases.concat())
            }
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
}
