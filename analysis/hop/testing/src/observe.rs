//! Looks deep into a result, by passing each record and variant a function that notes what it is given.

use std::collections::BTreeMap;

use hop_base::with_stack;
use hop_calculus::{Constant, Label, Node, Origin};
use hop_terms::{GlobalId, Name, Program};

use crate::machine::{Binds, Closure, Function, Halt, Machine, Thunk, Value, bind, carried};

/// Each part has steps of its own, so that one that never ends hides no ε beside it.
const STEPS_PER_PART: u32 = 5_000;
const MOST_STEPS: u32 = 50_000;
const MOST_PARTS: u32 = 400;
const DEEPEST_PART: u32 = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Observed {
    Constant(Constant),
    Record(BTreeMap<Name, Observed>),
    Extension(BTreeMap<Name, Observed>),
    Variant(Name, Vec<Payload>),
    Function,
    Halted(Halt),
}

/// What one call passes to a variant's case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Payload {
    pub named: BTreeMap<Name, Observed>,
    pub positional: Option<Observed>,
}

/// Reduces a definition or a bare term, then its fields and payloads, and theirs.
pub fn observe(program: &Program, global: GlobalId) -> Observed {
    let mut machine = Machine::new(program);
    let thunk = machine.global(global);
    Observer { machine, steps_left: MOST_STEPS, parts_left: MOST_PARTS }.part(thunk, 0)
}

impl Observed {
    /// Why parts have no value, in the order in which `hop run` prints the parts.
    pub fn halts(&self) -> Vec<Halt> {
        match self {
            Self::Constant(_) | Self::Function => Vec::new(),
            Self::Record(fields) | Self::Extension(fields) => fields.values().flat_map(Self::halts).collect(),
            Self::Variant(_, payloads) => {
                let parts = payloads.iter().flat_map(|p| p.named.values().chain(&p.positional));
                parts.flat_map(Self::halts).collect()
            }
            Self::Halted(halt) => vec![*halt],
        }
    }

    pub fn reaches_epsilon(&self) -> bool {
        self.halts().contains(&Halt::Epsilon)
    }
}

struct Observer<'a> {
    machine: Machine<'a>,
    steps_left: u32,
    parts_left: u32,
}

impl Observer<'_> {
    fn part(&mut self, thunk: Thunk, depth: u32) -> Observed {
        if self.parts_left == 0 || depth > DEEPEST_PART {
            return Observed::Halted(Halt::Unknown);
        }
        self.parts_left -= 1;
        let fuel = STEPS_PER_PART.min(self.steps_left);
        self.machine.fuel = fuel;
        let opened = self.machine.force(thunk).and_then(|value| self.open(value));
        self.steps_left -= fuel - self.machine.fuel;
        let mut payload = |binds: &Binds| self.payload(binds, depth + 1);
        match opened {
            Err(halt) => Observed::Halted(halt),
            Ok((_, Value::Constant(constant))) => Observed::Constant(constant),
            Ok((origin, Value::Function(function, pending))) => match (origin, function) {
                (Origin::Record, Function::Probe(calls)) => Observed::Record(payload(&calls[0]).named),
                (Origin::Extension, _) => Observed::Extension(payload(&pending).named),
                (Origin::Variant(label), Function::Probe(calls)) => {
                    Observed::Variant(label, calls.iter().map(payload).collect())
                }
                _ => Observed::Function,
            },
        }
    }

    fn payload(&mut self, binds: &Binds, depth: u32) -> Payload {
        let sorted: BTreeMap<_, _> = binds.iter().copied().collect();
        let named = sorted.iter().filter_map(|(label, &thunk)| match label {
            Label::Named(name) => Some((*name, self.part(thunk, depth))),
            Label::Invisible => None,
        });
        let named = named.collect();
        Payload { named, positional: sorted.get(&Label::Invisible).map(|&thunk| self.part(thunk, depth)) }
    }

    /// What kind of thing a value is, and the probe that has been through it, or else the value itself.
    fn open(&mut self, value: Value) -> Result<(Origin, Value), Halt> {
        let origin = self.origin(&value)?;
        let label = match origin {
            Origin::Record | Origin::Extension => Label::Invisible,
            Origin::Variant(label) => Label::Named(label),
            Origin::Function | Origin::Concatenation => return Ok((origin, value)),
        };
        let probed = bind(value, label, self.machine.probe())?;
        Ok((origin, self.machine.close(probed)?))
    }

    fn origin(&mut self, value: &Value) -> Result<Origin, Halt> {
        let Value::Function(function, names) = value else { return Ok(Origin::Function) };
        let origin = match function {
            Function::Tag(label) => Origin::Variant(*label),
            Function::Lambda(closure) => match closure.term[closure.node] {
                Node::Lambda { origin: Origin::Concatenation, body, .. } => {
                    self.origin_of_concatenation(&closure.at(body))?
                }
                Node::Lambda { origin, .. } => origin,
                _ => Origin::Function,
            },
            Function::BuiltIn(..) | Function::Probe(_) => Origin::Function,
        };
        // A variant that has been bound to its case has become a function of no parameters.
        let is_spent =
            matches!(origin, Origin::Variant(label) if carried(names, Label::Named(label)).is_ok());
        Ok(if is_spent { Origin::Function } else { origin })
    }

    /// `body` is the `a (b x)` of `a << b`.
    fn origin_of_concatenation(&mut self, body: &Closure) -> Result<Origin, Halt> {
        let (left, extended) = body.term.as_application(body.node).expect("it applies `a`");
        let (right, _) = body.term.as_application(extended).expect("it applies `b`");
        let mut origin = |part| {
            let value = self.machine.reduce(&body.at(part))?;
            with_stack(|| self.origin(&value))
        };
        Ok(match origin(left)? {
            left @ (Origin::Record | Origin::Extension) if origin(right)? == Origin::Extension => left,
            _ => Origin::Function,
        })
    }
}
