//! Signatures, and the check that a definition keeps its promise.

use hop_base::{Budget, Exhausted};
use hop_terms::WrittenType;

use crate::{
    Id, Layout, Linker, Part, Place, Problem, Scheme, World,
    allowance::{PER_CHECKED_PART, too_complex, with_budget},
    explain::{Findings, explain},
    generate::{Generator, Options, Site},
    infer::{member, solve_group},
    scheme::{Twins, build},
    shape::{Embedding, Shape, Variables, resolve},
    solver::{NONE, Solver},
    survey::{Port, Survey},
};

/// A signature that is well formed and consistent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub(crate) shape: Shape,
    scheme: Scheme,
}

impl Signature {
    /// An error without problems has been reported elsewhere, as for an unknown name or a broken alias.
    pub fn new(
        world: &dyn World,
        item: Id,
        written: &WrittenType,
        linker: Option<&Linker>,
    ) -> Result<Self, Vec<Problem>> {
        let shape = resolve(world, item, written, None, linker)?;
        let problem = match with_budget(world, |budget| scheme_of(&shape, linker, budget)) {
            Ok(Some(scheme)) => return Ok(Self { shape, scheme }),
            Ok(None) => {
                let message = "these bounds contradict each other: a lower bound does not fit an upper one";
                Problem::error("invalid-type", Place { item, part: Part::Signature }, message.into())
            }
            Err(Exhausted) => too_complex(world, item, "Make its signature simpler."),
        };
        Err(vec![problem])
    }

    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// Whether the definition keeps this promise. If not, [`Self::problems`] says why.
    pub fn is_kept(&self, world: &dyn World, item: Id, linker: Option<&Linker>) -> bool {
        let options = Options { linker, ..Options::default() };
        let by_body = with_budget(world, |budget| {
            let mut generator = Generator::new(world, budget, options);
            self.check_body(&mut generator, item).is_ok() && !generator.has_clashed
        });
        by_body || self.is_kept_by_scheme(world, item, options)
    }

    /// Merging and settling can give a scheme a type that its body, read directly, does not show.
    fn is_kept_by_scheme(&self, world: &dyn World, item: Id, options: Options<'_>) -> bool {
        let group = world.group_without_signature(item);
        let solved = solve_group(world, &group, options, &|_| true).ok().filter(|solved| !solved.has_error);
        let Some(scheme) = &solved.map(|solved| member(world, &solved.together, 0)) else { return false };
        // The search among bounds can miss a way, but a type that is word for word the scheme needs none.
        let is_verbatim = || {
            let text = self.show(Layout::after(""));
            !text.contains('…') && self.shape.has_no_alias() && text == scheme.exact(Layout::after(""))
        };
        is_verbatim() || with_budget(world, |budget| subsumes(scheme, &self.shape, budget)) == Ok(true)
    }

    pub fn problems(&self, world: &dyn World, item: Id) -> Vec<Problem> {
        let solve = |options: Options<'_>| {
            with_budget(world, |budget| {
                let mut generator = Generator::new(world, budget, options);
                self.check_body(&mut generator, item)?;
                Ok(Findings { errors: generator.findings, ..Findings::default() })
            })
        };
        match explain(world, &[item], &solve) {
            Ok(problems) if !problems.is_empty() => problems,
            _ => vec![too_complex(world, item, "Make its signature simpler, or split the definition.")],
        }
    }

    pub(crate) fn check_body(&self, generator: &mut Generator<'_, '_>, item: Id) -> Result<(), Exhausted> {
        let body = generator.signed(item)?;
        let first_site = generator.sites.len() as u32;
        let is_tracing = generator.is_tracing();
        if is_tracing {
            generator.sites.extend(self.shape.nodes.iter().map(|node| {
                let place = Place { item, part: node.source.map_or(Part::Signature, Part::Type) };
                Site { place, is_own: true, instance: None }
            }));
        }
        let site = |node| if is_tracing { first_site + node } else { NONE };
        generator.budget.grant(PER_CHECKED_PART * self.shape.nodes.len() as u64);
        let promise = Embedding::embed(&self.shape, &mut generator.solver, Variables::Rigid, &site);
        generator.solver.flow(body, promise);
        generator.solver.solve_with_choices(generator.budget)?;
        generator.collect_clashes();
        Ok(())
    }
}

/// The type that a shape gives its users, unless its bounds are inconsistent.
fn scheme_of(
    shape: &Shape,
    linker: Option<&Linker>,
    budget: &mut Budget<'_>,
) -> Result<Option<Scheme>, Exhausted> {
    budget.grant(PER_CHECKED_PART * shape.nodes.len() as u64);
    let mut solver = Solver::new(linker.cloned());
    let ports = [Port::giving(Embedding::embed(shape, &mut solver, Variables::Flexible, &|_| NONE))];
    solver.solve(budget)?;
    if !solver.clashes.is_empty() {
        return Ok(None);
    }
    let survey = Survey::new(&solver, &ports, |_| false, budget)?;
    build(&solver, &ports, &survey, Twins::Without, budget).map(Some)
}

/// The solver after a scheme has flowed into a valid shape. Its sites are the shape's nodes.
pub(crate) fn confront(scheme: &Scheme, shape: &Shape, budget: &mut Budget<'_>) -> Result<Solver, Exhausted> {
    let mut solver = Solver::new(None);
    let root = scheme.instantiate(&mut solver) + scheme.roots[0];
    let promise = Embedding::embed(shape, &mut solver, Variables::Rigid, &|node| node);
    solver.flow(root, promise);
    solver.solve_with_choices(budget)?;
    Ok(solver)
}

/// Whether whatever has the scheme may be given the shape as its signature.
pub(crate) fn subsumes(scheme: &Scheme, shape: &Shape, budget: &mut Budget<'_>) -> Result<bool, Exhausted> {
    Ok(confront(scheme, shape, budget)?.clashes.is_empty())
}
