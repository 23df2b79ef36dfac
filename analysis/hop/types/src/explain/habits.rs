//! Advice for those who bring habits from other languages: operators here are not overloaded.

use hop_terms::{Expr, Operator};

use super::{
    Finding,
    reader::Reader,
    words::{Family, family},
};
use crate::head::{Kind, names};

pub(super) fn advice(reader: &Reader<'_>, finding: &Finding) -> Option<&'static str> {
    use Operator::*;
    let value = finding.value.head;
    let is_list = family(value.label) == Some(Family::List);
    let Some((_, body, Expr::Binary { operator, right, .. })) = reader.written(finding.usage.site) else {
        let wants_list = family(names(&finding.usage.slots)) == Some(Family::List);
        let advice = "A String is no list. `chars` makes one of it, and `stringLength` counts it.";
        return (value.kind == Kind::String && wants_list).then_some(advice);
    };
    Some(match (operator, value.kind) {
        (Append, _) if is_list => "`++` joins strings. `append` joins lists.",
        (Append, Kind::Int | Kind::Float) => "`show` makes a String of it.",
        (Add, Kind::String) if matches!(body[*right], Expr::String(_)) => "`++` joins strings.",
        (Subtract, Kind::Fun) => "To pass a negative number, write it in parentheses: `(-1)`.",
        (Add | Subtract | Multiply | Divide, Kind::Float) => {
            "Floats have `addFloat`, `subFloat`, `mulFloat` and `divFloat`."
        }
        (Less | LessOrEqual | Greater | GreaterOrEqual, Kind::String | Kind::Float)
        | (Equal | NotEqual, Kind::Float) => "`compare` orders strings and floats.",
        (Equal | NotEqual, Kind::Tag) => {
            "Variants are told apart by a case, such as `{true = …, false = …} x`."
        }
        _ => return None,
    })
}
