//! Aliases, as the readable view folds them into inferred types.

use hop_base::Name;
use hop_terms::Alias;

use crate::{
    Id, Problem, World,
    head::Kind,
    shape::{Shape, resolve},
};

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

    /// Its labels in order, with their payload counts, if it names variants and nothing else.
    pub(crate) fn cases(&self) -> Option<Vec<(Name, usize)>> {
        let case = |member| {
            let head = self.shape.node(member).head;
            head.label.filter(|_| head.kind == Kind::Tag).map(|label| (label, head.count as usize))
        };
        let mut cases = self
            .shape
            .members(self.shape.root, Kind::Either)
            .into_iter()
            .map(case)
            .collect::<Option<Vec<_>>>()?;
        cases.sort_unstable();
        Some(cases)
    }
}

/// The aliases in scope, by the names that they have there, nearest first.
pub type Abbreviations<'a> = [(Name, &'a Abbreviation)];
