//! Lists the closed constraints that bear on a variable, nearest first, in the names of the translation.

use crate::{
    Interner,
    closure::{Bound, ClosureId, Solution, Ty},
    program::{Op, Role, Var},
    translation::{Names, pattern_text},
};

/// How many temporaries with a single bound are written in place within one constraint.
const INLINED: usize = 6;
/// Contours repeat a constraint under the same names, so more are looked at than are listed.
const VARIABLES_PER_LINE: usize = 200;

/// At most `limit` lines of the form `bound <: variable`, and then `...` if there are more.
pub(crate) fn behind(solution: &Solution, names: &Names, var: Var, limit: usize) -> Vec<String> {
    let reached = solution.instances(var).into_iter().collect();
    let mut listing = Listing { solution, names, reached, inlined: 0 };
    let mut lines = Interner::default();
    let mut index = 0;
    while lines.len() <= limit
        && index < limit * VARIABLES_PER_LINE
        && let Some(&ty) = listing.reached.get_index(index)
    {
        let name = listing.name(ty);
        let lower_bounds = listing.lower_bounds(ty, limit * VARIABLES_PER_LINE);
        lines.extend(lower_bounds.into_iter().map(|lower| format!("{lower} <: {name}")));
        index += 1;
    }
    if lines.len() > limit || index < listing.reached.len() {
        lines.truncate(limit);
        lines.insert("...".into());
    }
    lines.into_iter().collect()
}

struct Listing<'a> {
    solution: &'a Solution,
    names: &'a Names,
    /// The variables to list, in order.
    reached: Interner<Ty>,
    /// How many temporaries the current constraint has written in place.
    inlined: usize,
}

impl Listing<'_> {
    /// The application that gives the variable its value, if one does, and then its bounds.
    fn lower_bounds(&mut self, ty: Ty, most: usize) -> Vec<String> {
        let solution = self.solution;
        let variable = solution.variables[ty];
        let mut bounds = Vec::new();
        if let Some(Op::Apply(callee, argument, Role::Written)) =
            variable.var.map(|var| solution.program.op(var))
        {
            self.inlined = 0;
            let argument = self.operand(solution.local(variable.frame, argument));
            let argument = if argument.contains(' ') && !argument.starts_with('(') {
                format!("({argument})")
            } else {
                argument
            };
            bounds.push(format!("{} {argument}", self.name(solution.local(variable.frame, callee))));
        }
        for bound in solution.bounds(ty).iter().take(most) {
            self.inlined = 0;
            bounds.push(self.bound(*bound));
        }
        bounds
    }

    fn name(&self, ty: Ty) -> String {
        let Some(var) = self.solution.variables[ty].var else { return "()".into() };
        let name = self.names.get(var);
        if self.solution.variables[ty].is_contents { format!("!{name}") } else { name }
    }

    fn bound(&mut self, bound: Bound) -> String {
        let program = &*self.solution.program;
        match bound {
            Bound::Int => "int".into(),
            Bound::Unit => "()".into(),
            Bound::Label(label, payload, _) => format!("'{} {}", program.label(label), self.operand(payload)),
            Bound::Cell(contents) => format!("ref {}", self.operand(contents)),
            Bound::Onion(left, right) => {
                let left = match self.sole_bound(left) {
                    Some(onion @ Bound::Onion(..)) => self.inline(onion),
                    _ => self.operand(left),
                };
                format!("{left} & {}", self.operand(right))
            }
            Bound::Closure(closure) => self.closure(closure),
        }
    }

    /// `(pattern -> result)`. The names in it are listed later, with the bounds that its calls gave them.
    fn closure(&mut self, id: ClosureId) -> String {
        let (solution, program) = (self.solution, &*self.solution.program);
        let closure = &solution.closures[id];
        let function = &program.functions[closure.function];
        let is_shown = |var: &Var| program.binding(*var).is_some_and(|binding| binding.is_used);
        // Every message to the object passes a seal, and they say nothing of its type.
        if !program.is_seal(closure.function) {
            for var in function.pattern_clauses().iter().copied().filter(is_shown).chain(function.result()) {
                self.reached.extend(closure.frames.iter().map(|frame| solution.local(*frame, var)));
            }
        }
        let name = |var| if is_shown(&var) { self.names.get(var) } else { "_".into() };
        let result = function.result().map_or_else(String::new, |result| match program.op(result) {
            // A body that ends in a name shares that name's type variable.
            Op::Copy(source, _) => self.names.get(source),
            _ => self.names.get(result),
        });
        format!("({} -> {result})", pattern_text(program, function.pattern(), &name))
    }

    /// The one bound of a temporary, while there is room to write it in place.
    fn sole_bound(&self, ty: Ty) -> Option<Bound> {
        let is_named =
            self.solution.variables[ty].var.is_some_and(|var| self.solution.program.binding(var).is_some());
        match self.solution.bounds(ty) {
            [only] if !is_named && (self.inlined < INLINED || matches!(only, Bound::Int | Bound::Unit)) => {
                Some(*only)
            }
            _ => None,
        }
    }

    fn inline(&mut self, bound: Bound) -> String {
        self.inlined += 1;
        self.bound(bound)
    }

    fn operand(&mut self, ty: Ty) -> String {
        match self.sole_bound(ty) {
            Some(onion @ Bound::Onion(..)) => format!("({})", self.inline(onion)),
            Some(bound) => self.inline(bound),
            None => {
                self.reached.insert(ty);
                self.name(ty)
            }
        }
    }
}
