//! The graph of a function's type: an arrow for each way that it is called, or a guess if it never is.

use rustc_hash::FxHashSet;

use super::graph::{Builder, CUT, MAX_DEPTH, Mode, Shape};
use crate::{
    closure::{Bound, FrameId, Solution},
    program::{Function, FunctionId, Label, Op, Pattern, Place, Program, Var},
};

/// What becomes of the `'self` in a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SelfLabel {
    Shown,
    /// A seal supplies it.
    Hidden,
}

impl Builder<'_> {
    /// The union of a variable over all its contours.
    pub(super) fn everywhere(&mut self, var: Var) -> usize {
        let (program, tys) = (&*self.solution.program, self.solution.instances(var));
        match program.op(var) {
            Op::Function(function) if tys.is_empty() => self.clause(function, Vec::new(), None, 0),
            _ if tys.is_empty() => self.word(guess(program, var)),
            _ => self.union(&tys, Mode::Full, 0),
        }
    }

    pub(super) fn call(&mut self, argument: Var, call: Var) -> usize {
        let sides = vec![self.everywhere(argument), self.everywhere(call)];
        self.node(Shape::Arrow, sides)
    }

    /// One arrow for each contour of these frames of `function`, or a guess if there are none.
    /// `seal` is the node of the sealed object that it is a method of.
    pub(super) fn clause(
        &mut self,
        function: FunctionId,
        mut frames: Vec<FrameId>,
        seal: Option<usize>,
        depth: usize,
    ) -> usize {
        let solution = self.solution;
        let function = &solution.program.functions[function];
        frames.sort_by_key(|frame| solution.frames[*frame].context);
        let mut arrows = Vec::new();
        for frames in frames.chunk_by(|a, b| solution.frames[*a].context == solution.frames[*b].context) {
            if !self.has_room_for_arrows() && !arrows.is_empty() {
                arrows.push(self.word(CUT));
                break;
            }
            arrows.push(self.arrow(function, frames, seal, depth));
        }
        if arrows.is_empty() {
            arrows.push(self.arrow(function, &[], seal, depth));
        }
        self.node(Shape::Clause, arrows)
    }

    fn arrow(&mut self, function: &Function, frames: &[FrameId], seal: Option<usize>, depth: usize) -> usize {
        if frames.first().is_some_and(|frame| only_seals(self.solution, function, *frame)) {
            let object = self.word("a");
            let sealed = self.node(Shape::Sealed, vec![object]);
            return self.node(Shape::Arrow, vec![object, sealed]);
        }
        let self_label = if seal.is_some() { SelfLabel::Hidden } else { SelfLabel::Shown };
        let pattern = self.pattern(function.pattern(), frames, self_label, depth);
        let program = &*self.solution.program;
        let result = function.result().map(|result| match (seal, program.op(result)) {
            // The frames also hold the sends of objects that extend this one, each with its own `self`.
            (Some(object), Op::Copy(name, Place::Local(_))) if program.is_self(name) => object,
            _ => self.variable(result, frames, Mode::Full, depth),
        });
        self.node(Shape::Arrow, [pattern].into_iter().chain(result).collect())
    }

    fn variable(&mut self, var: Var, frames: &[FrameId], mode: Mode, depth: usize) -> usize {
        let tys: Vec<_> = frames.iter().map(|frame| self.solution.local(*frame, var)).collect();
        if tys.is_empty() {
            self.word(guess(&self.solution.program, var))
        } else {
            self.union(&tys, mode, depth)
        }
    }

    /// The pattern with each name replaced by its type.
    pub(super) fn pattern(
        &mut self,
        pattern: Var,
        frames: &[FrameId],
        self_label: SelfLabel,
        depth: usize,
    ) -> usize {
        if depth > MAX_DEPTH {
            return self.word(CUT);
        }
        let program = &*self.solution.program;
        let mut conjuncts = Vec::new();
        for (var, conjunct) in program.conjuncts(pattern) {
            let (shape, payload) = match (conjunct, program.binding(var)) {
                (Pattern::Label(Label::SELF, _), _) if self_label == SelfLabel::Hidden => continue,
                (Pattern::Label(Label::SELF, _), _) => (Shape::Label(Label::SELF), Some(self.word("_"))),
                (Pattern::Label(label, inner), _) => {
                    (Shape::Label(label), Some(self.pattern(inner, frames, SelfLabel::Shown, depth + 1)))
                }
                (Pattern::Ref(inner), _) => {
                    (Shape::Cell, Some(self.pattern(inner, frames, SelfLabel::Shown, depth + 1)))
                }
                (Pattern::Int, _) => (Shape::Word("int"), None),
                (_, None) => (Shape::Word("()"), None),
                (_, Some(binding)) if binding.name.as_str() == "_" => (Shape::Word("_"), None),
                _ => (Shape::Row, Some(self.variable(var, frames, Mode::Brief, depth))),
            };
            conjuncts.push(self.node(shape, payload.into_iter().collect()));
        }
        if conjuncts.is_empty() { self.word("_") } else { self.node(Shape::Row, conjuncts) }
    }
}

/// Whether the function answers with its whole argument, behind a seal. Spelling that out for each object
/// would repeat the type of every object in the program.
fn only_seals(solution: &Solution, function: &Function, frame: FrameId) -> bool {
    let program = &*solution.program;
    let is_name = program.binding(function.pattern()).is_some_and(|binding| binding.is_used);
    let Some(result) = function.result().filter(|_| is_name) else { return false };
    let is_seal = |bound: &Bound| matches!(*bound, Bound::Closure(id) if program.is_seal(solution.closures[id].function));
    let mut sealed = FxHashSet::default();
    for bound in solution.bounds(solution.local(frame, result)) {
        match *bound {
            Bound::Onion(left, right) if solution.bounds(left).iter().all(is_seal) => {
                sealed.extend(solution.bounds(right));
            }
            _ => return false,
        }
    }
    !sealed.is_empty()
        && sealed
            == solution
                .bounds(solution.local(frame, function.pattern()))
                .iter()
                .collect::<FxHashSet<&Bound>>()
}

/// What the text alone says of a variable that no call reaches.
fn guess(program: &Program, var: Var) -> &'static str {
    match program.op(var) {
        Op::Binary(operator, ..) if operator.is_comparison() => "bool",
        Op::Int(_) | Op::Binary(..) => "int",
        Op::Pattern(_) if program.binding(var).is_some_and(|binding| binding.is_operand) => "int",
        Op::Pattern(_) => "_",
        _ => "?",
    }
}
