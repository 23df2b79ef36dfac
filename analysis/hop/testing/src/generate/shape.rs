//! The simple types that direct the generator.

use std::{collections::BTreeMap, fmt};

use fastrand::Rng;

use super::{labels, pick};

pub(super) type Fields = BTreeMap<&'static str, Shape>;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Shape {
    Int,
    String,
    Float,
    Bool,
    Variable(u32),
    List(Box<Shape>),
    Function(Box<Shape>, Box<Shape>),
    /// A function of named parameters.
    Named(Fields, Box<Shape>),
    Record(Fields),
    Extension(Fields),
    /// Each label has the shape of its case: a function of the payloads whose result is [`Shape::Outcome`].
    Variant(Fields),
    Outcome,
}

impl Shape {
    pub(super) fn random(rng: &mut Rng, depth: u32, variables: &[u32]) -> Self {
        let part = |rng: &mut Rng| Self::random(rng, depth - 1, variables);
        // The first eight have no parts.
        let choices = if depth == 0 { 8 } else { 22 };
        match rng.u8(..choices) {
            0..4 if !variables.is_empty() => Self::Variable(pick(rng, variables)),
            0 | 1 | 4 | 7 => Self::Int,
            2 | 5 => Self::String,
            3 if rng.bool() => Self::Float,
            3 | 6 => Self::Bool,
            8 | 9 => Self::List(part(rng).into()),
            10..13 => Self::function(part(rng), part(rng)),
            13 | 14 => Self::Named(Self::random_fields(rng, depth - 1, variables), part(rng).into()),
            15..18 => Self::Record(Self::random_fields(rng, depth - 1, variables)),
            18 => Self::Extension(Self::random_fields(rng, depth - 1, variables)),
            _ => Self::Variant(Self::random_cases(rng, depth - 1, variables)),
        }
    }

    pub(super) fn random_fields(rng: &mut Rng, depth: u32, variables: &[u32]) -> Fields {
        let least = usize::from(rng.u8(..8) != 0);
        labels(rng, least, 3).into_iter().map(|label| (label, Self::random(rng, depth, variables))).collect()
    }

    pub(super) fn random_cases(rng: &mut Rng, depth: u32, variables: &[u32]) -> Fields {
        let labels = labels(rng, 1, 3);
        let case = |label| {
            let case = (0..pick(rng, &[0, 0, 1, 1, 2])).fold(Self::Outcome, |rest, _| match rng.u8(..4) {
                0 => Self::Named(Self::random_fields(rng, 0, variables), rest.into()),
                _ => Self::function(Self::random(rng, depth, variables), rest),
            });
            (label, case)
        };
        labels.into_iter().map(case).collect()
    }

    pub(super) fn function(parameter: Self, result: Self) -> Self {
        Self::Function(parameter.into(), result.into())
    }

    /// The cases of a shape that is a variant.
    pub(super) fn cases(&self) -> Option<Fields> {
        Some(match self {
            Self::Bool => [("false", Self::Outcome), ("true", Self::Outcome)].into(),
            Self::List(element) => {
                let cons = Self::function((**element).clone(), Self::function(self.clone(), Self::Outcome));
                [("cons", cons), ("nil", Self::Outcome)].into()
            }
            Self::Variant(cases) => cases.clone(),
            _ => return None,
        })
    }

    /// The shape of a case that gives `outcome`, and the number of its payloads.
    pub(super) fn giving(&self, outcome: &Self) -> (Self, usize) {
        let mut case = self.clone();
        let (mut last, mut payloads) = (&mut case, 0);
        while let Self::Function(_, rest) | Self::Named(_, rest) = last {
            (last, payloads) = (rest, payloads + 1);
        }
        *last = outcome.clone();
        (case, payloads)
    }

    pub(super) fn substitute(&self, chosen: &BTreeMap<u32, Self>) -> Self {
        let part = |shape: &Self| Box::new(shape.substitute(chosen));
        let all = |fields: &Fields| fields.iter().map(|(&l, shape)| (l, shape.substitute(chosen))).collect();
        match self {
            Self::Variable(variable) => chosen.get(variable).unwrap_or(self).clone(),
            Self::List(element) => Self::List(part(element)),
            Self::Function(parameter, result) => Self::Function(part(parameter), part(result)),
            Self::Named(fields, result) => Self::Named(all(fields), part(result)),
            Self::Record(fields) => Self::Record(all(fields)),
            Self::Extension(fields) => Self::Extension(all(fields)),
            Self::Variant(cases) => Self::Variant(all(cases)),
            _ => self.clone(),
        }
    }

    /// Whether a term of this shape will do for `wanted`.
    pub(super) fn fits(&self, wanted: &Self) -> bool {
        let includes = |more: &Fields, fewer: &Fields| fewer.iter().all(|(l, s)| more.get(l) == Some(s));
        match (self, wanted) {
            (Self::Record(given), Self::Record(wanted)) => includes(given, wanted),
            (Self::Variant(given), Self::Variant(wanted)) => includes(wanted, given),
            _ => self == wanted,
        }
    }
}

/// As a signature writes it.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |fields: &Fields| {
            Vec::from_iter(fields.iter().map(|(l, shape)| format!("{l}: {shape}"))).join(", ")
        };
        match self {
            Self::Int => write!(f, "Int"),
            Self::String => write!(f, "String"),
            Self::Float => write!(f, "Float"),
            Self::Bool => write!(f, "([false] | [true])"),
            Self::Variable(number) => write!(f, "t{number}"),
            Self::List(element) => write!(f, "(List {element})"),
            Self::Function(parameter, result) => write!(f, "({parameter} -> {result})"),
            Self::Named(fields, result) => write!(f, "(({}) -> {result})", listed(fields)),
            Self::Record(fields) => write!(f, "{{{}}}", listed(fields)),
            Self::Extension(fields) => write!(f, "{{+ {}}}", listed(fields)),
            Self::Variant(cases) => {
                let variant = |(label, mut case): (&&str, &Self)| {
                    let mut text = format!("[{label}");
                    loop {
                        let payload;
                        (payload, case) = match case {
                            Self::Function(parameter, rest) => (format!(" {parameter}"), rest),
                            Self::Named(fields, rest) => (format!(" ({})", listed(fields)), rest),
                            _ => return text + "]",
                        };
                        text += &payload;
                    }
                };
                write!(f, "({})", Vec::from_iter(cases.iter().map(variant)).join(" | "))
            }
            Self::Outcome => write!(f, "Any"),
        }
    }
}
