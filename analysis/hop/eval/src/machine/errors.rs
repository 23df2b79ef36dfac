//! The words and the places of run-time errors.

use hop_base::Name;

use super::{Continuation, Machine};
use crate::{
    code::{Address, BlockId, Gap, HALT},
    failure::{Halt, Location, Problem},
    heap::Kind,
    value::{Label, Value},
};

const LONGEST_TRACE: usize = 4;

impl Machine<'_> {
    pub(super) fn at(&self, error: Box<Halt>, site: Address) -> Box<Halt> {
        error.at(self.code.sites[site as usize].location)
    }

    /// Adds the places that were waiting when the program failed.
    pub(crate) fn trace(&self, mut error: Box<Halt>) -> Box<Halt> {
        for location in self.continuations.iter().rev().filter_map(|waiting| self.place(waiting)) {
            match &*error {
                Halt::Failed(failure) if failure.trace.len() < LONGEST_TRACE => {
                    error = error.at(Some(location))
                }
                _ => break,
            }
        }
        error
    }

    fn place(&self, continuation: &Continuation) -> Option<Location> {
        let site = match *continuation {
            Continuation::Resume { address: HALT, .. } => return None,
            Continuation::Update { block, .. } => return self.code.blocks[block as usize].location,
            Continuation::Resume { address, .. } => address - 1,
            Continuation::Merge(merging) => self.heap.header(merging).info(),
            Continuation::Retry { address: site, .. }
            | Continuation::Step { site, .. }
            | Continuation::Left(site) => site,
        };
        self.code.sites[site as usize].location
    }

    /// Where a function was written.
    pub(crate) fn origin(&self, value: Value) -> Option<Location> {
        let header = self.heap.header(value);
        match header.kind() {
            Kind::PARTIAL | Kind::BOUND => self.origin(self.heap.part(value, 0)),
            kind if kind.has_block() => self.code.blocks[header.info() as usize].location,
            _ => None,
        }
    }

    pub(super) fn gap(&self, gap: Gap, site: Address) -> Box<Halt> {
        let error = match gap {
            Gap::Hole => Problem::Hole.because("this hole was evaluated"),
            Gap::Broken => {
                Problem::Stuck.because("this has no value: `hop check` says what is wrong with it")
            }
        };
        self.at(error, site)
    }

    /// `value` is a black hole, or a concatenation that is being merged.
    pub(super) fn circular(&self, value: Value) -> Box<Halt> {
        if self.is_attempting {
            return Box::new(Halt::Interrupted);
        }
        let under_evaluation =
            self.continuations.iter().rev().filter_map(|continuation| match *continuation {
                Continuation::Update { thunk: value, .. } | Continuation::Merge(value) => Some(value),
                _ => None,
            });
        let mut cycle = [value].into_iter().chain(under_evaluation.take_while(|&other| other != value));
        let named = cycle.find_map(|value| {
            let block = &self.code.blocks[self.block_of(value) as usize];
            Some((block.name?, block.location))
        });
        match named {
            Some((name, location)) => {
                Problem::Circular.because(format!("the value of `{name}` depends on itself")).at(location)
            }
            None => Problem::Circular.because("this value depends on itself"),
        }
    }

    fn block_of(&self, value: Value) -> BlockId {
        let header = self.heap.header(value);
        if header.kind() == Kind::MERGING {
            self.code.sites[header.info() as usize].block
        } else {
            header.info()
        }
    }

    pub(super) fn missing_argument(&self, missing: Value) -> Box<Halt> {
        let message = match self.heap.parts(missing).first() {
            Some(tag) => format!("nothing gives a value to `{}`", self.code.labels.name(tag.to_label())),
            None => "this call gives no positional argument to a function that needs one".into(),
        };
        self.at(Problem::Stuck.because(message), self.heap.header(missing).info())
    }

    pub(super) fn unhandled(&self, variant: Value, named: Option<Value>, site: Address) -> Box<Halt> {
        let (label, what) = (self.label_of(variant), self.describe(variant));
        let message = match named {
            Some(fields) if self.is_conditional(fields) => not_a_condition(&what),
            Some(_) => format!("there is no field or case `{label}`"),
            None => format!("{what} was applied to an argument, but it is no function or record"),
        };
        self.at(Problem::Stuck.because(message), site)
    }

    pub(super) fn not_callable(
        &self,
        callee: Value,
        named: Option<Value>,
        positional: Option<Value>,
        site: Address,
    ) -> Box<Halt> {
        let what = self.describe(callee);
        let message = match (named, positional) {
            (_, Some(tag)) if tag.is_tag() => {
                format!("{what} has no field or case `{}`", self.label_of(tag))
            }
            (Some(fields), _) if self.is_conditional(fields) => not_a_condition(&what),
            (Some(fields), _) if self.heap.kind(fields) == Kind::RECORD => {
                format!("a record was applied to {what}, which is no variant or function")
            }
            _ => format!("{what} was called, but it is no function"),
        };
        self.at(Problem::Stuck.because(message), site)
    }

    fn is_conditional(&self, fields: Value) -> bool {
        matches!(*self.heap.fields(fields), [(Label::FALSE, _), (Label::TRUE, _)])
    }

    pub(crate) fn label_of(&self, variant: Value) -> Name {
        self.code.labels.name(Label(self.heap.header(variant).info()))
    }

    /// An evaluated value in a few words.
    pub(crate) fn describe(&self, value: Value) -> String {
        match self.heap.kind(value) {
            Kind::INT => "an integer".into(),
            Kind::FLOAT => "a float".into(),
            Kind::TEXT | Kind::ROPE => "a string".into(),
            Kind::RECORD => "a record".into(),
            Kind::EXTENSION => "an extension".into(),
            Kind::VARIANT | Kind::MESSAGE => {
                let payloads = if value.is_object() { " …" } else { "" };
                format!("the variant `[{}{payloads}]`", self.label_of(value))
            }
            _ => "a function".into(),
        }
    }
}

fn not_a_condition(what: &str) -> String {
    format!("a condition must be `[true]` or `[false]`, but this is {what}")
}
