//! The type of a group of definitions, the check of a signature, and what is wrong with either.

use hop_base::{Budget, Exhausted, Name};
use hop_terms::{Alias, WrittenType};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::{
    Id, Linker, Part, Place, Problem, Scheme, World,
    explain::{Findings, explain},
    generate::{Generator, Options, Path, Site},
    head::Var,
    scheme::{Twins, build},
    settle::{AreParameters, Purpose, settle},
    shape::{Embedding, Shape, Variables, resolve},
    solver::{NONE, Solver},
    survey::{Port, Survey},
};

/// The work that any one definition may take, before what its own size adds.
const STEPS: u64 = 2_000_000;

pub(crate) fn with_budget<T>(world: &dyn World, work: impl FnOnce(&mut Budget<'_>) -> T) -> T {
    work(&mut Budget::new(STEPS, &|| world.poll()))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inferred {
    /// One for each member of the group.
    pub schemes: SmallVec<[Scheme; 1]>,
    /// If so, [`problems`] has nothing to say.
    pub is_clean: bool,
}

/// Infers definitions without signatures that mention each other.
pub fn infer(world: &dyn World, group: &[Id], linker: Option<&Linker>) -> Inferred {
    match solve_for_schemes(world, group, linker) {
        Ok(Solved { schemes, has_error, has_warning, .. }) => {
            Inferred { schemes, is_clean: !has_error && !has_warning }
        }
        Err(Exhausted) => {
            Inferred { schemes: group.iter().map(|_| Scheme::never()).collect(), is_clean: false }
        }
    }
}

fn solve_for_schemes(world: &dyn World, group: &[Id], linker: Option<&Linker>) -> Result<Solved, Exhausted> {
    let attempt = |is_tracing| {
        let options = Options { is_tracing, linker, ..Options::default() };
        with_budget(world, |budget| {
            solve_group(&mut Generator::new(world, budget, options), group, &|_| false)
        })
    };
    // Only a trace tells one Int from another, as it takes to leave a faulty value out of a scheme.
    attempt(false)
        .and_then(|first| if first.has_error && linker.is_none() { attempt(true) } else { Ok(first) })
}

struct Solved {
    schemes: SmallVec<[Scheme; 1]>,
    has_error: bool,
    has_warning: bool,
    findings: Findings,
}

fn solve_group(
    generator: &mut Generator<'_, '_>,
    group: &[Id],
    are_parameters: AreParameters<'_>,
) -> Result<Solved, Exhausted> {
    let ports: SmallVec<[Port; 1]> = generator.group(group)?.into_iter().map(Port::giving).collect();
    let (survey, is_waiting) = settle(&mut generator.solver, &ports, Purpose::Scheme, generator.budget)?;
    generator.collect_clashes(0);
    let mut schemes = schemes(&generator.solver, &ports, &survey, generator.budget)?;
    let (has_error, errors) = (generator.has_clashed, std::mem::take(&mut generator.findings));
    let clashes = generator.solver.clashes.len();
    if is_waiting && !has_error {
        // What is settled here only advises, so running out of budget loses nothing but a warning.
        let _ = settle(&mut generator.solver, &ports, Purpose::Warnings(are_parameters), generator.budget);
        generator.collect_clashes(clashes);
    }
    let has_warning = generator.solver.clashes.len() > clashes;
    if has_warning || has_error {
        schemes.iter_mut().for_each(Scheme::silence_matches);
    }
    let findings = Findings { errors, warnings: std::mem::take(&mut generator.findings) };
    Ok(Solved { schemes, has_error, has_warning, findings })
}

fn schemes(
    solver: &Solver,
    ports: &[Port],
    survey: &Survey,
    budget: &mut Budget<'_>,
) -> Result<SmallVec<[Scheme; 1]>, Exhausted> {
    // The members of a large group mostly share their states, so the graph is walked once for all of them.
    let together = build(solver, ports, survey, Twins::Without, budget)?;
    if ports.len() == 1 {
        return Ok([together].into());
    }
    let member = |&root: &Var| {
        let part = together.part(&[root]);
        budget.grant(part.size().min(1000) as u64);
        budget.spend(part.size())?;
        part.shrunk(budget)
    };
    together.roots.iter().map(member).collect()
}

/// The errors and warnings of a group, traced through the definitions that it uses.
pub fn problems(world: &dyn World, group: &[Id]) -> Vec<Problem> {
    let solve = |inlined: &FxHashSet<Path>| {
        let options = Options { is_tracing: true, inlined: Some(inlined), ..Options::default() };
        let are_parameters = |labels: &[Name]| world.are_parameters(group[0], labels);
        with_budget(world, |budget| {
            Ok(solve_group(&mut Generator::new(world, budget, options), group, &are_parameters)?.findings)
        })
    };
    // Tracing takes other steps than inference, so it may finish where that did not.
    let explained = solve_for_schemes(world, group, None).and_then(|_| explain(world, group[0], solve));
    explained.unwrap_or_else(|Exhausted| {
        vec![too_complex(world, group[0], "Give it a signature, or split it into parts that have one.")]
    })
}

fn too_complex(world: &dyn World, item: Id, advice: &str) -> Problem {
    let subject = world.name(item).map_or("this term".into(), |name| format!("`{name}`"));
    let message = format!("the type of {subject} takes too much work to check\n{advice}");
    Problem::error("too-complex", Place { item, part: Part::Name }, message)
}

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
        // Merging and settling can give a scheme a type that its body, read directly, does not show.
        by_body
            || with_budget(world, |budget| {
                let solved = solve_group(&mut Generator::new(world, budget, options), &[item], &|_| true)?;
                Ok(!solved.has_error && subsumes(&solved.schemes[0], &self.shape, budget)?)
            }) == Ok::<_, Exhausted>(true)
    }

    pub fn problems(&self, world: &dyn World, item: Id) -> Vec<Problem> {
        let solve = |inlined: &FxHashSet<Path>| {
            let options = Options { is_tracing: true, inlined: Some(inlined), ..Options::default() };
            with_budget(world, |budget| {
                let mut generator = Generator::new(world, budget, options);
                self.check_body(&mut generator, item)?;
                Ok(Findings { errors: generator.findings, warnings: Vec::new() })
            })
        };
        match explain(world, item, solve) {
            Ok(problems) if !problems.is_empty() => problems,
            _ => vec![too_complex(world, item, "Make its signature simpler, or split the definition.")],
        }
    }

    pub(crate) fn check_body(&self, generator: &mut Generator<'_, '_>, item: Id) -> Result<(), Exhausted> {
        let body = generator.signed(item)?;
        let first_site = generator.sites.len() as u32;
        if generator.is_tracing() {
            generator.sites.extend(self.shape.nodes.iter().map(|node| {
                let place = Place { item, part: node.source.map_or(Part::Signature, Part::Type) };
                Site { place, is_own: true, instance: None }
            }));
        }
        let is_tracing = generator.is_tracing();
        let site = |node| if is_tracing { first_site + node } else { NONE };
        generator.budget.grant(100 * self.shape.nodes.len() as u64);
        let promise = Embedding::embed(&self.shape, &mut generator.solver, Variables::Rigid, &site);
        generator.solver.flow(body, promise);
        generator.solver.solve_with_choices(generator.budget)?;
        generator.collect_clashes(0);
        Ok(())
    }
}

/// The type that a shape gives its users, unless its bounds are inconsistent.
pub(crate) fn scheme_of(
    shape: &Shape,
    linker: Option<&Linker>,
    budget: &mut Budget<'_>,
) -> Result<Option<Scheme>, Exhausted> {
    budget.grant(100 * shape.nodes.len() as u64);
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

/// An alias, ready to be recognised in inferred types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Abbreviation {
    /// Its parameters are the first variables.
    pub(crate) shape: Shape,
    pub(crate) parameters: usize,
}

impl Abbreviation {
    /// An error without problems has been reported elsewhere.
    pub fn new(world: &dyn World, item: Id, alias: &Alias) -> Result<Self, Vec<Problem>> {
        let shape = resolve(world, item, &alias.body, Some(&alias.parameters), None)?;
        Ok(Self { shape, parameters: alias.parameters.len() })
    }
}

/// The aliases in scope, by the names that they have there, nearest first.
pub type Abbreviations<'a> = [(Name, &'a Abbreviation)];
