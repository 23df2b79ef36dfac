//! Terms that heed only scope. They find the odd uses that no simple type describes.

use fastrand::Rng;

use super::{
    Generator, LABELS,
    code::{Code, equation},
    pick,
    scope::{Entry, Level},
};

#[derive(Clone, Copy)]
enum Form {
    Lambda,
    Record,
    Extension,
    Variant,
    If,
    Let,
    ListOrQuote,
    Operation,
}

/// What is done with a term.
#[derive(Clone, Copy)]
enum Operation {
    Call,
    Bind,
    Select,
    Case,
    Pass,
    Extend,
    /// It goes over a record, or else on either side of any term.
    Overlay,
    Concatenate,
    Add,
    Append,
    Other,
}

/// Each with how often it should be chosen.
const FORMS: [(Form, usize); 8] = {
    use Form::*;
    [
        (Lambda, 3),
        (Record, 2),
        (Extension, 2),
        (Variant, 2),
        (If, 2),
        (Let, 2),
        (ListOrQuote, 1),
        (Operation, 6),
    ]
};
const OPERATIONS: [(Operation, usize); 11] = {
    use Operation::*;
    [
        (Call, 6),
        (Bind, 2),
        (Select, 2),
        (Case, 3),
        (Pass, 1),
        (Extend, 1),
        (Overlay, 1),
        (Concatenate, 1),
        (Add, 1),
        (Append, 1),
        (Other, 1),
    ]
};

fn weighted<T: Copy>(rng: &mut Rng, weights: &[(T, usize)], count: usize) -> Vec<T> {
    let choices = Vec::from_iter(weights.iter().flat_map(|&(choice, weight)| vec![choice; weight]));
    (0..count).map(|_| pick(rng, &choices)).collect()
}

/// What the terms of one program are made of. A few constructs, each used often, meet in ways that an even
/// mixture of all would hardly ever give.
pub(super) struct Taste {
    forms: Vec<Form>,
    operations: Vec<Operation>,
    labels: &'static [&'static str],
}

impl Taste {
    pub(super) fn random(rng: &mut Rng) -> Self {
        let count = pick(rng, &[3, 5, 8, 40]);
        let forms = weighted(rng, &FORMS, count);
        let operations = weighted(rng, &OPERATIONS, count);
        Self { forms, operations, labels: &LABELS[..pick(rng, &[1, 2, 2, 4])] }
    }
}

impl Generator<'_> {
    pub(super) fn wild_items(&mut self) -> Vec<String> {
        let names: Vec<_> = (0..self.rng.u8(1..=4)).map(|_| self.fresh_name("d")).collect();
        let mut items = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let seen = if self.one_in(3) { &names[..] } else { &names[..index] };
            self.scope.definitions = seen.iter().map(|name| Entry::untyped(name)).collect();
            let (parameters, depth) = (self.rng.usize(..3), self.rng.u32(1..=3));
            items.push(equation(name, &self.wild_lambdas(parameters, depth), parameters));
        }
        self.scope.definitions = names.iter().map(|name| Entry::untyped(name)).collect();
        items.extend((0..self.rng.u8(1..=3)).map(|_| self.wild_use().text));
        items
    }

    /// One or two operations on a definition.
    pub(super) fn wild_use(&mut self) -> Code {
        let definition = self.wild_name().unwrap_or_else(|| self.wild(1));
        (0..pick(self.rng, &[1, 1, 2])).fold(definition, |code, _| self.wild_operation(&code, 2))
    }

    pub(super) fn wild(&mut self, depth: u32) -> Code {
        if depth == 0 || self.one_in(6) {
            return self.wild_name().filter(|_| !self.one_in(3)).unwrap_or_else(|| self.wild_constant());
        }
        let depth = depth - 1;
        match pick(self.rng, &self.taste.forms) {
            Form::Lambda => self.wild_lambdas(1, depth),
            Form::Record => self.wild_braces("{", depth),
            Form::Extension => self.wild_braces("{+ ", depth),
            Form::Variant => {
                let label = pick(self.rng, self.taste.labels);
                let payloads = (0..self.rng.u8(..3)).map(|_| format!(" {}", self.wild_call(depth)));
                Code::atom(format!("[{label}{}]", String::from_iter(payloads)))
            }
            Form::If => {
                let condition = self.wild_name().filter(|_| self.one_in(3));
                let condition =
                    condition.map_or(pick(self.rng, &["0 < 1", "1 < 0"]).into(), |code| code.text);
                Code::open(format!("if {condition} then {} else {}", self.wild(depth), self.wild(depth)))
            }
            Form::Let => self.wild_let(depth),
            Form::ListOrQuote if self.rng.bool() => {
                Code::atom(format!("#[{}, {}]", self.wild(depth), self.wild(depth)))
            }
            Form::ListOrQuote => {
                let level = Level { is_open: true, ..self.wild_level() };
                Code::atom(format!("'({})", self.within(level, |this| this.wild(depth))))
            }
            Form::Operation => {
                let subject =
                    self.wild_name().filter(|_| self.rng.bool()).unwrap_or_else(|| self.wild(depth));
                self.wild_operation(&subject, depth)
            }
        }
    }

    /// Mostly one of the nearest.
    fn wild_name(&mut self) -> Option<Code> {
        let mut visible = self.scope.visible(self.rng);
        if !self.scope.levels.is_empty() && self.rng.bool() {
            visible.truncate(2);
        }
        self.rng.choice(visible).map(|(spelling, _)| Code::atom(spelling))
    }

    fn wild_constant(&mut self) -> Code {
        let common = ["1", "1", "2", r#""s""#, r#""s""#, "[a]", "[b]", "[true]", "{a = 1}", r#"{+ a = "s"}"#];
        let rare = ["0.5", "(?)", "{}", "{+ }", "#[]", "[false]"];
        Code::atom(if self.one_in(8) { pick(self.rng, &rare) } else { pick(self.rng, &common) })
    }

    fn wild_operation(&mut self, subject: &Code, depth: u32) -> Code {
        let depth = self.rng.u32(..=depth);
        match pick(self.rng, &self.taste.operations) {
            Operation::Call => subject.step(&self.wild_call(depth)),
            Operation::Bind => subject.step(&self.wild_bind(depth)),
            Operation::Select => subject.select(pick(self.rng, self.taste.labels)),
            Operation::Case => self.wild_braces("{", depth).apply(subject),
            Operation::Pass => self.wild(depth).apply(subject),
            Operation::Extend => subject.binary("<<", &self.wild_braces("{+ ", depth)),
            Operation::Overlay if self.rng.bool() => self.wild_braces("{", depth).binary("<<", subject),
            Operation::Overlay | Operation::Concatenate if self.rng.bool() => {
                self.wild(depth).binary("<<", subject)
            }
            Operation::Overlay | Operation::Concatenate => subject.binary("<<", &self.wild(depth)),
            Operation::Add => subject.binary("+", &Code::atom("1")),
            Operation::Append => subject.binary("++", &Code::atom(r#""s""#)),
            Operation::Other => {
                subject.binary(pick(self.rng, &["==", "<", "&&", "||", "*", "/"]), &self.wild(0))
            }
        }
    }

    fn wild_bind(&mut self, depth: u32) -> String {
        format!("({} = {})", pick(self.rng, self.taste.labels), self.wild(depth))
    }

    /// Steps that end in an application or a close.
    fn wild_call(&mut self, depth: u32) -> String {
        match self.rng.u8(..10) {
            0 => "!".into(),
            1 => format!("{} !", self.wild_bind(depth)),
            2 => format!("{} {}", self.wild_bind(depth), self.wild_call(depth)),
            _ => self.wild(depth).as_argument(),
        }
    }

    fn wild_labels(&mut self) -> Vec<&'static str> {
        let count = self.rng.usize(1..=self.taste.labels.len().min(3));
        self.rng.choose_multiple(self.taste.labels.iter().copied(), count)
    }

    fn wild_level(&mut self) -> Level {
        Level::of(self.wild_labels().into_iter().map(Entry::untyped))
    }

    fn wild_lambdas(&mut self, count: usize, depth: u32) -> Code {
        if count == 0 {
            return self.wild(depth);
        }
        let (level, parameter) = if self.one_in(4) {
            let name = self.one_in(8).then(|| self.fresh_name("level"));
            let level = Level { is_open: self.one_in(6), name, ..self.wild_level() };
            (level.clone(), level.parameter())
        } else {
            let name = pick(self.rng, &["x", "y", "z", "f"]);
            (Level::of([Entry::untyped(name)]), name.into())
        };
        let body = self.within(level, |this| this.wild_lambdas(count - 1, depth));
        Code::open(format!("\\{parameter} -> {body}"))
    }

    fn wild_equations(&mut self, names: &[&str], depth: u32) -> Vec<String> {
        let define = |name: &&str| {
            let parameters = pick(self.rng, &[0, 0, 0, 1, 1, 2]);
            equation(name, &self.wild_lambdas(parameters, depth), if self.one_in(4) { 0 } else { parameters })
        };
        names.iter().map(define).collect()
    }

    fn wild_braces(&mut self, opener: &str, depth: u32) -> Code {
        let labels = match self.rng.u8(..12) {
            0 => vec!["true", "false"],
            1 => vec!["nil", "cons"],
            _ => self.wild_labels(),
        };
        Code::braces(opener, &self.wild_equations(&labels, depth))
    }

    fn wild_let(&mut self, depth: u32) -> Code {
        let names = [self.fresh_name("v"), self.fresh_name("v")];
        let names: Vec<_> = names[..self.rng.usize(1..=2)].iter().map(String::as_str).collect();
        let level = Level::of(names.iter().copied().map(Entry::untyped));
        let inside = if self.one_in(3) { level.clone() } else { Level::default() };
        let equations = self.within(inside, |this| this.wild_equations(&names, depth));
        let body = self.within(level, |this| this.wild(depth + 1));
        Code::open(format!("let {} in {body}", equations.join(", ")))
    }
}
