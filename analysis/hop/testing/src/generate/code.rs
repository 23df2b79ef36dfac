//! The text of a term with how tightly it binds, so that it gets no more parentheses than it needs.

use std::fmt;

const STEPS: u8 = 9;
const ATOM: u8 = 10;
const COMPARISON: u8 = 3;

#[derive(Clone)]
pub(super) struct Code {
    pub(super) text: String,
    tightness: u8,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Code {
    pub(super) fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), tightness: ATOM }
    }

    /// A `\`, a `let` or an `if`.
    pub(super) fn open(text: String) -> Self {
        Self { text, tightness: 0 }
    }

    pub(super) fn braces(opener: &str, fields: &[String]) -> Self {
        Self::atom(format!("{opener}{}}}", fields.join(", ")))
    }

    fn at_least(&self, tightness: u8) -> String {
        if self.tightness < tightness { format!("({self})") } else { self.text.clone() }
    }

    /// The step that passes this term as the positional argument.
    pub(super) fn as_argument(&self) -> String {
        self.at_least(ATOM)
    }

    pub(super) fn step(&self, step: &str) -> Self {
        Self { text: format!("{} {step}", self.at_least(STEPS)), tightness: STEPS }
    }

    pub(super) fn apply(&self, argument: &Self) -> Self {
        self.step(&argument.as_argument())
    }

    pub(super) fn select(&self, label: &str) -> Self {
        let is_number = self.text.starts_with(|c: char| c.is_ascii_digit());
        Self::atom(format!("{}.{label}", self.at_least(ATOM + u8::from(is_number))))
    }

    pub(super) fn negate(&self) -> Self {
        Self { text: format!("-{}", self.at_least(STEPS)), tightness: STEPS - 1 }
    }

    pub(super) fn binary(&self, operator: &str, right: &Self) -> Self {
        let tightness = match operator {
            "||" => 1,
            "&&" => 2,
            "<<" => 4,
            "++" => 5,
            "+" | "-" => 6,
            "*" | "/" | "%" => 7,
            _ => COMPARISON,
        };
        let left = self.at_least(tightness + u8::from(tightness == COMPARISON));
        Self { text: format!("{left} {operator} {}", right.at_least(tightness + 1)), tightness }
    }
}

/// `name = \x -> \y -> e`, with up to `parameters` of the lambdas written before the `=`.
pub(super) fn equation(name: &str, value: &Code, parameters: usize) -> String {
    let (mut left, mut right) = (name.to_owned(), value.text.as_str());
    for _ in 0..parameters {
        let Some((parameter, body)) = right.strip_prefix('\\').and_then(|rest| rest.split_once(" -> "))
        else {
            break;
        };
        left = format!("{left} {parameter}");
        right = body;
    }
    format!("{left} = {right}")
}
