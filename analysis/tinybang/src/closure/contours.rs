//! Call-site polymorphism: a contour names the calls by which a body was reached, with recursion folded.

use rustc_hash::FxHashMap;

use super::Precision;
use crate::{
    Interner,
    program::{FunctionId, Var},
};

/// An application, and the function that it entered. Naming the function keeps self-sends, which all pass one
/// application in `seal`, from looking like recursion.
pub(super) type Call = (Var, FunctionId);

/// An interned list of steps, in which no call occurs twice. So there are finitely many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Contour(u32);

impl Contour {
    pub(super) const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    /// With the contour that the closure was made in, which keeps apart sealed objects that meet in a union.
    Call(Call, Contour),
    /// An index into [`Contours::loops`].
    Loop(usize),
}

#[derive(Clone, Copy)]
struct Node {
    parent: Contour,
    step: Option<Step>,
    length: u32,
    has_loop: bool,
    without_origins: Contour,
}

/// Looking at this many calls costs about as much as a step of the queue.
const CALLS_PER_STEP: usize = 16;

pub(super) struct Contours {
    precision: Precision,
    nodes: Vec<Node>,
    known: FxHashMap<(Contour, Step), Contour>,
    /// Each is sorted.
    loops: Interner<Box<[Call]>>,
    /// The length of the shortest contour that holds a call, below which a search for it can stop.
    shallowest: FxHashMap<Call, u32>,
    calls_seen: usize,
}

impl Contours {
    pub(super) fn new(precision: Precision) -> Self {
        let (empty, has_loop) = (Contour::EMPTY, precision == Precision::Coarse);
        Self {
            precision,
            nodes: vec![Node { parent: empty, step: None, length: 0, has_loop, without_origins: empty }],
            known: FxHashMap::default(),
            loops: Interner::default(),
            shallowest: FxHashMap::default(),
            calls_seen: 0,
        }
    }

    pub(super) fn has_loop(&self, contour: Contour) -> bool {
        self.node(contour).has_loop
    }

    pub(super) fn without_origins(&self, contour: Contour) -> Contour {
        self.node(contour).without_origins
    }

    /// The work done since the last time that this was asked.
    pub(super) fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.calls_seen) / CALLS_PER_STEP
    }

    /// The contour of a closure, made in `origin`, that `call` enters from `caller`.
    pub(super) fn enter(&mut self, caller: Contour, call: Call, origin: Contour) -> Contour {
        if self.precision == Precision::Coarse {
            return self.enter_coarsely(caller, call);
        }
        let Some(repeated) = self.find(caller, call) else {
            return self.extend(caller, Step::Call(call, self.without_origins(origin)));
        };
        let Node { parent, step, .. } = self.node(repeated);
        if repeated == caller && matches!(step, Some(Step::Loop(_))) {
            return caller;
        }
        let stretch = self.ancestry(caller).take_while(|contour| *contour != parent);
        let mut calls: Vec<_> = stretch.flat_map(|contour| self.last_calls(contour)).copied().collect();
        calls.sort_unstable();
        self.calls_seen += calls.len() * 4;
        let index = self.loops.insert_full(calls.into()).0;
        self.extend(parent, Step::Loop(index))
    }

    /// Keeps the first call and the last two.
    fn enter_coarsely(&mut self, mut caller: Contour, call: Call) -> Contour {
        if let Node { length: 3, parent, step: Some(last), .. } = self.node(caller) {
            caller = self.extend(self.node(parent).parent, last);
        }
        self.extend(caller, Step::Call(call, Contour::EMPTY))
    }

    /// The prefix of `contour` whose last step holds `call`.
    fn find(&mut self, contour: Contour, call: Call) -> Option<Contour> {
        let count = (self.node(contour).length + 1).saturating_sub(*self.shallowest.get(&call)?) as usize;
        self.calls_seen += count;
        self.ancestry(contour)
            .take(count)
            .find(|prefix| self.last_calls(*prefix).binary_search(&call).is_ok())
    }

    fn extend(&mut self, parent: Contour, step: Step) -> Contour {
        if let Some(known) = self.known.get(&(parent, step)) {
            return *known;
        }
        let before = self.node(parent);
        let plain_step = match step {
            Step::Call(call, _) => Step::Call(call, Contour::EMPTY),
            Step::Loop(_) => step,
        };
        let is_plain = (before.without_origins, plain_step) == (parent, step);
        let plain = (!is_plain).then(|| self.extend(before.without_origins, plain_step));
        let (contour, length) = (Contour(self.nodes.len() as u32), before.length + 1);
        let has_loop = before.has_loop || matches!(step, Step::Loop(_));
        self.nodes.push(Node {
            parent,
            step: Some(step),
            length,
            has_loop,
            without_origins: plain.unwrap_or(contour),
        });
        self.known.insert((parent, step), contour);
        for call in self.last_calls(contour).to_vec() {
            self.shallowest.entry(call).and_modify(|least| *least = length.min(*least)).or_insert(length);
        }
        contour
    }

    fn node(&self, contour: Contour) -> Node {
        self.nodes[contour.0 as usize]
    }

    /// The contour and its prefixes, longest first.
    fn ancestry(&self, contour: Contour) -> impl Iterator<Item = Contour> {
        std::iter::successors(Some(contour), |contour| Some(self.node(*contour).parent))
            .take_while(|contour| *contour != Contour::EMPTY)
    }

    fn last_calls(&self, contour: Contour) -> &[Call] {
        match &self.nodes[contour.0 as usize].step {
            Some(Step::Call(call, _)) => std::slice::from_ref(call),
            Some(Step::Loop(index)) => &self.loops[*index],
            None => &[],
        }
    }
}
