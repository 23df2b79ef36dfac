//! Infers the types of one phrase, in a store of its own.
//!
//! Each expression is checked against the type that its context expects. That type was made at the context's
//! level, so a hidden type that would leave its scope is caught where it meets it.

mod advice;
mod binding;
mod dynamics;
mod expression;
mod mismatch;
mod operators;
mod outcome;
mod pattern;
mod record;

use hop_base::{Budget, Name, TextRange, TextSize};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use outcome::{Checked, MAX_BULK};

use crate::{
    body::{Body, Constant, ExprId, Label, LocalId, PatternId, Source, Top, WrittenId},
    builtins::BuiltinType,
    display::{self, Printed},
    problem::Problem,
    scope::{Key, Reads, Scope},
    types::{GENERIC, Head, Id, Origin, Store, TOP_LEVEL, Through, Ty, Weaks},
};

/// A phrase may take this many steps, and [`STEPS_PER_BYTE`] more for each byte of it.
const BASE_STEPS: u64 = 24_000_000;
const STEPS_PER_BYTE: u64 = 1_000;

/// A long phrase needs more steps, but no larger types. So that one which doubles is stopped as early there, an
/// instance may have this many nodes and edges, which is all that the base steps can build and copy, or
/// [`PARTS_PER_BYTE`] for each byte of the phrase if that is more.
const LARGEST_INSTANCE: usize = 750_000;
const PARTS_PER_BYTE: usize = 2;

/// A monomorphic type this large comes into a phrase once, however often it is used.
const WORTH_SHARING: usize = 32;

pub(crate) struct Inference<'a> {
    pub(crate) store: Store<'a>,
    /// The type of what was never looked at.
    pub(crate) unknown: Ty,
    pub(crate) expr_types: Vec<Ty>,
    pub(crate) pattern_types: Vec<Ty>,
    local_types: Vec<Ty>,
    label_uses: Vec<LabelUse>,
    /// By the `id` of a [`Head::Skolem`].
    pub(crate) skolems: Vec<Skolem>,
    /// Each `dynamic e`, with the type of `e`.
    pub(crate) dynamics: Vec<(ExprId, Ty)>,
    pub(crate) weaks: Weaks,
    /// What it asked about weak variables. These are numbered on from the body's reads.
    weak_reads: Reads,
    /// Later errors of a phrase mostly follow from the first.
    first_error: Option<Problem>,
    /// The [bulk](Checked::bulk) of what has been frozen so far.
    bulk: usize,
}

impl Inference<'_> {
    pub(crate) fn type_of_expr(&self, expr: ExprId) -> Ty {
        self.expr_types[expr.0 as usize]
    }

    pub(crate) fn type_of_pattern(&self, pattern: PatternId) -> Ty {
        self.pattern_types[pattern.0 as usize]
    }

    pub(crate) fn type_of_local(&self, local: LocalId) -> Ty {
        self.local_types[local.0 as usize]
    }

    /// The Skolem type that this very node is.
    fn skolem_at(&self, ty: Ty) -> Option<Skolem> {
        let Head::Skolem { id, .. } = self.store.node(ty).head else { return None };
        Some(self.skolems[id as usize])
    }

    pub(crate) fn label_use(&self, range: TextRange) -> Option<LabelUse> {
        self.label_uses.iter().find(|used| used.label.range == range).copied()
    }

    pub(crate) fn short_type(&mut self, ty: Ty) -> String {
        display::short(&self.store.snapshot(ty), &self.skolems).flat()
    }

    /// The short form of each type, with one naming of their variables.
    pub(crate) fn short_types(&mut self, types: impl IntoIterator<Item = Ty>) -> Vec<Printed> {
        let together = self.store.add(Head::Tuple, types, GENERIC, Origin::default());
        display::for_message(&self.weaks.snapshot(&mut self.store, together), &self.skolems)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct LabelUse {
    pub(crate) label: Label,
    pub(crate) field: Ty,
    /// `None` if only this field of it was looked at.
    pub(crate) record: Option<Ty>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Skolem {
    pub(crate) name: Name,
    pub(crate) role: Role,
    /// The pattern, constructor or quantifier that made it.
    pub(crate) range: TextRange,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Role {
    /// What a pattern of this `Exist` constructor hides.
    Hidden(Name),
    /// A variable of this `All` constructor, while its argument is checked.
    Rigid(Name),
    /// A universal variable of a dynamic pattern, while the pattern is checked.
    Universal,
    /// The variable at `position` in the prefix of the case with this pattern.
    Existential { case: PatternId, position: u32 },
}

struct Checker<'a, 'b> {
    out: Inference<'a>,
    body: &'b Body,
    scope: Scope<'b>,
    level: u32,
    /// By their reads, the types that were [worth sharing](WORTH_SHARING).
    shared: FxHashMap<u32, Ty>,
    /// What the patterns in progress have bound, and the variables that are rigid until they end.
    bound: Vec<Ty>,
    universals: Vec<Ty>,
    /// The nodes of the prefix of the case whose pattern is being checked.
    prefix: Vec<Ty>,
    /// How many abstract types patterns have made.
    opened: usize,
}

/// `size` is that of the phrase's text. The flow of the `watched` label is noted in the store.
pub(crate) fn infer<'a>(
    body: &Body,
    scope: Scope<'_>,
    size: TextSize,
    watched: Option<Name>,
    poll: &'a dyn Fn(),
) -> Inference<'a> {
    let mut store = Store::new(Budget::new(BASE_STEPS + STEPS_PER_BYTE * u64::from(u32::from(size)), poll));
    store.largest_instance = LARGEST_INSTANCE.max(PARTS_PER_BYTE * usize::from(size));
    store.watched = watched.map(|label| (label, Vec::new()));
    let unknown = store.variable(GENERIC, Origin::default());
    let out = Inference {
        store,
        unknown,
        expr_types: vec![unknown; body.exprs.len()],
        pattern_types: vec![unknown; body.patterns.len()],
        local_types: vec![unknown; body.locals.len()],
        label_uses: Vec::new(),
        skolems: Vec::new(),
        dynamics: Vec::new(),
        weaks: Weaks::default(),
        weak_reads: Reads::default(),
        first_error: None,
        bulk: 0,
    };
    let (bound, universals, prefix) = Default::default();
    let mut checker = Checker {
        out,
        body,
        scope,
        level: TOP_LEVEL,
        shared: FxHashMap::default(),
        bound,
        universals,
        prefix,
        opened: 0,
    };
    match &body.top {
        Some(Top::Let(group)) => checker.top_group(group),
        Some(Top::Expr(operand)) => _ = checker.operand(*operand),
        None => {}
    }
    checker.out
}

/// Imports what `scope` has made of a weak variable, if anything. `first_read` is the number of `reads`' first.
pub(crate) fn settled_weak(
    scope: Scope<'_>,
    reads: &mut Reads,
    first_read: u32,
) -> impl FnMut(&mut Store<'_>, Id, Origin) -> Option<Ty> {
    move |store, id, used| {
        let (read, meaning) = reads.ask(scope, Key::Weak(id))?;
        Some(store.import(meaning.scheme()?, &[], TOP_LEVEL, through(used.range, first_read + read)))
    }
}

fn through(range: TextRange, read: u32) -> impl Fn(usize) -> Origin {
    move |part| Origin { range, through: Some(Through { read, part: part as u32 }) }
}

impl Checker<'_, '_> {
    fn report(&mut self, problem: impl FnOnce(&mut Self) -> Problem) {
        if self.out.first_error.is_none() {
            self.out.first_error = Some(problem(self));
        }
    }

    /// Whether the budget is spent, which is then an error at `range`.
    fn is_exhausted(&mut self, range: TextRange) -> bool {
        let is_exhausted = self.out.store.spend(0).is_err();
        if is_exhausted {
            self.report(|_| mismatch::too_large(range));
        }
        is_exhausted
    }

    fn deeper<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.level;
        self.level += 1;
        let result = step(self);
        self.level = outer;
        result
    }

    fn fresh(&mut self, range: TextRange) -> Ty {
        self.out.store.variable(self.level, Origin::at(range))
    }

    fn node(&mut self, head: Head, children: impl IntoIterator<Item = Ty>, range: TextRange) -> Ty {
        self.out.store.add(head, children, self.level, Origin::at(range))
    }

    fn basic(&mut self, ty: BuiltinType, range: TextRange) -> Ty {
        self.out.store.add(Head::Data(ty.data()), [], TOP_LEVEL, Origin::at(range))
    }

    fn applied(&mut self, ty: BuiltinType, argument: Ty, range: TextRange) -> Ty {
        self.node(Head::Data(ty.data()), [argument], range)
    }

    fn constant(&mut self, constant: &Constant, range: TextRange) -> Ty {
        let ty = match constant {
            Constant::Int(_) => BuiltinType::Int,
            Constant::String(_) => BuiltinType::String,
            Constant::Bool(_) => BuiltinType::Bool,
            Constant::Unit => BuiltinType::Unit,
        };
        self.basic(ty, range)
    }

    fn skolem(&mut self, name: Name, role: Role, range: TextRange) -> Head {
        self.out.skolems.push(Skolem { name, role, range });
        Head::Skolem { id: self.out.skolems.len() as u32 - 1, scope: self.level }
    }

    fn written(&mut self, written: WrittenId, given: &[Ty]) -> Ty {
        let written = &self.body[written];
        self.out.store.import(&written.scheme, given, self.level, |part| written.origins[part])
    }

    /// An instance of the type of a top-level name or a constructor, used at `range`.
    fn instance(&mut self, source: Source, given: &[Ty], range: TextRange) -> Ty {
        let body = self.body;
        let Some(scheme) = body.meaning(source).and_then(|meaning| meaning.scheme()) else {
            return self.fresh(range);
        };
        if self.is_exhausted(range) {
            return self.fresh(range);
        }
        let store = &mut self.out.store;
        let read = match source {
            Source::Read(read) => read,
            Source::Declared(at) => {
                return store
                    .import(scheme, given, self.level, |part| body.declared[at as usize].origins[part]);
            }
        };
        if let Some(shared) = self.shared.get(&read) {
            return *shared;
        }
        let shares =
            scheme.len() > WORTH_SHARING && !scheme.heads().any(|head| matches!(head, Head::Parameter(_)));
        let root =
            store.import(scheme, given, if shares { TOP_LEVEL } else { self.level }, through(range, read));
        self.resolve_weaks(root);
        if shares {
            self.shared.insert(read, root);
        }
        root
    }

    fn resolve_weaks(&mut self, imported: Ty) {
        let Inference { store, weaks, weak_reads, .. } = &mut self.out;
        weaks.resolve(
            store,
            imported,
            settled_weak(self.scope, weak_reads, self.body.reads.list.len() as u32),
        );
    }

    /// An instance of a constructor: its hidden variables, its argument and its result.
    fn constructor(&mut self, source: Source, range: TextRange) -> (Vec<Ty>, Ty, Ty) {
        let constructor = self.body.constructor(source);
        let hidden: Vec<_> =
            constructor.iter().flat_map(|it| &it.hidden).map(|_| self.fresh(range)).collect();
        let ty = self.instance(source, &hidden, range);
        match self.out.store.parts(ty, Head::Arrow) {
            Some([argument, result]) => (hidden, argument, result),
            None => (hidden, self.fresh(range), ty),
        }
    }

    /// The parts of `ty`, if it is known to be a tuple of this many.
    fn tuple_parts(&mut self, ty: Ty, count: usize) -> Option<SmallVec<[Ty; 4]>> {
        let store = &mut self.out.store;
        (store.head(ty) == Head::Tuple).then(|| store.children(ty)).filter(|parts| parts.len() == count)
    }
}
