//! The functions that the prelude declares and does not define.

use std::{cmp::Ordering, sync::Arc};

use hop_base::with_stack;

use crate::{
    failure::{Halt, Problem, Result},
    machine::Machine,
    output::print,
    value::{Label, Value},
};

/// The one built-in that is not in [`BUILTINS`], since it leaves an argument unevaluated.
pub(crate) const SEQ: &str = "seq";

/// A function that needs all of its arguments evaluated.
pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) arity: usize,
    run: fn(&mut Call) -> Result<Value>,
}

const fn builtin(name: &'static str, arity: usize, run: fn(&mut Call) -> Result<Value>) -> Builtin {
    Builtin { name, arity, run }
}

pub(crate) static BUILTINS: &[Builtin] = &[
    builtin("error", 1, |call| Err(Problem::Raised.because(&*call.text(0)?))),
    builtin("show", 1, show),
    builtin("compare", 2, compare),
    builtin("stringLength", 1, |call| call.character_count(0).map(|count| Value::small(count as i64))),
    builtin("substring", 3, substring),
    builtin("chars", 1, |call| call.split(0, |text| text.split_inclusive(|_| true).collect())),
    builtin("words", 1, |call| call.split(0, |text| text.split_whitespace().collect())),
    builtin("lines", 1, |call| call.split(0, |text| text.lines().collect())),
    builtin("splitOn", 2, split_on),
    builtin("strip", 1, |call| call.rewrite(|text| text.trim().into())),
    builtin("toUpper", 1, |call| call.rewrite(str::to_uppercase)),
    builtin("toLower", 1, |call| call.rewrite(str::to_lowercase)),
    builtin("indexOf", 2, index_of),
    builtin("ord", 1, ord),
    builtin("chr", 1, chr),
    builtin("readInt", 1, read_int),
    builtin("readFloat", 1, read_float),
    builtin("fromIntegral", 1, |call| call.int(0).map(|int| call.machine.heap.float(int as f64))),
    builtin("floor", 1, |call| call.round(f64::floor)),
    builtin("ceiling", 1, |call| call.round(f64::ceil)),
    builtin("round", 1, |call| call.round(f64::round_ties_even)),
    builtin("truncate", 1, |call| call.round(f64::trunc)),
    builtin("addFloat", 2, |call| call.calculate(|[a, b]| a + b)),
    builtin("subFloat", 2, |call| call.calculate(|[a, b]| a - b)),
    builtin("mulFloat", 2, |call| call.calculate(|[a, b]| a * b)),
    builtin("divFloat", 2, divide),
    builtin("powFloat", 2, |call| call.calculate(|[a, b]| a.powf(b))),
    builtin("atan2", 2, |call| call.calculate(|[y, x]| y.atan2(x))),
    builtin("sqrt", 1, |call| call.calculate(|[x]| x.sqrt())),
    builtin("exp", 1, |call| call.calculate(|[x]| x.exp())),
    builtin("log", 1, |call| call.calculate(|[x]| x.ln())),
    builtin("sin", 1, |call| call.calculate(|[x]| x.sin())),
    builtin("cos", 1, |call| call.calculate(|[x]| x.cos())),
    builtin("tan", 1, |call| call.calculate(|[x]| x.tan())),
];

/// How many arguments a built-in takes, if it evaluates them all.
pub fn builtin_arity(name: &str) -> Option<usize> {
    BUILTINS.iter().find(|builtin| builtin.name == name).map(|builtin| builtin.arity)
}

impl Builtin {
    pub(crate) fn call(&self, machine: &mut Machine) -> Result<Value> {
        (self.run)(&mut Call { name: self.name, machine })
    }
}

struct Call<'a, 'm> {
    name: &'static str,
    machine: &'a mut Machine<'m>,
}

impl Call<'_, '_> {
    fn misfit(&self, index: usize, wanted: &str) -> Box<Halt> {
        let given = self.machine.describe(self.machine.argument(index));
        Problem::Stuck.because(format!("`{}` takes {wanted}, but it was given {given}", self.name))
    }

    fn int(&self, index: usize) -> Result<i64> {
        self.machine.heap.as_int(self.machine.argument(index)).ok_or_else(|| self.misfit(index, "an integer"))
    }

    fn float(&self, index: usize) -> Result<f64> {
        self.machine.heap.as_float(self.machine.argument(index)).ok_or_else(|| self.misfit(index, "a float"))
    }

    fn text(&mut self, index: usize) -> Result<Arc<str>> {
        let string = self.machine.argument(index);
        if !self.machine.heap.kind(string).is_string() {
            return Err(self.misfit(index, "a string"));
        }
        self.machine.text(string)
    }

    fn character_count(&mut self, index: usize) -> Result<usize> {
        self.text(index)?;
        Ok(self.machine.heap.character_count(self.machine.argument(index)))
    }

    fn maybe(&mut self, value: Option<Value>) -> Value {
        value.map_or(Value::tag(Label::NONE), |value| self.machine.heap.variant(Label::SOME, &[value]))
    }

    fn rewrite(&mut self, change: fn(&str) -> String) -> Result<Value> {
        let changed = change(&self.text(0)?);
        Ok(self.machine.heap.string(changed))
    }

    fn split(&mut self, index: usize, pieces: impl Fn(&str) -> Vec<&str>) -> Result<Value> {
        let text = self.text(index)?;
        let heap = &mut self.machine.heap;
        Ok(pieces(&text).into_iter().rfold(Value::tag(Label::NIL), |rest, piece| {
            let piece = heap.string(piece);
            heap.variant(Label::CONS, &[piece, rest])
        }))
    }

    fn round(&mut self, round: fn(f64) -> f64) -> Result<Value> {
        let float = self.float(0)?;
        let overflow = |_| {
            Problem::Overflow
                .because(format!("integer overflow: `{} {float:?}` does not fit in 64 bits", self.name))
        };
        let int = i64::try_from(round(float) as i128).map_err(overflow)?;
        Ok(self.machine.heap.int(int))
    }

    /// Floats stay finite, so that each can be printed as a literal and exported.
    fn calculate<const N: usize>(&mut self, function: fn([f64; N]) -> f64) -> Result<Value> {
        let mut arguments = [0.0; N];
        for (index, argument) in arguments.iter_mut().enumerate() {
            *argument = self.float(index)?;
        }
        let result = function(arguments);
        if !result.is_finite() {
            let arguments = arguments.map(|argument| format!("{argument:?}")).join(" and ");
            return Err(Problem::InvalidArgument
                .because(format!("`{}` has no finite result for {arguments}", self.name)));
        }
        Ok(self.machine.heap.float(result))
    }

    fn sort_key(&mut self, index: usize) -> Result<SortKey> {
        let (heap, value) = (&self.machine.heap, self.machine.argument(index));
        Ok(match (heap.as_int(value), heap.as_float(value)) {
            (Some(int), _) => SortKey::Number(int as f64, int.into()),
            (_, Some(float)) => SortKey::Number(float, float as i128),
            _ if heap.kind(value).is_string() => SortKey::Text(self.text(index)?),
            _ => return Err(self.misfit(index, "a number or a string")),
        })
    }
}

#[derive(PartialEq, PartialOrd)]
enum SortKey {
    /// The whole part tells apart integers that round to one float.
    Number(f64, i128),
    Text(Arc<str>),
}

fn compare(call: &mut Call) -> Result<Value> {
    Ok(Value::tag(match call.sort_key(0)?.partial_cmp(&call.sort_key(1)?) {
        Some(Ordering::Less) => Label::LESS,
        Some(Ordering::Greater) => Label::GREATER,
        _ => Label::EQUAL,
    }))
}

fn show(call: &mut Call) -> Result<Value> {
    let (value, mut text) = (call.machine.argument(0), String::new());
    // Printing evaluates, to any length, so it is never done ahead of need.
    if value.is_object() {
        call.machine.spend_bytes(usize::MAX)?;
    }
    // What is shown may itself call `show`, to any depth.
    with_stack(|| print(call.machine, value, &mut text, None))?;
    Ok(call.machine.heap.string(text))
}

fn substring(call: &mut Call) -> Result<Value> {
    let (start, end, count, text) = (call.int(0)?, call.int(1)?, call.character_count(2)?, call.text(2)?);
    let (string, heap) = (call.machine.argument(2), &mut call.machine.heap);
    let [start, end] =
        [start, end.max(start)].map(|index| heap.byte_offset(string, index.clamp(0, count as i64) as usize));
    Ok(heap.string(&text[start..end]))
}

fn split_on(call: &mut Call) -> Result<Value> {
    let separator = call.text(0)?;
    if separator.is_empty() {
        return Err(Problem::InvalidArgument.because("the string to look for is empty"));
    }
    call.split(1, |text| text.split(&*separator).collect())
}

fn index_of(call: &mut Call) -> Result<Value> {
    let (part, text) = (call.text(0)?, call.text(1)?);
    Ok(call.maybe(text.find(&*part).map(|offset| Value::small(text[..offset].chars().count() as i64))))
}

fn ord(call: &mut Call) -> Result<Value> {
    let count = call.character_count(0)?;
    let character: char = call.text(0)?.parse().map_err(|_| {
        Problem::InvalidArgument.because(format!("`ord` takes one character, but it was given {count}"))
    })?;
    Ok(Value::small(u32::from(character).into()))
}

fn chr(call: &mut Call) -> Result<Value> {
    let code = call.int(0)?;
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    let character = character
        .ok_or_else(|| Problem::InvalidArgument.because(format!("no character has the code point {code}")))?;
    Ok(call.machine.heap.string(character.to_string()))
}

fn read_int(call: &mut Call) -> Result<Value> {
    let int = call.text(0)?.trim().parse().ok().map(|int| call.machine.heap.int(int));
    Ok(call.maybe(int))
}

fn read_float(call: &mut Call) -> Result<Value> {
    let float = call.text(0)?.trim().parse().ok().filter(|float: &f64| float.is_finite());
    let float = float.map(|float| call.machine.heap.float(float));
    Ok(call.maybe(float))
}

fn divide(call: &mut Call) -> Result<Value> {
    let (dividend, divisor) = (call.float(0)?, call.float(1)?);
    if divisor == 0.0 {
        return Err(
            Problem::DivisionByZero.because(format!("division by zero in `divFloat {dividend:?} 0.0`"))
        );
    }
    call.calculate(|[a, b]| a / b)
}
