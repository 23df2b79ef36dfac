//! The closed constraints: what inference found, for others to read.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hop_base::TextRange;
use la_arena::{Arena, ArenaMap, Idx, RawIdx};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{receivers::Context, sets::Members, test_sets::TestSet};
use crate::{
    Interner,
    program::{FunctionId, Label, Op, Program, Var},
};

pub(crate) type Ty = Idx<TypeVariable>;
pub(crate) type ClosureId = Idx<Closure>;
pub(crate) type FrameId = Idx<Frame>;
pub(crate) type SiteId = Idx<Site>;

pub(super) const TOP_FRAME: FrameId = Idx::from_raw(RawIdx::from_u32(0));
/// The payload of the booleans that comparisons give.
pub(super) const UNIT: Ty = Idx::from_raw(RawIdx::from_u32(0));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    /// As `Full`, and the sends to each sealed object are kept apart too.
    ByReceiver,
    Full,
    /// Contours keep three calls. That is as sound, but its errors may be spurious.
    Coarse,
}

pub(crate) struct Solution {
    pub program: Arc<Program>,
    pub precision: Precision,
    /// If not, the budget ran out, and the absence of failures proves nothing.
    pub is_finished: bool,
    pub variables: Arena<TypeVariable>,
    pub closures: Arena<Closure>,
    pub frames: Arena<Frame>,
    pub sites: Arena<Site>,
    pub failures: Vec<Failure>,
    /// Each label pattern, with each clause whose label it took. A comparison's label has no clause.
    pub matches: FxHashSet<(Var, Option<Var>)>,
    pub(super) bounds: Vec<Members<Bound>>,
    pub(super) frames_of: ArenaMap<FunctionId, SmallVec<[FrameId; 2]>>,
    long_onions: Mutex<LongOnions>,
}

/// For an onion and a limit on their number, the parts that are not hidden.
type LongOnions = FxHashMap<(Bound, usize), Box<[Bound]>>;

#[derive(Clone, Copy)]
pub(crate) struct TypeVariable {
    /// The clause that it stands for, or is a slice of, or whose cell it fills.
    pub var: Option<Var>,
    pub is_contents: bool,
    pub frame: FrameId,
    /// The call that passed its value in, if it was not made on the spot.
    pub source: Option<SiteId>,
    pub(super) slice: Option<Slice>,
}

impl TypeVariable {
    pub(super) fn new(var: Option<Var>, frame: FrameId, source: Option<SiteId>) -> Self {
        Self { var, is_contents: false, frame, source, slice: None }
    }
}

/// The values of `whole` that, of the tests `asked`, pass just those `passed`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slice {
    pub whole: Ty,
    pub asked: TestSet,
    pub passed: TestSet,
}

/// A form of value. The bounds of one variable are a union.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Bound {
    Int,
    Unit,
    /// With the clause that wrote the label.
    Label(Label, Ty, Option<Var>),
    Onion(Ty, Ty),
    Cell(Ty),
    Closure(ClosureId),
}

pub(crate) struct Closure {
    pub function: FunctionId,
    pub frames: SmallVec<[FrameId; 2]>,
    pub(super) captures: Box<[Ty]>,
    pub(super) made_in: Context,
}

/// The body of a closure, instantiated in a contour.
pub(crate) struct Frame {
    pub context: Context,
    /// The first call that entered it.
    pub caller: Option<SiteId>,
    /// By slot.
    pub(super) locals: Vec<Ty>,
}

/// An application in a frame.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub clause: Var,
    pub frame: FrameId,
    pub callee: Ty,
    pub argument: Ty,
}

/// A slice of an operand, an argument or an assignment's target, on which a clause would be stuck.
#[derive(Clone, Copy)]
pub(crate) struct Failure {
    pub frame: FrameId,
    pub clause: Var,
    pub operand: Var,
    pub slice: Ty,
    /// If the clause is an application.
    pub site: Option<SiteId>,
}

impl Solution {
    pub(super) fn new(program: Arc<Program>, precision: Precision) -> Self {
        Self {
            program,
            precision,
            is_finished: false,
            variables: Arena::new(),
            closures: Arena::new(),
            frames: Arena::new(),
            sites: Arena::new(),
            failures: Vec::new(),
            matches: FxHashSet::default(),
            bounds: Vec::new(),
            frames_of: ArenaMap::new(),
            long_onions: Mutex::default(),
        }
    }

    pub(crate) fn bounds(&self, ty: Ty) -> &[Bound] {
        &self.bounds[ty.into_raw().into_u32() as usize]
    }

    /// Empty if no call reaches the function.
    pub(crate) fn frames_of(&self, function: FunctionId) -> &[FrameId] {
        self.frames_of.get(function).map_or(&[], |frames| frames)
    }

    pub(crate) fn is_reached(&self, var: Var) -> bool {
        !self.frames_of(self.program.owner(var)).is_empty()
    }

    /// `var` must belong to the frame's function.
    pub(crate) fn local(&self, frame: FrameId, var: Var) -> Ty {
        self.frames[frame].locals[self.program.slot(var)]
    }

    /// The variable in all its contours. A name in code that no call reaches has the types of its binder.
    pub(crate) fn instances(&self, mut var: Var) -> Vec<Ty> {
        while let (false, Op::Copy(source, _)) = (self.is_reached(var), self.program.op(var)) {
            var = source;
        }
        let frames = self.frames_of(self.program.owner(var));
        frames.iter().map(|frame| self.local(*frame, var)).collect::<Interner<_>>().into_iter().collect()
    }

    /// What readable types have learnt of this solution. It may only save work.
    pub(crate) fn long_onions(&self) -> MutexGuard<'_, LongOnions> {
        self.long_onions.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where a call is written.
    pub(crate) fn range_of(&self, site: SiteId) -> TextRange {
        self.program.range(self.sites[site].clause)
    }
}
