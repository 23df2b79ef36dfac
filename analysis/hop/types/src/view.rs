//! Types for people: the exact view of a scheme, and the readable one that is guessed and then checked.

mod abbreviate;
mod exact;
mod guess;
mod names;
mod print;
mod reading;
mod unify;
mod widen;
mod write;

use hop_base::{Budget, Exhausted};

pub use self::print::Layout;
pub(crate) use self::{exact::exact, print::Printer};
use self::{guess::guess, reading::read};
use crate::{
    Abbreviations, Id, Scheme, Signature, World, head::Var, infer::with_budget, shape::Shape,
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
        let Context { world, aliases, .. } = context;
        let attempt = |work: &dyn Fn(&mut Budget<'_>) -> Result<Option<Rooted>, Exhausted>| {
            with_budget(world, |budget| {
                budget.grant(50 * self.size() as u64);
                let mut rooted = work(budget).ok()??;
                let mut signature = rooted.shape.clone();
                (signature.validate().is_ok() && subsumes(self, &signature, budget) == Ok(true))
                    .then_some(())?;
                abbreviate::abbreviate(&mut rooted, aliases, budget).ok()?;
                Some(rooted.shape)
            })
        };
        let reading = with_budget(world, |budget| {
            budget.grant(50 * self.size() as u64);
            read(self, context, budget)
        });
        let plain = exact(reading.as_ref().unwrap_or(self));
        attempt(&|budget| guess(&plain, Some(aliases), true, budget))
            .or_else(|| attempt(&|budget| guess(&plain, None, true, budget)))
            .or_else(|| attempt(&|_| Ok(Some(plain.clone()))))
            .unwrap_or_else(|| exact(self).shape)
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
        abbreviate::abbreviate(&mut rooted, context.aliases, budget)?;
        Ok(rooted)
    }
}

impl Signature {
    pub fn show(&self, layout: Layout) -> String {
        Printer::new(&self.shape, layout).print(self.shape.root)
    }
}
