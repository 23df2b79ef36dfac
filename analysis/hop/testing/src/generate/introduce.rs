//! The ways to build a value of each shape.

use super::{
    Generator, LABELS,
    code::{Code, equation},
    pick,
    scope::{Entry, Level},
    shape::{Fields, Shape},
};

impl Generator<'_> {
    pub(super) fn introduce(&mut self, shape: &Shape, depth: u32) -> Code {
        let is_plain = depth == 0 || self.rng.bool();
        let depth = depth.saturating_sub(1);
        match shape {
            Shape::Int if is_plain && self.one_in(60) => Code::atom(i64::MAX.to_string()),
            Shape::Int if is_plain => Code::atom(self.rng.u8(..10).to_string()),
            Shape::Int if self.one_in(8) => self.term(shape, depth).negate(),
            Shape::Int => self.operation(&["+", "+", "+", "-", "-", "*", "*", "/", "%"], shape, depth),
            Shape::String if is_plain => {
                Code::atom(pick(self.rng, &[r#""s""#, r#""""#, r#""é\n""#, r#""t""#]))
            }
            Shape::String => self.operation(&["++"], shape, depth),
            Shape::Float => Code::atom(pick(self.rng, &["0.5", "2.0"])),
            Shape::Bool if !is_plain => match self.rng.u8(..4) {
                0 => self.operation(&["&&", "||"], shape, depth),
                1 => self.operation(&["==", "/="], &Shape::String, depth),
                _ => self.operation(&["==", "/=", "<", "<=", ">", ">="], &Shape::Int, depth),
            },
            Shape::List(element) if is_plain => {
                let elements = (0..self.rng.u8(..4)).map(|_| self.term(element, depth).text);
                Code::atom(format!("#[{}]", Vec::from_iter(elements).join(", ")))
            }
            Shape::Bool | Shape::List(_) | Shape::Variant(_) => self.variant(shape, depth),
            Shape::Function(parameter, result) if is_plain => self.lambda(parameter, result, depth),
            Shape::Function(parameter, result) => self.odd_function(parameter, result, depth),
            Shape::Named(fields, result) if is_plain => self.named_lambda(fields, result, depth),
            Shape::Named(fields, result) => self.odd_named_function(fields, result, depth),
            Shape::Record(fields) if is_plain => {
                let mut all =
                    if self.one_in(3) { Shape::random_fields(self.rng, 0, &[]) } else { Fields::new() };
                all.extend(fields.clone());
                self.braces("{", &all, depth)
            }
            Shape::Extension(fields) if is_plain => self.braces("{+ ", fields, depth),
            Shape::Record(fields) => self.overlay(Shape::Record, fields, depth),
            Shape::Extension(fields) => self.overlay(Shape::Extension, fields, depth),
            Shape::Variable(_) | Shape::Outcome => Code::atom("(?)"),
        }
    }

    fn operation(&mut self, operators: &[&str], operands: &Shape, depth: u32) -> Code {
        self.term(operands, depth).binary(pick(self.rng, operators), &self.term(operands, depth))
    }

    pub(super) fn label(&mut self, label: &'static str) -> &'static str {
        if self.slips() { pick(self.rng, &LABELS) } else { label }
    }

    /// The fields in a random order. A slip drops one.
    fn shuffled<'f>(&mut self, fields: &'f Fields) -> Vec<(&'static str, &'f Shape)> {
        let mut kept: Vec<_> =
            fields.iter().filter(|_| !self.slips()).map(|(&l, shape)| (l, shape)).collect();
        self.rng.shuffle(&mut kept);
        kept
    }

    fn braces(&mut self, opener: &str, fields: &Fields, depth: u32) -> Code {
        let opener = if self.slips() { pick(self.rng, &["{", "{+ "]) } else { opener };
        let fields = self.shuffled(fields);
        let field = |(label, shape)| equation(label, &self.term(shape, depth), self.rng.usize(..3));
        Code::braces(opener, &Vec::from_iter(fields.into_iter().map(field)))
    }

    /// A bind for each field.
    pub(super) fn binds(&mut self, fields: &Fields, depth: u32) -> Vec<String> {
        let fields = self.shuffled(fields);
        let bind = |(label, shape)| format!("({} = {})", self.label(label), self.term(shape, depth));
        fields.into_iter().map(bind).collect()
    }

    /// The steps of a call that supplies `fields`.
    pub(super) fn named_call(&mut self, fields: &Fields, depth: u32) -> String {
        let mut steps = self.binds(fields, depth);
        if self.one_in(8) {
            // Either the name is not asked for, or it has been bound already.
            steps.push(format!("({} = [extra])", pick(self.rng, &LABELS)));
        }
        steps.push(if self.one_in(8) { "0" } else { "!" }.into());
        steps.join(" ")
    }

    fn variant(&mut self, shape: &Shape, depth: u32) -> Code {
        let cases = shape.cases().unwrap_or_default();
        let (&label, mut case) = pick(self.rng, &Vec::from_iter(&cases));
        let mut text = format!("[{}", self.label(label));
        loop {
            let payload;
            (payload, case) = match case {
                Shape::Function(payload, rest) => (self.term(payload, depth).as_argument(), rest),
                Shape::Named(fields, rest) => (self.named_call(fields, depth), rest),
                _ => return Code::atom(text + "]"),
            };
            if !self.slips() {
                text = format!("{text} {payload}");
            }
        }
    }

    /// A lambda for each of the first `count` parameters of `shape`.
    pub(super) fn lambdas(&mut self, shape: &Shape, count: usize, depth: u32) -> Code {
        let (level, parameter, result) = match shape {
            Shape::Function(parameter, result) if count > 0 => {
                let name = pick(self.rng, &["a", "b", "x", "y", "z", "f"]);
                (Level::of([Entry::new(name, parameter)]), name.to_owned(), result)
            }
            Shape::Named(fields, result) if count > 0 => {
                let is_open = fields.is_empty() || self.one_in(5);
                let name = self.one_in(5).then(|| self.fresh_name("level"));
                let level = Level { is_open, name, ..level_of(fields) };
                (level.clone(), level.parameter(), result)
            }
            _ => return self.term(shape, depth),
        };
        let body = self.within(level, |this| this.lambdas(result, count - 1, depth));
        Code::open(format!("\\{parameter} -> {body}"))
    }

    fn lambda(&mut self, parameter: &Shape, result: &Shape, depth: u32) -> Code {
        self.lambdas(&Shape::function(parameter.clone(), result.clone()), 1, depth)
    }

    fn named_lambda(&mut self, fields: &Fields, result: &Shape, depth: u32) -> Code {
        self.lambdas(&Shape::Named(fields.clone(), result.clone().into()), 1, depth)
    }

    /// A quote, a record of cases, or a composition.
    pub(super) fn odd_function(&mut self, parameter: &Shape, result: &Shape, depth: u32) -> Code {
        if let Shape::Record(fields) = parameter {
            let body =
                self.within(Level { is_open: true, ..level_of(fields) }, |this| this.term(result, depth));
            return Code::atom(format!("'({body})"));
        }
        if let Some(cases) = parameter.cases() {
            let cases = self.shuffled(&cases);
            let case = |(label, case): (&str, &Shape)| {
                let (case, payloads) = case.giving(result);
                let value = self.lambdas(&case, payloads, depth);
                equation(label, &value, if self.one_in(5) { 0 } else { payloads })
            };
            let cases: Vec<_> = cases.into_iter().map(case).collect();
            if self.one_in(4) {
                let (first, added) = cases.split_at(self.rng.usize(..=cases.len()));
                return Code::braces("{", first).binary("<<", &Code::braces("{+ ", added));
            }
            return Code::braces("{", &cases);
        }
        let between = Shape::random(self.rng, 1, &[]);
        let second = self.term(&Shape::function(between.clone(), result.clone()), depth);
        second.binary("<<", &self.term(&Shape::function(parameter.clone(), between), depth))
    }

    /// A variant, or a function of more names that has been given the others.
    fn odd_named_function(&mut self, fields: &Fields, result: &Shape, depth: u32) -> Code {
        if let Some((label, _)) = fields.iter().find(|(_, shape)| *shape == result) {
            return Code::atom(format!("[{label}]"));
        }
        let mut supplied = Shape::random_fields(self.rng, 0, &[]);
        supplied.retain(|label, _| !fields.contains_key(label));
        let all = supplied.clone().into_iter().chain(fields.clone()).collect();
        let function = self.term(&Shape::Named(all, result.clone().into()), depth);
        if self.rng.bool() {
            return self.term(&Shape::Extension(supplied), depth).apply(&function);
        }
        self.binds(&supplied, depth).iter().fold(function, |function, bind| function.step(bind))
    }

    /// `base << extension`, where the extension may replace fields by ones of another shape.
    fn overlay(&mut self, base: fn(Fields) -> Shape, fields: &Fields, depth: u32) -> Code {
        let (mut under, over): (Fields, Fields) = fields.clone().into_iter().partition(|_| self.rng.bool());
        let kept: Fields = under.clone().into_iter().filter(|_| self.rng.bool()).collect();
        for &label in over.keys() {
            if self.one_in(3) {
                under.insert(label, Shape::random(self.rng, 0, &[]));
            }
        }
        let mut extension = self.term(&Shape::Extension(over.clone()), depth);
        if self.one_in(4) {
            let larger = self.term(&Shape::Extension(kept.into_iter().chain(over).collect()), depth);
            let condition = self.term(&Shape::Bool, 0);
            extension = Code::open(format!("if {condition} then {larger} else {extension}"));
        }
        self.term(&base(under), depth).binary("<<", &extension)
    }
}

fn level_of(fields: &Fields) -> Level {
    Level::of(fields.iter().map(|(name, shape)| Entry::new(name, shape)))
}
