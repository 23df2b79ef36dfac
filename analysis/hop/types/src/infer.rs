//! The types of a group of definitions, and what is wrong with them.

use hop_base::{Budget, Exhausted, Name};
use smallvec::SmallVec;

use crate::{
    Id, Linker, Part, Place, Problem, Scheme, World,
    explain::{Cuts, Findings, Impossible, explain},
    generate::{Generator, Options},
    head::Var,
    scheme::{Twins, build},
    settle::{AreParameters, Purpose, settle},
    solver::Solver,
    survey::{Port, Survey},
};

/// The work that any one definition may take, before what its own size adds.
const STEPS: u64 = 2_000_000;
/// How often the faulty expressions of a definition are cut out before its users get what remains.
const MOST_CUTS: usize = 3;

type Schemes = SmallVec<[Scheme; 1]>;

pub(crate) fn with_budget<T>(world: &dyn World, work: impl FnOnce(&mut Budget<'_>) -> T) -> T {
    work(&mut Budget::new(STEPS, &|| world.poll()))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inferred {
    /// What users see of each member. A faulty expression counts as a hole, so that they repeat no error.
    pub schemes: Schemes,
    /// The types with the faulty expressions left in, which say more to a reader. Empty if there are none.
    pub uncut: Vec<Scheme>,
    /// If so, [`problems`] has nothing to say.
    pub is_clean: bool,
}

/// Infers definitions without signatures that mention each other.
pub fn infer(world: &dyn World, group: &[Id], linker: Option<&Linker>) -> Inferred {
    let Ok(first) = solve_group(world, group, Options { linker, ..Options::default() }, &|_| false) else {
        let schemes = group.iter().map(|_| Scheme::never()).collect();
        return Inferred { schemes, uncut: Vec::new(), is_clean: false };
    };
    if !first.has_error || linker.is_some() {
        return Inferred {
            is_clean: !first.has_error && !first.has_warning,
            schemes: first.schemes,
            uncut: Vec::new(),
        };
    }
    let schemes = without_faults(world, group).unwrap_or_else(|Exhausted| first.schemes.clone());
    Inferred { schemes, uncut: first.schemes.into_vec(), is_clean: false }
}

fn without_faults(world: &dyn World, group: &[Id]) -> Result<Schemes, Exhausted> {
    let mut cuts = Cuts::default();
    for _ in 0..MOST_CUTS {
        let solved = solve_group(world, group, Options::tracing(&cuts), &|_| false)?;
        if !solved.has_error {
            return Ok(solved.schemes);
        }
        cuts.add_all(world, &solved.findings.errors);
    }
    Ok(solve_group(world, group, Options::tracing(&cuts), &|_| false)?.schemes)
}

pub(crate) struct Solved {
    pub(crate) schemes: Schemes,
    pub(crate) has_error: bool,
    has_warning: bool,
    findings: Findings,
}

pub(crate) fn solve_group(
    world: &dyn World,
    group: &[Id],
    options: Options<'_>,
    are_parameters: AreParameters<'_>,
) -> Result<Solved, Exhausted> {
    with_budget(world, |budget| {
        let mut generator = Generator::new(world, budget, options);
        let ports: SmallVec<[Port; 1]> = generator.group(group)?.into_iter().map(Port::giving).collect();
        let (survey, is_waiting) = settle(&mut generator.solver, &ports, Purpose::Scheme, generator.budget)?;
        generator.collect_clashes();
        let mut schemes = schemes(&generator.solver, &ports, &survey, generator.budget)?;
        let has_error = generator.has_clashed;
        let mut findings =
            Findings { errors: std::mem::take(&mut generator.findings), ..Findings::default() };
        let is_impossible = !has_error && schemes.iter().any(Impossible::is_in);
        if is_impossible && options.is_tracing {
            findings.impossible = Impossible::all(&generator.solver, &survey, &generator.sites);
        }
        if is_waiting && !has_error {
            // What is settled here only advises, so running out of budget loses nothing but a warning.
            let _ =
                settle(&mut generator.solver, &ports, Purpose::Warnings(are_parameters), generator.budget);
            generator.collect_clashes();
            findings.warnings = std::mem::take(&mut generator.findings);
        }
        if generator.has_clashed {
            schemes.iter_mut().for_each(Scheme::silence_matches);
        }
        Ok(Solved { schemes, has_error, has_warning: generator.has_clashed || is_impossible, findings })
    })
}

fn schemes(
    solver: &Solver,
    ports: &[Port],
    survey: &Survey,
    budget: &mut Budget<'_>,
) -> Result<Schemes, Exhausted> {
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
    let are_parameters = |labels: &[Name]| world.are_parameters(group[0], labels);
    let solve = |options: Options<'_>| Ok(solve_group(world, group, options, &are_parameters)?.findings);
    // Tracing takes other steps than inference, so it may finish where that did not.
    let explained = solve(Options::default()).and_then(|_| explain(world, group, &solve));
    let advice = "Give it a signature, or split it into parts that have one.";
    explained.unwrap_or_else(|Exhausted| vec![too_complex(world, group[0], advice)])
}

pub(crate) fn too_complex(world: &dyn World, item: Id, advice: &str) -> Problem {
    let subject = world.name(item).map_or("this term".into(), |name| format!("`{name}`"));
    let message = format!("the type of {subject} takes too much work to check\n{advice}");
    Problem::error("too-complex", Place { item, part: Part::Name }, message)
}
