//! Programs of little else than overlays, conditions and signatures, on two labels.
//!
//! The rules for optional fields and for the left of `<<` matter only where several of these meet, which programs
//! of every construct are too thin for. Many lines are wrong, and a checker has to find just those.

use fastrand::Rng;

use super::{code::Code, pick};

const DEFINITIONS: usize = 10;
/// So many come first, for the others to build on.
const CONDITIONAL_EXTENSIONS: usize = 2;
const USES_OF_EACH: usize = 3;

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
    let mut writer = Writer::new(rng);
    let mut items = Vec::new();
    for index in 0..DEFINITIONS {
        let name = format!("d{index}");
        if index < CONDITIONAL_EXTENSIONS {
            items.push(format!("{name} = {}", writer.conditional(Sort::Extension, 0)));
            writer.names.push(Definition { name, parameter: None, result: Sort::Extension });
            continue;
        }
        let definition = Definition { name, parameter: writer.parameter, result: writer.result() };
        let is_signed = writer.has_signatures && index > CONDITIONAL_EXTENSIONS;
        if is_signed {
            items.push(format!("{} :: {}", definition.name, writer.signature(&definition)));
        }
        items.push(writer.equation(&definition));
        items.extend((0..USES_OF_EACH).map(|_| writer.use_of(&definition).text));
        // Many signatures are wrong, and would spoil the definitions that follow.
        if !is_signed && writer.rng.bool() {
            writer.names.push(definition);
        }
    }
    items
}

/// Each program varies in a few ways only, so that its independent choices often agree.
struct Writer<'a> {
    rng: &'a mut Rng,
    names: Vec<Definition>,
    /// That of every definition.
    parameter: Option<Sort>,
    has_signatures: bool,
    has_two_labels: bool,
    has_strings: bool,
    /// Terms of the wrong sort, such as the `1` of `1 << {+ a = 1}`.
    has_misfits: bool,
}

impl<'a> Writer<'a> {
    fn new(rng: &'a mut Rng) -> Self {
        use Sort::*;
        Self {
            names: Vec::new(),
            parameter: pick(rng, &[None, None, Some(Record), Some(Extension), Some(Taker), Some(Taker)]),
            has_signatures: rng.bool(),
            has_two_labels: rng.u8(..4) == 0,
            has_strings: rng.bool(),
            has_misfits: rng.u8(..5) == 0,
            rng,
        }
    }

    fn result(&mut self) -> Sort {
        match self.parameter {
            None => pick(self.rng, &[Sort::Record, Sort::Extension]),
            Some(Sort::Taker) => pick(self.rng, &[Sort::Taker, Sort::Constant, Sort::Constant]),
            Some(sort) => pick(self.rng, &[Sort::Record, sort, Sort::Constant]),
        }
    }

    fn equation(&mut self, Definition { name, parameter, result }: &Definition) -> String {
        let Some(sort) = *parameter else {
            let term = match self.rng.u8(..4) {
                0 => self.conditional(*result, 1),
                _ => self.overlay(*result, 0),
            };
            return format!("{name} = {term}");
        };
        let body = self.convert(Code::atom("x"), sort, *result);
        if self.rng.u8(..3) > 0 {
            return format!("{name} x = {body}");
        }
        // Recursion on a parameter makes the checker settle what is done with it.
        let next = self.convert(Code::atom("x"), sort, sort);
        format!("{name} x = if 0 < 1 then {body} else {name} {}", next.as_argument())
    }

    /// A term that tells an integer from a string, with the definition at its heart.
    fn use_of(&mut self, definition: &Definition) -> Code {
        let call = self.call(definition, 0);
        let constant = self.convert(call, definition.result, Sort::Constant);
        let (operator, other) = if self.is_string() { ("++", r#""s""#) } else { ("+", "1") };
        constant.binary(operator, &Code::atom(other))
    }

    fn call(&mut self, definition: &Definition, depth: u32) -> Code {
        let name = Code::atom(&definition.name);
        definition.parameter.map_or(name.clone(), |sort| name.apply(&self.term(sort, depth)))
    }

    /// Builds on `code` until it has the sort `to`, which is a record, a constant or the sort that it has.
    fn convert(&mut self, code: Code, from: Sort, to: Sort) -> Code {
        use Sort::*;
        let depth = u32::from(self.rng.u8(..4) == 0);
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
        match self.rng.u8(..10) {
            0 | 1 if self.has_misfits && sort != Sort::Taker => {
                Code::atom(pick(self.rng, &["1", "1", "{a = 1}", "{+ a = 1}", "[a]", r"(\k -> k)", "(?)"]))
            }
            0..5 if let Some(known) = known => self.call(&known, depth.saturating_sub(1)),
            5 if sort == Sort::Extension => self.conditional(sort, 0),
            0..7 if depth > 0 => self.conditional(sort, depth - 1),
            7..9 if depth > 0 => self.overlay(sort, depth - 1),
            _ => self.literal(sort),
        }
    }

    fn conditional(&mut self, sort: Sort, depth: u32) -> Code {
        let condition = pick(self.rng, &["0 < 1", "1 < 0"]);
        let [then, otherwise] =
            [(); 2].map(|()| if depth == 0 { self.literal(sort) } else { self.term(sort, depth - 1) });
        Code::open(format!("if {condition} then {then} else {otherwise}"))
    }

    fn overlay(&mut self, sort: Sort, depth: u32) -> Code {
        let inner = self.term(sort, depth);
        self.convert(inner, sort, sort)
    }

    fn literal(&mut self, sort: Sort) -> Code {
        let mut fields = || self.members(|this, label| format!("{label} = {}", this.constant()));
        Code::atom(match sort {
            Sort::Record => format!("{{{}}}", fields()),
            Sort::Extension => format!("{{+ {}}}", fields()),
            Sort::Taker => pick(self.rng, &["[@]", r"(\(@) -> @)"]).replace('@', self.label()),
            Sort::Constant => self.constant().into(),
        })
    }

    fn signature(&mut self, definition: &Definition) -> String {
        let mut result = self.written(definition.result);
        if matches!(definition.result, Sort::Record | Sort::Extension) && self.rng.u8(..3) == 0 {
            result = format!("{result} << {}", self.written(Sort::Extension));
        }
        let Some(sort) = definition.parameter else { return result };
        let parameter = self.written(sort);
        match (sort, self.rng.u8(..4)) {
            (Sort::Taker, 0..3) => format!("(({}) => {parameter}) -> {result}", self.optional_fields()),
            (_, 0) if definition.result == sort => {
                format!("t -> t << {} where t <: {parameter}", self.written(Sort::Extension))
            }
            (_, 1) if self.has_misfits => format!("Any -> {result}"),
            (Sort::Extension, 2 | 3) => {
                format!("({} >> {}) -> {result}", self.written(Sort::Record), self.written(Sort::Record))
            }
            _ => format!("{parameter} -> {result}"),
        }
    }

    fn written(&mut self, sort: Sort) -> String {
        let mut fields = || self.members(|this, label| format!("{label}: {}", this.written(Sort::Constant)));
        match sort {
            Sort::Record => format!("{{{}}}", fields()),
            Sort::Taker => format!("(({}) -> {})", fields(), self.written(Sort::Constant)),
            Sort::Extension => format!("{{+ {}}}", self.optional_fields()),
            Sort::Constant => if self.is_string() { "String" } else { "Int" }.into(),
        }
    }

    fn optional_fields(&mut self) -> String {
        self.members(|this, label| {
            format!("{label}{}: {}", pick(this.rng, &["", "?"]), this.written(Sort::Constant))
        })
    }

    fn members(&mut self, mut member: impl FnMut(&mut Self, &str) -> String) -> String {
        let labels = [("a", self.rng.u8(..5) < 3), ("b", self.has_two_labels && self.rng.bool())];
        let present = labels.into_iter().filter(|&(_, is_present)| is_present);
        Vec::from_iter(present.map(|(label, _)| member(self, label))).join(", ")
    }

    fn label(&mut self) -> &'static str {
        if self.has_two_labels && self.rng.bool() { "b" } else { "a" }
    }

    fn constant(&mut self) -> &'static str {
        if self.is_string() { r#""s""# } else { "1" }
    }

    fn is_string(&mut self) -> bool {
        self.has_strings && self.rng.u8(..3) == 0
    }
}
