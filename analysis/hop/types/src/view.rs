//! Types for people: the exact view of a scheme, and the readable one that is guessed and then checked.

mod abbreviate;
mod exact;
mod guess;
mod names;
mod overlays;
mod print;
mod reading;
mod unify;
mod widen;
mod write;

use hop_base::{Budget, Exhausted};

pub use self::print::Layout;
use self::{abbreviate::abbreviate, guess::guess, reading::read};
pub(crate) use self::{exact::exact, print::Printer};
use crate::{
    Abbreviations, Id, Scheme, Signature, World,
    allowance::{PER_SHOWN_PART, with_budget},
    head::Var,
    shape::Shape,
    signature::subsumes,
};

/// Where a type is shown.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub world: &'a dyn World,
    /// The definition that has the type.
    pub item: Id,
    pub aliases: &'a Abbreviations<'a>,
}

/// A shape with a node for each root of the scheme that it shows. The first is the shape's own root.
#[derive(Clone)]
pub(crate) struct Rooted {
    pub(crate) shape: Shape,
    pub(crate) roots: Vec<Var>,
    gives: Vec<bool>,
}

impl Scheme {
    /// The scheme itself, as a signature that it would pass.
    pub fn exact(&self, layout: Layout) -> String {
        let Rooted { shape, .. } = exact(self);
        Printer::new(&shape, layout).print(shape.root)
    }

    /// What an ML programmer would write, and always a type that the definition really has.
    pub fn readable(&self, context: Context<'_>, layout: Layout) -> String {
        let shape = self.readable_shape(context);
        Printer::new(&shape, layout).print(shape.root)
    }

    pub(crate) fn readable_shape(&self, context: Context<'_>) -> Shape {
        let reading = self.with_budget(context, |budget| read(self, context, budget));
        let plain = exact(reading.as_ref().unwrap_or(self));
        let guessed = |aliases| {
            self.with_budget(context, |budget| {
                self.checked(guess(&plain, aliases, true, budget).ok()??, context, budget)
            })
        };
        guessed(Some(context.aliases))
            .or_else(|| guessed(None))
            .or_else(|| self.with_budget(context, |budget| self.checked(plain.clone(), context, budget)))
            .unwrap_or_else(|| exact(self).shape)
    }

    fn with_budget<T>(&self, context: Context<'_>, work: impl FnOnce(&mut Budget<'_>) -> T) -> T {
        with_budget(context.world, |budget| {
            budget.grant(PER_SHOWN_PART * self.size() as u64);
            work(budget)
        })
    }

    /// A guess, abbreviated, if it would pass as this scheme's signature.
    fn checked(&self, mut guess: Rooted, context: Context<'_>, budget: &mut Budget<'_>) -> Option<Shape> {
        let mut signature = guess.shape.clone();
        if signature.validate().is_err() || subsumes(self, &signature, budget) != Ok(true) {
            return None;
        }
        abbreviate(&mut guess, context.aliases, budget).ok()?;
        Some(guess.shape)
    }

    /// The readable view of the parts of a definition. They describe, and are no signatures, so they need no check.
    pub(crate) fn described(
        &self,
        is_definition: bool,
        context: Context<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Rooted, Exhausted> {
        let plain = exact(&read(self, context, budget)?);
        let mut rooted = guess(&plain, Some(context.aliases), is_definition, budget)?.unwrap_or(plain);
        abbreviate(&mut rooted, context.aliases, budget)?;
        Ok(rooted)
    }
}

impl Signature {
    pub fn show(&self, layout: Layout) -> String {
        Printer::new(&self.shape, layout).print(self.shape.root)
    }
}
