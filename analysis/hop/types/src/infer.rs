//! The types of a group of definitions, and what is wrong with them.

use std::sync::Arc;

use hop_base::{Exhausted, Name, Severity};
use hop_terms::{Expr, ExprId, Operator};
use smallvec::SmallVec;

use crate::{
    Id, Layers, Linker, Problem, Scheme, Target, World,
    allowance::{too_complex, with_budget},
    explain::{Cuts, Findings, Impossible, demand_records, explain},
    generate::{Generator, Options},
    scheme::{Twins, build},
    settle::{AreParameters, Purpose, settle},
    survey::Port,
};

/// How often the faulty expressions of a definition are cut out before its users get what remains.
const MOST_CUTS: usize = 3;

/// The types of a group, with a root for each member. Members mostly share their states, and each gets a
/// scheme of its own only when it is asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inferred {
    /// A faulty expression counts as a hole here, so that users repeat no error.
    together: Arc<Layers>,
    /// With the faulty expressions left in, which says more to a reader.
    uncut: Option<Scheme>,
    /// If so, [`problems`] has nothing to say.
    pub is_clean: bool,
}

impl Inferred {
    /// What the users of a member see, and the type to show for it if an error makes that another.
    pub fn member(&self, world: &dyn World, index: usize) -> (Arc<Layers>, Option<Scheme>) {
        let scheme = member(world, &self.together.scheme(), index);
        let uncut =
            self.uncut.as_ref().map(|uncut| member(world, uncut, index)).filter(|uncut| *uncut != scheme);
        (Arc::new(scheme.into()), uncut)
    }

    /// As [`Self::member`], for a definition that was inferred alone.
    pub fn into_only(self) -> (Arc<Layers>, Option<Scheme>) {
        let uncut = self.uncut.filter(|uncut| *uncut != *self.together.scheme());
        (self.together, uncut)
    }
}

pub(crate) fn member(world: &dyn World, together: &Scheme, index: usize) -> Scheme {
    let part = together.part(&together.roots[index..=index]);
    with_budget(world, |budget| part.clone().shrunk(budget)).unwrap_or(part)
}

/// Infers definitions without signatures that mention each other.
pub fn infer(world: &dyn World, group: &[Id], linker: Option<&Linker>) -> Inferred {
    let inferred =
        |together: Layers, uncut, is_clean| Inferred { together: Arc::new(together), uncut, is_clean };
    if let ([only], None) = (group, linker)
        && let Some(layers) = over_large_record(world, *only)
    {
        return inferred(layers, None, true);
    }
    let Ok(first) = solve_group(world, group, Options { linker, ..Options::default() }, &|_| false) else {
        return inferred(Scheme::never().part(&vec![0; group.len()]).into(), None, false);
    };
    if !first.has_error || linker.is_some() {
        return inferred(first.together.into(), None, !first.has_error && !first.has_warning);
    }
    let together = without_faults(world, group).unwrap_or_else(|Exhausted| first.together.clone());
    inferred(together.into(), Some(first.together), false)
}

/// The type of `record << …`, if the record is a large definition and nothing is wrong with the rest.
fn over_large_record(world: &dyn World, item: Id) -> Option<Layers> {
    let body = world.body(item)?;
    let left = |&id: &ExprId| match body[id] {
        Expr::Binary { operator: Operator::Concatenate, left, .. } => Some(left),
        _ => None,
    };
    let lowest = std::iter::successors(left(&body.root), left).last()?;
    let Expr::Global(reference) = body[lowest] else { return None };
    let Target::Whole(record) = world.target(item, reference) else { return None };
    // A definition that mentions itself would see its overlays alone.
    let is_recursive = body.references.iter().any(|(it, _)| world.target(item, it) == Target::Whole(item));
    let beneath = (!is_recursive).then(|| world.scheme(record)).filter(|it| it.is_large_record())?;
    let options = Options { blank: Some(lowest), ..Options::default() };
    let solved = solve_group(world, &[item], options, &|_| false)
        .ok()
        .filter(|it| !it.has_error && !it.has_warning)?;
    with_budget(world, |budget| Layers::over(beneath, solved.together, budget))
}

fn without_faults(world: &dyn World, group: &[Id]) -> Result<Scheme, Exhausted> {
    let mut cuts = Cuts::default();
    for _ in 0..MOST_CUTS {
        let solved = solve_group(world, group, Options::tracing(&cuts), &|_| false)?;
        if !solved.has_error {
            return Ok(solved.together);
        }
        cuts.add_all(world, &solved.findings.errors);
    }
    Ok(solve_group(world, group, Options::tracing(&cuts), &|_| false)?.together)
}

pub(crate) struct Solved {
    pub(crate) together: Scheme,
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
        let roots = generator.group(group)?.into_iter().chain(generator.opened.iter().copied());
        let ports: SmallVec<[Port; 1]> = roots.map(Port::giving).collect();
        let (survey, is_waiting) = settle(&mut generator.solver, &ports, Purpose::Scheme, generator.budget)?;
        generator.collect_clashes();
        let mut together = build(&generator.solver, &ports, &survey, Twins::Without, generator.budget)?;
        let has_error = generator.has_clashed;
        let mut findings =
            Findings { errors: std::mem::take(&mut generator.findings), ..Findings::default() };
        let is_impossible = !has_error && Impossible::is_in(&together);
        if is_impossible && options.is_tracing {
            findings.impossible = Impossible::all(&generator.solver, &survey, &generator.sites);
        }
        let is_printed = !has_error && world.name(group[0]).is_none();
        let is_composed = is_printed && demand_records(&mut generator.solver, &survey);
        if is_composed || is_waiting && !has_error {
            // What is settled here only advises, so running out of budget loses nothing but a warning.
            let _ =
                settle(&mut generator.solver, &ports, Purpose::Warnings(are_parameters), generator.budget);
            generator.collect_clashes();
            findings.warnings = std::mem::take(&mut generator.findings);
            // The other values that lie beside such a concatenation need be no records.
            findings.warnings.retain(|it| !is_composed || it.is_printed_composition());
        }
        if generator.has_clashed {
            together.silence_matches();
        }
        Ok(Solved { together, has_error, has_warning: generator.has_clashed || is_impossible, findings })
    })
}

/// The errors and warnings of a group, traced through the definitions that it uses.
pub fn problems(world: &dyn World, group: &[Id]) -> Vec<Problem> {
    let are_parameters = |labels: &[Name]| world.are_parameters(group[0], labels);
    let solve = |options: Options<'_>| Ok(solve_group(world, group, options, &are_parameters)?.findings);
    // Tracing takes other steps than inference, so it may finish where that did not.
    let explained = solve_group(world, group, Options::default(), &are_parameters).and_then(|untraced| {
        let problems = explain(world, group, &solve)?;
        // A clash that the trace did not find again must not pass for an acceptance.
        let is_lost = untraced.has_error && problems.iter().all(|it| it.severity != Severity::Error);
        if is_lost { Err(Exhausted) } else { Ok(problems) }
    });
    let advice = "Give it a signature, or split it into parts that have one.";
    explained.unwrap_or_else(|Exhausted| vec![too_complex(world, group[0], advice)])
}
