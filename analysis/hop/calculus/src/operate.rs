//! What the operators make of constants.

use hop_terms::Operator;

use crate::Constant;

pub enum Computed {
    Constant(Constant),
    Truth(bool),
    /// An overflow or a division by zero, which stops a program and is not ε.
    Undefined,
    /// The operator does not take such constants, so the result is ε.
    Misfit,
}

pub fn operate(operator: Operator, left: &Constant, right: &Constant) -> Computed {
    use Constant::{Float, Int, String};
    let checked = |result: Option<i64>| result.map_or(Computed::Undefined, |n| Computed::Constant(Int(n)));
    match (operator, left, right) {
        (_, Float(_), _) | (_, _, Float(_)) => Computed::Misfit,
        (Operator::Equal, ..) => Computed::Truth(left == right),
        (Operator::NotEqual, ..) => Computed::Truth(left != right),
        (Operator::Append, String(a), String(b)) => Computed::Constant(String(format!("{a}{b}").into())),
        (Operator::Less, Int(a), Int(b)) => Computed::Truth(a < b),
        (Operator::LessOrEqual, Int(a), Int(b)) => Computed::Truth(a <= b),
        (Operator::Greater, Int(a), Int(b)) => Computed::Truth(a > b),
        (Operator::GreaterOrEqual, Int(a), Int(b)) => Computed::Truth(a >= b),
        (Operator::Add, Int(a), Int(b)) => checked(a.checked_add(*b)),
        (Operator::Subtract, Int(a), Int(b)) => checked(a.checked_sub(*b)),
        (Operator::Multiply, Int(a), Int(b)) => checked(a.checked_mul(*b)),
        (Operator::Divide, Int(a), Int(b)) => checked(a.checked_div(*b)),
        // The least integer divided by -1 overflows, but its remainder is 0.
        (Operator::Remainder, Int(a), Int(b)) => checked((*b != 0).then(|| a.wrapping_rem(*b))),
        _ => Computed::Misfit,
    }
}
