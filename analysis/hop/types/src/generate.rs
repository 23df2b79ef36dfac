//! Turns bodies into constraints.

mod data;
mod expr;
mod locals;
mod operators;

use std::hash::BuildHasher;

use hop_base::{Budget, Exhausted, Name};
use hop_terms::{BinderId, Body, ExprId, LabelId};
use indexmap::IndexMap;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use self::locals::Binding;
use crate::{
    Id, Linker, Part, Place, Scheme, Source, World,
    allowance::{PER_DATUM, PER_EXPRESSION},
    explain::{Cuts, Finding},
    head::{Head, Kind, Occurrence, Slot, Var},
    solver::{NONE, SiteId, Solver},
};

/// One reference, as reached from the definition being checked through the bodies put in place of others.
pub(crate) type Path = u64;

/// What a variable or a head is attributed to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Site {
    pub(crate) place: Place,
    /// It lies in the definitions being checked.
    pub(crate) is_own: bool,
    /// It is part of the scheme of the reference at `place`, rather than written there.
    pub(crate) instance: Option<Instance>,
}

impl Site {
    /// The place, unless the site is only part of a scheme that is used there.
    pub(crate) fn written(self) -> Option<Place> {
        self.instance.is_none().then_some(self.place)
    }

    /// Whether it is written in the definitions being checked.
    pub(crate) fn is_written_here(self) -> bool {
        self.is_own && self.instance.is_none()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Instance {
    pub(crate) path: Path,
    /// `None` for a local definition.
    pub(crate) of: Option<Id>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Inlining {
    /// The body gets only what this reference passes to it.
    Closed,
    /// It may get anything from outside too, so that its cases are settled as they are in its scheme.
    Open,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Options<'a> {
    /// Gives every expression a variable and a site of its own, and explains each clash.
    pub(crate) is_tracing: bool,
    /// Also solves local definitions in place, and remembers the variable of every expression and binder.
    pub(crate) is_inspecting: bool,
    /// The references to replace by their bodies.
    pub(crate) inlined: Option<&'a FxHashMap<Path, Inlining>>,
    pub(crate) cuts: Option<&'a Cuts>,
    /// A reference to take for an empty extension, in a definition that is inferred alone.
    pub(crate) blank: Option<ExprId>,
    pub(crate) linker: Option<&'a Linker>,
}

impl<'a> Options<'a> {
    pub(crate) fn tracing(cuts: &'a Cuts) -> Self {
        Self { is_tracing: true, cuts: Some(cuts), ..Self::default() }
    }

    fn solver(&self) -> Solver {
        let mut solver = Solver::new(self.linker.cloned());
        if self.is_tracing && !self.is_inspecting {
            solver.keep_cycles();
        }
        solver
    }
}

/// A monomorphic variable, which a local definition's own solver sees as an extra parameter.
type Cell = u32;

pub(crate) struct Generator<'a, 'b> {
    world: &'a dyn World,
    pub(crate) budget: &'a mut Budget<'b>,
    options: Options<'a>,
    pub(crate) solver: Solver,
    /// How many local definitions enclose the solver.
    depth: u32,
    /// The variables here of cells that belong to outer solvers.
    outer: IndexMap<Cell, Var, FxBuildHasher>,
    cells: Vec<(u32, Var)>,
    pub(crate) sites: Vec<Site>,
    pub(crate) findings: Vec<Finding>,
    pub(crate) has_clashed: bool,
    pub(crate) inspected: FxHashMap<Place, Var>,
    /// The variables of the bodies that are [`Inlining::Open`].
    pub(crate) opened: Vec<Var>,
}

/// One body being turned into constraints.
struct Frame<'a, 'g> {
    item: Id,
    body: &'a Body,
    bindings: ArenaMap<BinderId, Binding>,
    /// The definitions inferred together with this one, sorted.
    group: &'g [(Id, Cell)],
    path: Path,
}

impl Frame<'_, '_> {
    fn place(&self, part: Part) -> Place {
        Place { item: self.item, part }
    }

    fn path_through(&self, reference: ExprId) -> Path {
        FxBuildHasher.hash_one((self.path, self.item, reference)) | 1
    }
}

impl<'a, 'b> Generator<'a, 'b> {
    pub(crate) fn new(world: &'a dyn World, budget: &'a mut Budget<'b>, options: Options<'a>) -> Self {
        Self {
            world,
            budget,
            options,
            solver: options.solver(),
            depth: 0,
            outer: IndexMap::default(),
            cells: Vec::new(),
            sites: Vec::new(),
            findings: Vec::new(),
            has_clashed: false,
            inspected: FxHashMap::default(),
            opened: Vec::new(),
        }
    }

    /// Returns the variable of each member. They see each other monomorphically.
    pub(crate) fn group(&mut self, members: &[Id]) -> Result<SmallVec<[Var; 1]>, Exhausted> {
        self.group_at(members, 0)
    }

    /// Returns the variable of a definition that sees even itself only through its signature.
    pub(crate) fn signed(&mut self, item: Id) -> Result<Var, Exhausted> {
        self.body(item, &[], 0)
    }

    fn group_at(&mut self, members: &[Id], path: Path) -> Result<SmallVec<[Var; 1]>, Exhausted> {
        self.solver.site = NONE;
        let vars: SmallVec<[Var; 1]> = members.iter().map(|_| self.solver.fresh()).collect();
        let mut group: SmallVec<[_; 1]> =
            members.iter().zip(&vars).map(|(&id, &var)| (id, self.cell(var))).collect();
        group.sort_unstable();
        for (&item, &var) in members.iter().zip(&vars) {
            let value = self.body(item, &group, path)?;
            self.solver.flow(value, var);
        }
        Ok(vars)
    }

    fn body(&mut self, item: Id, group: &[(Id, Cell)], path: Path) -> Result<Var, Exhausted> {
        let Some(body) = self.world.body(item) else { return Ok(self.solver.fresh()) };
        // A trace shares nothing, and an error that it cannot afford is reported as something else.
        let rate = PER_EXPRESSION * if self.options.is_tracing { 4 } else { 1 };
        self.budget.grant(rate * body.exprs.len() as u64);
        let bindings = ArenaMap::with_capacity(body.binders.len());
        self.expr(&mut Frame { item, body, bindings, group, path }, body.root)
    }

    fn cell(&mut self, var: Var) -> Cell {
        self.cells.push((self.depth, var));
        self.cells.len() as Cell - 1
    }

    fn var_of(&mut self, cell: Cell) -> Var {
        match self.cells[cell as usize] {
            (depth, var) if depth == self.depth => var,
            _ => {
                self.solver.site = NONE;
                *self.outer.entry(cell).or_insert_with(|| self.solver.fresh())
            }
        }
    }

    /// Attributes what is made next to a part of the body.
    fn at(&mut self, frame: &Frame<'_, '_>, part: Part) {
        if self.options.is_tracing {
            self.solver.site =
                self.site(Site { place: frame.place(part), is_own: frame.path == 0, instance: None });
        }
    }

    pub(crate) fn is_tracing(&self) -> bool {
        self.options.is_tracing
    }

    fn site(&mut self, site: Site) -> SiteId {
        if self.sites.last() != Some(&site) {
            self.sites.push(site);
        }
        self.sites.len() as SiteId - 1
    }

    fn note(&mut self, frame: &Frame<'_, '_>, part: Part, var: Var) {
        if self.options.is_inspecting && self.depth == 0 && frame.path == 0 {
            self.inspected.insert(frame.place(part), var);
        }
    }

    fn is_inlined(&self, path: Path) -> bool {
        self.options.inlined.is_some_and(|paths| paths.contains_key(&path))
    }

    /// The variable of a reference to a definition, at the expression `id`.
    fn reference(&mut self, frame: &Frame<'_, '_>, id: ExprId, item: Id) -> Result<Var, Exhausted> {
        if self.options.blank == Some(id) {
            return Ok(self.solver.holding(Head::new(Kind::Ext), &[]));
        }
        if let Ok(index) = frame.group.binary_search_by_key(&item, |&(member, _)| member) {
            return Ok(self.var_of(frame.group[index].1));
        }
        if let Some(&inlining) = self.options.inlined.and_then(|paths| paths.get(&frame.path_through(id)))
            && let Source::Group(members) = self.world.source(item)
            && let Some(index) = members.iter().position(|&member| member == item)
        {
            let var = self.group_at(&members, frame.path_through(id))?[index];
            self.opened.extend((inlining == Inlining::Open && self.depth == 0).then_some(var));
            return Ok(var);
        }
        let scheme = &*self.world.scheme(item).scheme();
        Ok(self.instantiate(frame, id, Some(item), scheme)? + scheme.roots[0])
    }

    fn instantiate(
        &mut self,
        frame: &Frame<'_, '_>,
        id: ExprId,
        of: Option<Id>,
        scheme: &Scheme,
    ) -> Result<Var, Exhausted> {
        if scheme.flows.is_empty() && of.is_some() {
            self.budget.grant(PER_DATUM * scheme.size() as u64);
        }
        self.budget.spend(scheme.size())?;
        if !self.options.is_tracing {
            return Ok(scheme.instantiate(&mut self.solver));
        }
        let instance = Some(Instance { path: frame.path_through(id), of });
        self.solver.site =
            self.site(Site { place: frame.place(Part::Expr(id)), is_own: frame.path == 0, instance });
        if self.options.is_inspecting {
            return Ok(scheme.with_blanks_apart().instantiate(&mut self.solver));
        }
        Ok(scheme.instantiate(&mut self.solver))
    }

    /// Takes note of the solver's clashes.
    pub(crate) fn collect_clashes(&mut self) {
        self.has_clashed |= !self.solver.clashes.is_empty();
        if self.options.is_tracing && !self.options.is_inspecting {
            self.findings.extend(Finding::all(
                self.world,
                &self.solver,
                &self.sites,
                self.options.inlined.is_some(),
            ));
        }
    }

    fn label(&self, frame: &Frame<'_, '_>, label: LabelId) -> (Name, Occurrence) {
        let name = frame.body[label];
        (name, self.options.linker.map_or(0, |linker| linker.written(name, frame.place(Part::Label(label)))))
    }

    fn parameter(&self, frame: &Frame<'_, '_>, binder: BinderId, var: Var) -> Slot {
        let (name, place) = (frame.body[binder].name, frame.place(Part::Binder(binder)));
        Slot::named(0, name, var, self.options.linker.map_or(0, |linker| linker.written(name, place)))
    }

    fn built_in(&self, name: Name) -> (Name, Occurrence) {
        (name, self.options.linker.map_or(0, |linker| linker.built_in(name)))
    }
}
