//! Instantiates a body in a context: each clause adds its constraints.

use super::{
    Bound, Closure, ClosureId, Frame, FrameId, OnSlice, Site, SiteId, Solver, TOP_FRAME, Ty, TypeVariable,
    UNIT,
    receivers::Context,
    test_sets::{Test, TestSet},
};
use crate::program::{FunctionId, Label, Op, Place, TOP, Var};

impl Solver<'_> {
    pub(super) fn instantiate_top(&mut self) {
        let unit = self.fresh(TypeVariable::new(None, TOP_FRAME, None));
        self.add_bound(unit, Bound::Unit);
        self.instantiate(TOP, &[], Context::TOP, None);
    }

    /// The frame of `closure` in `context`, which `caller` instantiates if it is the first to get there.
    pub(super) fn frame(&mut self, closure: ClosureId, context: Context, caller: SiteId) -> FrameId {
        if let Some(known) = self.known_frames.get(&(closure, context)) {
            return *known;
        }
        let Closure { function, captures, .. } = &self.found.closures[closure];
        let frame = self.instantiate(*function, &captures.clone(), context, Some(caller));
        self.known_frames.insert((closure, context), frame);
        self.found.closures[closure].frames.push(frame);
        frame
    }

    fn instantiate(
        &mut self,
        function: FunctionId,
        captures: &[Ty],
        context: Context,
        caller: Option<SiteId>,
    ) -> FrameId {
        let program = self.program;
        let clauses = &program.functions[function].clauses;
        self.extra_steps += clauses.len() / 2 + captures.len() / 16;
        let frame =
            self.found.frames.alloc(Frame { context, caller, locals: Vec::with_capacity(clauses.len()) });
        self.found.frames_of.entry(function).or_default().push(frame);
        let first = *self.first_frames.entry((function, context)).or_insert(frame);
        for &var in clauses {
            let source_of = |ty: Ty| self.found.variables[ty].source;
            let ty = match program.op(var) {
                // A temporary that only repeats a name needs no type variable of its own.
                Op::Copy(_, place) if program.binding(var).is_none() => self.read(frame, captures, place),
                _ if first != frame => self.found.local(first, var),
                op => {
                    let source = match op {
                        Op::Pattern(_) => caller,
                        Op::Copy(_, place) => source_of(self.read(frame, captures, place)),
                        Op::Onion(left, _) => source_of(self.found.local(frame, left)),
                        _ => None,
                    };
                    self.fresh(TypeVariable::new(Some(var), frame, source))
                }
            };
            self.found.frames[frame].locals.push(ty);
            self.constrain(frame, captures, var, ty);
        }
        frame
    }

    fn read(&self, frame: FrameId, captures: &[Ty], place: Place) -> Ty {
        match place {
            Place::Local(slot) => self.found.frames[frame].locals[slot as usize],
            Place::Captured(index) => captures[index as usize],
            Place::Global(slot) => self.found.frames[TOP_FRAME].locals[slot as usize],
        }
    }

    fn constrain(&mut self, frame: FrameId, captures: &[Ty], clause: Var, ty: Ty) {
        let local = |var| self.found.local(frame, var);
        match self.program.op(clause) {
            Op::Int(_) => self.add_bound(ty, Bound::Int),
            Op::Unit => self.add_bound(ty, Bound::Unit),
            Op::Label(label, payload) => {
                self.add_bound(ty, Bound::Label(label, local(payload), Some(clause)))
            }
            Op::Onion(left, right) => self.add_bound(ty, Bound::Onion(local(left), local(right))),
            Op::Function(function) => {
                let closure = self.closure(function, frame, captures);
                self.add_bound(ty, Bound::Closure(closure));
            }
            Op::Copy(_, place) => {
                let source = self.read(frame, captures, place);
                if source != ty {
                    self.flow(source, ty);
                }
            }
            Op::Apply(callee, argument, _) => {
                let (callee, argument) = (local(callee), local(argument));
                if self.known_sites.insert([ty, callee, argument]) {
                    let site = self.found.sites.alloc(Site { clause, frame, callee, argument });
                    self.watch_slices(argument, TestSet::EMPTY, OnSlice::Call(site));
                }
            }
            Op::Binary(operator, left, right) => {
                let int = self.tests.single(Test::INT);
                for operand in [left, right] {
                    self.watch_slices(
                        self.found.local(frame, operand),
                        int,
                        OnSlice::Operand(frame, clause, operand),
                    );
                }
                if operator.is_comparison() {
                    self.add_bound(ty, Bound::Label(Label::TRUE, UNIT, None));
                    self.add_bound(ty, Bound::Label(Label::FALSE, UNIT, None));
                } else {
                    self.add_bound(ty, Bound::Int);
                }
            }
            Op::Ref(initial) => {
                let initial = local(initial);
                let contents = self.contents(ty);
                self.flow(initial, contents);
            }
            Op::Assign(target, _) => {
                let (target, cell) = (local(target), self.tests.single(Test::REF));
                self.watch_slices(target, cell, OnSlice::Target(frame, clause));
                self.add_bound(ty, Bound::Unit);
            }
            Op::Pattern(_) | Op::Missing => {}
        }
    }

    /// What the cell made by the clause of `ty` holds.
    fn contents(&mut self, ty: Ty) -> Ty {
        if let Some(Bound::Cell(contents)) = self.bounds.first(ty.into()) {
            return contents;
        }
        let contents = self.fresh(TypeVariable { is_contents: true, ..self.found.variables[ty] });
        self.add_bound(ty, Bound::Cell(contents));
        contents
    }

    fn closure(&mut self, function: FunctionId, frame: FrameId, outer: &[Ty]) -> ClosureId {
        let places = &self.program.functions[function].captures;
        self.extra_steps += places.len() / 4;
        let captures: Box<[Ty]> = places.iter().map(|place| self.read(frame, outer, *place)).collect();
        let made_in = self.found.frames[frame].context;
        *self.known_closures.entry((function, made_in, captures)).or_insert_with_key(|(.., captures)| {
            self.found.closures.alloc(Closure {
                function,
                frames: Default::default(),
                captures: captures.clone(),
                made_in,
            })
        })
    }
}
