//! `record << {…}` in a term that is printed: it makes a function, and nothing else would object.

use crate::{
    head::{Head, Kind, Var},
    solver::{HeadId, NONE, Solver},
    survey::Survey,
};

/// Asks for a record wherever such a concatenation is given out. Returns whether there is one.
pub(crate) fn demand_records(solver: &mut Solver, survey: &Survey) -> bool {
    let holds_one =
        |&var: &Var| survey.gives(var) && solver.values(var).any(|value| is_misjoined(solver, value));
    let holders: Vec<_> = (0..solver.var_count() as Var).filter(holds_one).collect();
    solver.site = NONE;
    for &holder in &holders {
        solver.demand(holder, Head::new(Kind::Fields), &[]);
    }
    !holders.is_empty()
}

/// Two cases can be composed, but not if the right one gives data, which no case takes.
fn is_misjoined(solver: &Solver, value: HeadId) -> bool {
    let holds = |var, is_it: &dyn Fn(HeadId) -> bool| solver.values(var).any(is_it);
    let kind = |value| solver.head_of(value).kind;
    let is_record = |value| matches!(kind(value), Kind::Rec | Kind::Cat);
    let is_data = |value| kind(value).is_base() || is_record(value);
    let gives_data =
        |value| kind(value) == Kind::Rec && solver.slots(value).iter().any(|it| holds(it.to, &is_data));
    kind(value) == Kind::Cat && {
        let (left, right) = solver.sides(value);
        holds(left, &|value| kind(value) == Kind::Rec) && holds(right, &gives_data)
    }
}
