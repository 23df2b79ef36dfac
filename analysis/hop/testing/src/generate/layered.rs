//! Programs of little else than overlays, conditions and signatures, on two labels.
//!
//! The rules for optional fields and for the left of `<<` matter only where several of these meet, which programs
//! of every construct are too thin for. Many lines are wrong, and a checker has to find just those.

use fastrand::Rng;

use super::{code::Code, pick};

const DEFINITIONS: usize = 10;
const USES_OF_EACH: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Record,
    Extension,
    /// What fields are bound in: a variant, or a function of names.
    Taker,
    Constant,
}

#[derive(Clone)]
struct Definition {
    name: String,
    parameter: Option<Sort>,
    result: Sort,
}

pub(super) fn items(rng: &mut Rng) -> Vec<String> {
    use Sort::*;
    let (mut writer, mut items) = (Writer { rng, names: Vec::new() }, Vec::new());
    for index in 0..DEFINITIONS {
        let parameter = pick(writer.rng, &[None, None, None, Some(Record), Some(Extension), Some(Taker)]);
        let result = match parameter {
            None => pick(writer.rng, &[Record, Extension, Extension]),
            Some(Taker) => pick(writer.rng, &[Taker, Constant]),
            Some(sort) => pick(writer.rng, &[Record, sort, sort, Constant]),
        };
        let definition = Definition { name: format!("d{index}"), parameter, result };
        let is_signed = index > 2 && writer.rng.bool();
        if is_signed {
            items.push(format!("{} :: {}", definition.name, writer.signature(&definition)));
        }
        items.push(writer.equation(&definition));
        items.extend((0..USES_OF_EACH).map(|_| writer.use_of(&definition).text));
        // Most signatures are wrong, and would spoil the definitions that follow.
        if !is_signed {
            writer.names.push(definition);
        }
    }
    items
}

struct Writer<'a> {
    rng: &'a mut Rng,
    names: Vec<Definition>,
}

impl Writer<'_> {
    fn equation(&mut self, Definition { name, parameter, result }: &Definition) -> String {
        let depth = self.rng.u32(..=2);
        match *parameter {
            None => format!("{name} = {}", self.term(*result, depth)),
            Some(sort) => format!("{name} x = {}", self.convert(Code::atom("x"), sort, *result)),
        }
    }

    /// A term that tells an integer from a string, with the definition at its heart.
    fn use_of(&mut self, definition: &Definition) -> Code {
        let call = self.call(definition, 1);
        let constant = self.convert(call, definition.result, Sort::Constant);
        let (operator, other) = pick(self.rng, &[("+", "1"), ("+", "1"), ("++", r#""s""#)]);
        constant.binary(operator, &Code::atom(other))
    }

    fn call(&mut self, definition: &Definition, depth: u32) -> Code {
        let name = Code::atom(&definition.name);
        definition.parameter.map_or(name.clone(), |sort| name.apply(&self.term(sort, depth)))
    }

    /// Builds on `code` until it has the sort `to`, which is a record, a constant or the sort that it has.
    fn convert(&mut self, code: Code, from: Sort, to: Sort) -> Code {
        use Sort::*;
        let depth = self.rng.u32(..=1);
        let (code, sort) = match (from, self.rng.u8(..4)) {
            (Constant, _) => return code,
            (Record | Extension, 0) => (code.binary("<<", &self.term(Extension, depth)), from),
            (Record, 1 | 2) if to == Constant => (code.select(self.label()), Constant),
            (Record, _) if to == Constant => (code.apply(&self.term(Taker, depth)), Constant),
            (Record, _) => (code.binary("<<", &self.term(Extension, depth)), Record),
            (Extension, choice) if choice == 1 || to == Extension => {
                (self.term(Extension, depth).binary("<<", &code), Extension)
            }
            (Extension, 2) if to == Constant => (code.apply(&self.term(Taker, depth)), Taker),
            (Extension, _) => (self.term(Record, depth).binary("<<", &code), Record),
            (Taker, 0) if to == Constant => (code.step("!"), Constant),
            (Taker, 1) if to == Constant => (self.term(Record, depth).apply(&code), Constant),
            (Taker, 2) => (code.step(&format!("({} = {})", self.label(), self.constant())), Taker),
            (Taker, _) => (self.term(Extension, depth).apply(&code), Taker),
        };
        if sort == to { code } else { self.convert(code, sort, to) }
    }

    fn term(&mut self, sort: Sort, depth: u32) -> Code {
        let suited = self
            .names
            .iter()
            .filter(|known| known.result == sort && (depth > 0 || known.parameter.is_none()));
        let known = self.rng.choice(Vec::from_iter(suited)).cloned();
        match self.rng.u8(..30) {
            0 => Code::atom(pick(self.rng, &["1", "1", "{a = 1}", "{+ a = 1}", "[a]", r"(\k -> k)", "(?)"])),
            1..12 if let Some(known) = known => self.call(&known, depth.saturating_sub(1)),
            1..20 if depth > 0 => {
                let condition = pick(self.rng, &["0 < 1", "1 < 0"]);
                let (then, otherwise) = (self.term(sort, depth - 1), self.term(sort, depth - 1));
                Code::open(format!("if {condition} then {then} else {otherwise}"))
            }
            20..26 if depth > 0 => {
                let inner = self.term(sort, depth - 1);
                self.convert(inner, sort, sort)
            }
            _ => self.literal(sort),
        }
    }

    fn literal(&mut self, sort: Sort) -> Code {
        let mut fields = || self.members(|this, label| format!("{label} = {}", this.constant()));
        Code::atom(match sort {
            Sort::Record => format!("{{{}}}", fields()),
            Sort::Extension => format!("{{+ {}}}", fields()),
            Sort::Taker => {
                pick(self.rng, &["[a]", "[a]", "[b]", r"(\(a) -> a)", r"(\(a b) -> a + b)"]).into()
            }
            Sort::Constant => self.constant().into(),
        })
    }

    fn signature(&mut self, definition: &Definition) -> String {
        let result = self.written(definition.result);
        let Some(sort) = definition.parameter else { return result };
        let parameter = self.written(sort);
        match (sort, self.rng.u8(..4)) {
            (Sort::Record | Sort::Extension, 0) if definition.result == sort => {
                format!("t -> t << {} where t <: {parameter}", self.written(Sort::Extension))
            }
            (Sort::Record | Sort::Extension, 1) if self.rng.bool() => format!("Any -> {result}"),
            (Sort::Extension, 2) => {
                format!("({} >> {}) -> {result}", self.written(Sort::Record), self.written(Sort::Record))
            }
            (Sort::Taker, 0..3) => format!("(({}) => {parameter}) -> {result}", self.optional_fields()),
            _ => format!("{parameter} -> {result}"),
        }
    }

    fn written(&mut self, sort: Sort) -> String {
        let mut fields = || self.members(|this, label| format!("{label}: {}", this.written(Sort::Constant)));
        match sort {
            Sort::Record => format!("{{{}}}", fields()),
            Sort::Taker => format!("(({}) -> {})", fields(), self.written(Sort::Constant)),
            Sort::Extension => format!("{{+ {}}}", self.optional_fields()),
            Sort::Constant => pick(self.rng, &["Int", "Int", "Int", "Int", "Int", "String"]).into(),
        }
    }

    fn optional_fields(&mut self) -> String {
        self.members(|this, label| {
            format!("{label}{}: {}", pick(this.rng, &["", "?"]), this.written(Sort::Constant))
        })
    }

    fn members(&mut self, mut member: impl FnMut(&mut Self, &str) -> String) -> String {
        let labels: &[&str] = pick(self.rng, &[&[][..], &[], &["a"], &["a"], &["a"], &["b"], &["a", "b"]]);
        Vec::from_iter(labels.iter().map(|label| member(self, label))).join(", ")
    }

    fn label(&mut self) -> &'static str {
        pick(self.rng, &["a", "a", "a", "b"])
    }

    fn constant(&mut self) -> &'static str {
        pick(self.rng, &["1", "1", "1", r#""s""#])
    }
}
