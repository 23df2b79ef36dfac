//! The operators and the built-in functions.

use std::{cell::RefCell, io::Write, rc::Rc};

use hop_base::{Name, language::Interrupt};
use rustc_hash::FxHashSet;

use super::{
    Value,
    code::MAP,
    dynamics::Counters,
    fault::{Fault, poll},
    value::Block,
};
use crate::{
    body::Operator,
    builtins::{BuiltinException, Primitive},
};

/// One `^` can double the memory in use, faster than the limit on memory is looked at.
const MAX_STRING: usize = 256 << 20;

fn failure(message: &str) -> Fault {
    Fault::raise(BuiltinException::Failure, Some(message))
}

fn checked(result: Option<i64>) -> Result<Value, Fault> {
    result.map(Value::Int).ok_or_else(|| failure("integer overflow"))
}

pub(super) fn apply(
    primitive: Primitive,
    argument: Value,
    out: &mut dyn Write,
    counters: &mut Counters,
) -> Result<Value, Fault> {
    let mut print = |text: &str| {
        out.write_all(text.as_bytes()).map(|()| Value::Unit).map_err(|it| Fault::Stopped(it.into()))
    };
    Ok(match (primitive, argument) {
        (Primitive::PrintInt, Value::Int(number)) => print(&number.to_string())?,
        (Primitive::PrintString, Value::String(text)) => print(&text)?,
        (Primitive::PrintNewline, Value::Unit) => print("\n")?,
        (Primitive::StringOfInt, Value::Int(number)) => Value::string(number.to_string()),
        (Primitive::IntOfString, Value::String(text)) => {
            Value::Int(text.parse().map_err(|_| failure("int_of_string"))?)
        }
        (Primitive::Succ, Value::Int(number)) => checked(number.checked_add(1))?,
        (Primitive::Pred, Value::Int(number)) => checked(number.checked_sub(1))?,
        (Primitive::Not, Value::Bool(truth)) => Value::Bool(!truth),
        (Primitive::Fst, Value::Tuple(pair)) if pair.0.len() == 2 => pair.0[0].clone(),
        (Primitive::Snd, Value::Tuple(pair)) if pair.0.len() == 2 => pair.0[1].clone(),
        (Primitive::Ref, value) => {
            counters.cells += 1;
            Value::Cell(Rc::new(RefCell::new(Block([value].into_iter().collect()))))
        }
        (Primitive::Raise, exception @ (Value::Tag(_) | Value::Tagged(..))) => {
            return Err(Fault::Raised(exception));
        }
        (Primitive::Failwith, Value::String(message)) => return Err(failure(&message)),
        (Primitive::Hd, Value::Cons(pair)) => pair.0[0].clone(),
        (Primitive::Tl, Value::Cons(pair)) => pair.0[1].clone(),
        (Primitive::Hd, Value::Nil) => return Err(failure("hd")),
        (Primitive::Tl, Value::Nil) => return Err(failure("tl")),
        (Primitive::Rev, list @ (Value::Nil | Value::Cons(_))) => reversed(&list),
        (Primitive::Map, function) => Value::Closure(MAP, Block::of([function])),
        _ => return Err(Fault::needs("an argument of another type")),
    })
}

pub(super) fn reversed(list: &Value) -> Value {
    list.elements().fold(Value::Nil, |tail, head| Value::cons(head.clone(), tail))
}

#[inline]
pub(super) fn binary(
    operator: Operator,
    left: Value,
    right: Value,
    interrupt: &Interrupt,
) -> Result<Value, Fault> {
    use Operator::*;
    Ok(match (operator, &left, &right) {
        (Add, &Value::Int(a), &Value::Int(b)) => checked(a.checked_add(b))?,
        (Subtract, &Value::Int(a), &Value::Int(b)) => checked(a.checked_sub(b))?,
        (Multiply, &Value::Int(a), &Value::Int(b)) => checked(a.checked_mul(b))?,
        (Divide | Modulo, Value::Int(_), Value::Int(0)) => {
            return Err(Fault::raise(BuiltinException::DivisionByZero, None));
        }
        (Divide, &Value::Int(a), &Value::Int(b)) => checked(a.checked_div(b))?,
        (Modulo, &Value::Int(a), &Value::Int(b)) => Value::Int(a.wrapping_rem(b)),
        (Less, Value::Int(a), Value::Int(b)) => Value::Bool(a < b),
        (LessEqual, Value::Int(a), Value::Int(b)) => Value::Bool(a <= b),
        (Greater, Value::Int(a), Value::Int(b)) => Value::Bool(a > b),
        (GreaterEqual, Value::Int(a), Value::Int(b)) => Value::Bool(a >= b),
        (Equal | NotEqual, Value::Int(a), Value::Int(b)) => Value::Bool((a == b) == (operator == Equal)),
        (Equal | NotEqual, ..) => Value::Bool(are_equal(&left, &right, interrupt)? == (operator == Equal)),
        (Assign, Value::Cell(cell), _) => {
            // The old value is dropped after the borrow has ended.
            let _old = std::mem::replace(&mut cell.borrow_mut().0[0], right.clone());
            right
        }
        (Cons, _, Value::Nil | Value::Cons(_)) => Value::cons(left, right),
        (Append, Value::Nil | Value::Cons(_), Value::Nil | Value::Cons(_)) => {
            let mut list = right;
            for head in left.elements().collect::<Vec<_>>().into_iter().rev() {
                poll(interrupt)?;
                list = Value::cons(head.clone(), list);
            }
            list
        }
        (Concat, ..) => concat(&[left, right])?,
        _ => return Err(Fault::needs("an operand of another type")),
    })
}

pub(super) fn concat(values: &[Value]) -> Result<Value, Fault> {
    let texts =
        values.iter().map(|value| if let Value::String(text) = value { Some(text.as_str()) } else { None });
    let texts = texts.collect::<Option<Vec<_>>>().ok_or_else(|| Fault::needs("a string"))?;
    if texts.iter().map(|text| text.len()).sum::<usize>() > MAX_STRING {
        return Err(failure("the string is too long"));
    }
    Ok(Value::string(texts.concat()))
}

/// `operands` are a record, and then a value for each label.
pub(super) fn extend(labels: &[Name], mut operands: impl Iterator<Item = Value>) -> Result<Value, Fault> {
    let base = operands.next();
    let (old_labels, old_values) =
        base.as_ref().and_then(Value::fields).ok_or_else(|| Fault::needs("a record"))?;
    let old = old_labels.iter().copied().zip(old_values.iter().cloned());
    let mut fields: Vec<_> = old.chain(labels.iter().copied().zip(operands)).collect();
    // The sort is stable, and the last value of a label overrides the others.
    fields.sort_by_key(|(label, _)| *label);
    fields.dedup_by(|later, earlier| {
        later.0 == earlier.0 && {
            std::mem::swap(later, earlier);
            true
        }
    });
    Ok(Value::record(fields))
}

/// Structural, from the left. Values of a hidden type may differ in shape, and are then unequal.
fn are_equal(left: &Value, right: &Value, interrupt: &Interrupt) -> Result<bool, Fault> {
    let invalid = |what| Err(Fault::raise(BuiltinException::InvalidArgument, Some(what)));
    // A pair of cells that is met again is being compared already, so a cycle ends there.
    let (mut waiting, mut cells) = (vec![(left.clone(), right.clone())], FxHashSet::default());
    while let Some(pair) = waiting.pop() {
        poll(interrupt)?;
        let mut compare = |a: &Block, b: &Block| {
            waiting.extend(a.0.iter().cloned().zip(b.0.iter().cloned()).rev());
            a.0.len() == b.0.len()
        };
        let may_be_equal = match &pair {
            (Value::Unit, Value::Unit) | (Value::Nil, Value::Nil) => true,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::String(a), Value::String(b)) => a == b,
            (Value::Labels(a), Value::Labels(b)) => a == b,
            (Value::Tag(a), Value::Tag(b)) => a == b,
            (Value::Tagged(a, left), Value::Tagged(b, right)) => a == b && compare(left, right),
            (Value::Cons(a), Value::Cons(b))
            | (Value::Tuple(a), Value::Tuple(b))
            | (Value::Record(a), Value::Record(b)) => compare(a, b),
            (Value::Cell(a), Value::Cell(b)) => {
                !cells.insert((Rc::as_ptr(a), Rc::as_ptr(b))) || compare(&a.borrow(), &b.borrow())
            }
            (Value::Closure(..) | Value::Primitive(_), Value::Closure(..) | Value::Primitive(_)) => {
                return invalid("equal: functional value");
            }
            (Value::Dynamic(_), Value::Dynamic(_)) => return invalid("equal: dynamic value"),
            _ => false,
        };
        if !may_be_equal {
            return Ok(false);
        }
    }
    Ok(true)
}
