//! The types of the parts of a definition, for the editor.

use hop_base::{Budget, Exhausted, Name};
use rustc_hash::FxHashMap;

use crate::{
    Abbreviation, Context, Id, Layout, Place, Scheme, Signature, World,
    allowance::{PER_PROBED_VARIABLE, with_budget},
    explain::accepted_kinds,
    generate::{Generator, Options},
    head::Var,
    members::Members,
    scheme::{Twins, build},
    settle::{Purpose, settle},
    shape::Shape,
    solver::{NONE, Solver},
    survey::{Port, Survey, Walker},
    view::{Printer, Rooted, exact},
};

/// A definition solved once more, with a variable for each of its expressions and binders.
///
/// Every answer is `None` or empty for a place that it does not know, or if the budget runs out.
pub struct Probe<'a> {
    world: Box<dyn World + 'a>,
    item: Id,
    aliases: Vec<(Name, &'a Abbreviation)>,
    solver: Solver,
    vars: FxHashMap<Place, Var>,
    /// The definition itself, whose letters its parts share. With a signature they share that one's instead.
    whole: Option<Var>,
    signature: Option<&'a Shape>,
}

/// Something that a hole might be filled with.
#[derive(Clone, Copy)]
pub enum Candidate<'a> {
    Definition(&'a Scheme),
    Binder(Place),
}

impl<'a> Probe<'a> {
    /// `group` holds `item` and the definitions that are inferred together with it.
    pub fn new(
        world: Box<dyn World + 'a>,
        item: Id,
        group: &[Id],
        signature: Option<&'a Signature>,
        aliases: Vec<(Name, &'a Abbreviation)>,
    ) -> Option<Self> {
        let options = Options { is_tracing: true, is_inspecting: true, ..Options::default() };
        let (solver, vars, whole) = with_budget(&*world, |budget| {
            let mut generator = Generator::new(&*world, budget, options);
            let mut whole = None;
            if let Some(signature) = signature {
                signature.check_body(&mut generator, item).ok()?;
            } else {
                let ports: Vec<_> = generator.group(group).ok()?.into_iter().map(Port::giving).collect();
                settle(&mut generator.solver, &ports, Purpose::Scheme, generator.budget).ok()?;
                whole = group.iter().position(|&member| member == item).map(|index| ports[index].var);
            }
            let Generator { mut solver, inspected: vars, .. } = generator;
            solver.site = NONE;
            Some((solver, vars, whole))
        })?;
        Some(Self { world, item, aliases, solver, vars, whole, signature: signature.map(|it| &it.shape) })
    }

    fn scheme(&self, ports: &[Port], twins: Twins, budget: &mut Budget<'_>) -> Result<Scheme, Exhausted> {
        budget.grant(PER_PROBED_VARIABLE * self.solver.var_count() as u64);
        let ports: Vec<_> = self.whole.map(Port::giving).into_iter().chain(ports.iter().copied()).collect();
        let survey = Survey::new(&self.solver, &ports, |_| false, budget)?;
        build(&self.solver, &ports, &survey, twins, budget)
    }

    /// Calls `read` with a printer that knows the definition's letters, and with the node of each port.
    fn view<T>(
        &self,
        ports: &[Port],
        layout: Layout,
        read: impl FnOnce(&Shape, &mut Printer<'_>, &[Var]) -> T,
    ) -> Option<T> {
        let twins = if ports.iter().all(|port| port.gives) { Twins::With } else { Twins::Without };
        let rooted = with_budget(&*self.world, |budget| {
            self.scheme(ports, twins, budget)?.described(
                self.whole.is_some(),
                Context { world: &*self.world, item: self.item, aliases: &self.aliases },
                budget,
            )
        });
        let Rooted { shape, roots, .. } = rooted.ok()?;
        let mut printer = Printer::new(&shape, layout);
        let first = usize::from(self.whole.is_some());
        roots[..first].iter().for_each(|&whole| drop(printer.print(whole)));
        Some(read(&shape, &mut printer, &roots[first..first + ports.len()]))
    }

    /// The readable types of expressions and binders, as they are instantiated there.
    pub fn types(&self, places: &[Place], layout: Layout) -> Vec<Option<String>> {
        let ports: Vec<_> =
            places.iter().filter_map(|place| self.vars.get(place)).map(|&var| Port::giving(var)).collect();
        let print = |_: &Shape, printer: &mut Printer<'_>, nodes: &[Var]| {
            nodes.iter().map(|&node| printer.print(node)).collect::<Vec<_>>()
        };
        let mut texts = self.view(&ports, layout, print).unwrap_or_default().into_iter();
        places.iter().map(|place| self.vars.get(place).and_then(|_| texts.next())).collect()
    }

    /// The exact type of a place, with the constraints that bear on it.
    pub fn exact(&self, place: Place, layout: Layout) -> Option<String> {
        let ports = [Port::giving(*self.vars.get(&place)?)];
        let scheme = with_budget(&*self.world, |budget| self.scheme(&ports, Twins::Without, budget)).ok()?;
        let Rooted { shape, roots, .. } = exact(&scheme);
        let mut printer = Printer::new(&shape, layout);
        // The whole definition is printed first, so that the place gets its letters.
        roots.iter().map(|&root| printer.print(root)).collect::<Vec<_>>().pop()
    }

    /// The type that the surroundings of an expression take.
    pub fn wanted(&self, place: Place, layout: Layout) -> Option<String> {
        self.view(&[Port::taking(*self.vars.get(&place)?)], layout, |_, printer, nodes| {
            printer.print(nodes[0])
        })
    }

    /// What the value of a place has.
    pub fn offers(&self, place: Place) -> Members {
        self.members(place, true)
    }

    /// What the surroundings of a place ask of it.
    pub fn needs(&self, place: Place) -> Members {
        self.members(place, false)
    }

    fn members(&self, place: Place, gives: bool) -> Members {
        let read = |shape: &Shape, printer: &mut Printer<'_>, nodes: &[Var]| {
            Members::of(shape, printer, nodes[0], self.signature)
        };
        let members =
            self.vars.get(&place).and_then(|&var| self.view(&[Port { var, gives }], Layout::ONE_LINE, read));
        members.unwrap_or_default()
    }

    /// Whether the candidate could stand at a hole without a new error.
    pub fn fits(&self, hole: Place, candidate: Candidate<'_>) -> bool {
        let attempt = |budget: &mut Budget<'_>| {
            let mut solver = self.solver.trial(budget).ok()?;
            solver.clashes.clear();
            let hole = *self.vars.get(&hole)?;
            let value = match candidate {
                Candidate::Definition(scheme) => scheme.instantiate(&mut solver) + scheme.roots[0],
                Candidate::Binder(binder) => *self.vars.get(&binder)?,
            };
            solver.flow(value, hole);
            solver.solve(budget).ok()?;
            Some(solver.clashes.is_empty() && !self.is_overasked(&solver, value, hole))
        };
        with_budget(&*self.world, attempt).unwrap_or(false)
    }

    /// A parameter has no value to clash, but it cannot be both an Int for the body and a record for the hole.
    fn is_overasked(&self, solver: &Solver, value: Var, hole: Var) -> bool {
        let mut walker = Walker::default();
        let mut kinds = |var| {
            let kinds = |usage| accepted_kinds(self.solver.head_of(usage), self.solver.slots(usage));
            walker.uses(&self.solver, var).into_iter().map(kinds).fold(u32::MAX, |all, own| all & own)
        };
        (value as usize) < self.solver.var_count()
            && solver.values(value).next().is_none()
            && kinds(value) & kinds(hole) == 0
    }
}
