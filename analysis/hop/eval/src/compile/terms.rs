//! What the compiler needs to know about the form of a term.

use hop_terms::{BinderId, Body, Expr, ExprId, Field, LevelKind, Operator, Step};

/// The parameters of the plain lambdas that a term starts with, and what is left of it.
pub(super) fn positional_parameters(body: &Body, mut term: ExprId) -> (Vec<Option<BinderId>>, ExprId) {
    let mut parameters = Vec::new();
    while let Expr::Lambda { level, body: inner } = body[term]
        && body[level].kind == LevelKind::Plain
    {
        parameters.push(body[level].binders.first().copied());
        term = inner;
    }
    (parameters, term)
}

/// The local names that a term mentions and that pass a test, each once.
pub(super) fn mentioned(body: &Body, term: ExprId, is_wanted: impl Fn(BinderId) -> bool) -> Vec<BinderId> {
    let (mut pending, mut binders) = (vec![term], Vec::new());
    while let Some(term) = pending.pop() {
        match body[term] {
            Expr::Local(binder) if is_wanted(binder) => binders.push(binder),
            _ => body.for_each_child(term, |child| pending.push(child)),
        }
    }
    binders.sort_unstable();
    binders.dedup();
    binders
}

/// For each term, whether it is made of comparisons, `&&` and `||`, and so gives `[true]` or `[false]`.
/// Any other condition might be a function that chooses in some way of its own.
pub(super) fn find_tests(body: &Body) -> Vec<bool> {
    let mut is_test = Vec::with_capacity(body.exprs.len());
    for (_, expr) in body.exprs.iter() {
        is_test.push(match *expr {
            Expr::Binary { operator: Operator::And | Operator::Or, left, right } => {
                is_test[index(left)] && is_test[index(right)]
            }
            Expr::Binary { operator, .. } => is_comparison(operator),
            _ => false,
        });
    }
    is_test
}

/// Whether a term is sure to give an evaluated number or string.
pub(super) fn gives_constant(expr: &Expr) -> bool {
    use Operator::*;
    match expr {
        Expr::Binary { operator, .. } => {
            matches!(operator, Append | Add | Subtract | Multiply | Divide | Remainder)
        }
        _ => matches!(expr, Expr::Int(_) | Expr::String(_) | Expr::Negate(_)),
    }
}

fn is_comparison(operator: Operator) -> bool {
    use Operator::*;
    matches!(operator, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
}

/// The fields and the subject of `{…} subject`.
pub(super) fn as_case(body: &Body, term: ExprId) -> Option<(&[Field], ExprId)> {
    let Expr::Steps { head, steps } = &body[term] else { return None };
    match (&body[*head], &**steps) {
        (Expr::Record(fields), &[Step::Apply(subject)]) => Some((fields, subject)),
        _ => None,
    }
}

pub(super) fn index(term: ExprId) -> usize {
    term.into_raw().into_u32() as usize
}
