//! The papers' own type inference, run on the translation. `docs/calculus.md` gives its rules.

mod built_in;
mod display;
mod infer;
mod scheme;
mod simplify;
mod solver;
mod variables;

use std::fmt;

use hop_base::{Budget, Exhausted, components};
use hop_terms::{GlobalId, Name, Program};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

pub use self::built_in::BuiltIns;
use self::{
    infer::{Lets, infer},
    scheme::Scheme,
    solver::{Head, Solver},
};
use crate::{Term, translate_global};

/// For each group of mutually recursive definitions, and more for each node of their terms.
const STEPS_PER_GROUP: u64 = 400_000;
const STEPS_PER_NODE: u64 = 100;

/// How many more states than nodes a type may have. Else a chain of definitions takes quadratic space.
const MOST_EXTRA_STATES: usize = 1_000;

/// The types of constants, then the sets of them that operators and built-ins take, from narrow to wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Base {
    Int,
    Float,
    String,
    IntOrString,
    Constant,
    /// Every type but ⊤.
    Value,
}

impl Base {
    fn admits(self, other: Self) -> bool {
        match self {
            Self::Int | Self::Float | Self::String => self == other,
            Self::IntOrString => other <= self && other != Self::Float,
            Self::Constant | Self::Value => other <= self,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Int => "Int",
            Self::Float => "Float",
            Self::String => "String",
            Self::IntOrString => "Int | String",
            Self::Constant => "Float | Int | String",
            Self::Value => "Value",
        }
    }
}

/// Why a term has no type but ⊤.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Failure {
    /// The constraints put the first below the second.
    Clash(&'static str, Base),
    Trivial,
    Inherited(Name),
    TooLarge,
}

impl From<Exhausted> for Failure {
    fn from(_: Exhausted) -> Self {
        Self::TooLarge
    }
}

/// It displays as the text after `name :: `, with lines after the first indented.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CoreType(Result<Scheme, Failure>);

impl CoreType {
    /// Whether it is ⊤, the type of everything and the only one of ε.
    pub fn is_top(&self) -> bool {
        self.0.is_err()
    }
}

impl fmt::Display for CoreType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match &self.0 {
            Ok(scheme) => return f.write_str(&scheme.display()),
            Err(Failure::Clash(given, needed)) => {
                format!("its constraints need {given} <: {}", needed.name())
            }
            Err(Failure::Trivial) => "the core rules cannot show that it never gives ε".into(),
            Err(Failure::Inherited(name)) => format!("it uses `{name}`, which has none"),
            Err(Failure::TooLarge) => "its constraints are too large".into(),
        };
        write!(f, "⊤ -- no core type: {reason}")
    }
}

/// The core type of each part of a program. `poll` is called now and then, and may unwind to cancel.
pub fn core_types(program: &Program, built_ins: &BuiltIns, poll: &dyn Fn()) -> ArenaMap<GlobalId, CoreType> {
    let members: Vec<Member> =
        program.globals.iter().map(|(id, global)| Member { id, term: translate_global(global) }).collect();
    let mut typing = Typing { program, built_ins, poll, types: ArenaMap::default() };
    let successors = |index: u32, out: &mut Vec<u32>| {
        out.extend(members[index as usize].uses().map(|id| id.into_raw().into_u32()));
    };
    components(members.len(), 0..members.len() as u32, successors, |group| {
        poll();
        typing.add_group(&Vec::from_iter(group.iter().map(|&index| &members[index as usize])));
    });
    typing.types
}

/// One of a group of mutually recursive definitions.
struct Member {
    id: GlobalId,
    /// `None` for a built-in.
    term: Option<Term>,
}

impl Member {
    fn uses(&self) -> impl Iterator<Item = GlobalId> {
        self.term.iter().flat_map(Term::globals)
    }
}

struct Typing<'a> {
    program: &'a Program,
    built_ins: &'a BuiltIns,
    poll: &'a dyn Fn(),
    types: ArenaMap<GlobalId, CoreType>,
}

impl Typing<'_> {
    /// The groups that it uses have been added.
    fn add_group(&mut self, members: &[&Member]) {
        let schemes = match self.schemes(members, Lets::Polymorphic) {
            Err(Failure::TooLarge) => self.schemes(members, Lets::Monomorphic),
            other => other,
        };
        let schemes = schemes.unwrap_or_else(|failure| vec![Err(failure); members.len()]);
        let mut used = members.iter().flat_map(|member| member.uses());
        let untyped = used.find(|&id| self.types.get(id).is_some_and(CoreType::is_top));
        let inherited = untyped.and_then(|id| self.program.globals[id].name).map(Failure::Inherited);
        for (member, scheme) in members.iter().zip(schemes) {
            self.types.insert(member.id, CoreType(scheme.map_err(|failure| inherited.unwrap_or(failure))));
        }
    }

    /// Within their group the members are monomorphic.
    fn schemes(&self, members: &[&Member], lets: Lets) -> Result<Vec<Result<Scheme, Failure>>, Failure> {
        let nodes: usize = members.iter().flat_map(|member| &member.term).map(|term| term.nodes.len()).sum();
        let mut solver = Solver::new(Budget::new(STEPS_PER_GROUP + STEPS_PER_NODE * nodes as u64, self.poll));
        let own: FxHashMap<_, _> = members.iter().map(|member| (member.id, solver.var())).collect();
        let global = |solver: &mut Solver<'_>, id| match self.types.get(id) {
            Some(CoreType(Ok(scheme))) => scheme.instantiate(solver),
            Some(CoreType(Err(_))) => Ok(solver.var_above(Head::Top)),
            None => Ok(own[&id]),
        };
        for Member { id, term } in members {
            let inferred = match term {
                Some(term) => infer(&mut solver, term, &global, lets)?,
                None => self.built_ins.type_of(&mut solver, self.program.globals[*id].name),
            };
            solver.edge(inferred, own[id]);
        }
        solver.solve()?;
        let proper = |scheme: Scheme| match scheme.states.len() {
            _ if scheme.states[0].is_top() => Err(Failure::Trivial),
            count if count > nodes + MOST_EXTRA_STATES => Err(Failure::TooLarge),
            _ => Ok(scheme),
        };
        Ok(members.iter().map(|member| Scheme::of(&mut solver, own[&member.id]).and_then(proper)).collect())
    }
}
