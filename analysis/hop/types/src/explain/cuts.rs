//! Faulty expressions that are to count as holes, so that nothing else fails on their account.

use hop_terms::Expr;
use rustc_hash::FxHashMap;

use super::{Finding, reader::Reader};
use crate::{Part, Place, World, head::Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// The expression is still checked, but gives nothing.
    Value,
    /// The same, if it gives a function: a call with a faulty argument may be one argument short.
    Function,
    /// A call that is an argument short. Its parts are checked apart, since the others are probably misplaced.
    Call,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Cuts(FxHashMap<Place, Cut>);

impl Cuts {
    pub(crate) fn get(&self, place: Place) -> Option<Cut> {
        if self.0.is_empty() { None } else { self.0.get(&place).copied() }
    }

    /// Cuts out one error, with those of `others` that share its call or its operator. Returns whether
    /// some shared its call.
    pub(super) fn add(&mut self, reader: &Reader<'_>, finding: &Finding, others: &[Finding]) -> bool {
        let Some(blamed) = finding.blame.place else { return false };
        let is_short =
            finding.value.head.is_plain_function() && matches!(reader.at(blamed), Some(Expr::Steps { .. }));
        self.0.insert(blamed, if is_short { Cut::Call } else { Cut::Value });
        // The same wrong value is no news at its other uses, and least of all in the definition's type.
        self.0.extend(finding.literals.iter().map(|&literal| (literal, Cut::Value)));
        let Some(parent) = reader.parent(blamed) else { return false };
        let is_call = match reader.at(parent) {
            Some(Expr::Steps { head, .. }) if Part::Expr(*head) != blamed.part => true,
            Some(Expr::Binary { .. }) => false,
            _ => return false,
        };
        let mut is_shared = false;
        for (other, place) in others.iter().filter_map(|other| Some((other, other.blame.place?))) {
            let is_sibling = place != blamed && reader.parent(place) == Some(parent);
            self.0.extend(is_sibling.then_some((place, Cut::Value)));
            is_shared |= is_sibling || place == parent && other.value.head.kind == Kind::Fun;
        }
        if is_call {
            self.0.entry(parent).or_insert(Cut::Function);
        }
        is_call && is_shared
    }

    pub(crate) fn add_all(&mut self, world: &dyn World, findings: &[Finding]) {
        let reader = Reader::new(world);
        findings.iter().for_each(|finding| _ = self.add(&reader, finding, &[]));
    }
}
