//! Where the argument may be missing, when a function arrives in place of its result.
//!
//! The function's own way seldom passes that call: with one argument short, each later one goes to the wrong
//! parameter, and what is left over is the function that the last of them returned.

use hop_terms::Expr;
use rustc_hash::FxHashSet;

use super::{
    reader::Reader,
    tracer::{MOST_MEETINGS, Tracer},
};
use crate::{
    Part, Place,
    generate::Site,
    solver::{MeetingId, NONE},
};

/// The way of a function that returned the faulty one, or returned one that did.
#[derive(Clone, Debug)]
pub(super) struct Returner {
    pub(super) way: Vec<Site>,
    /// Where it was called.
    call: Option<Site>,
    /// How many calls lie between it and the faulty function.
    calls: usize,
}

impl Tracer<'_> {
    pub(super) fn returners(&self, meeting: MeetingId) -> Vec<Returner> {
        let solver = self.solver;
        let (mut found, mut seen, mut index) = (vec![(meeting, 0)], FxHashSet::default(), 0);
        while let Some(&(next, calls)) = found.get(index) {
            index += 1;
            let way: Vec<_> = self.way(solver.meeting(next).value).collect();
            for pair in way.windows(2).filter(|pair| pair[0].cause != NONE) {
                let (cause, function) = (pair[0].cause, solver.parties(pair[0].cause).0);
                let is_result =
                    solver.head_of(function).is_plain_function() && solver.result(function) == pair[1].owner;
                if is_result && found.len() < MOST_MEETINGS && seen.insert(cause) {
                    found.push((cause, calls + 1));
                }
            }
        }
        let returner = |&(meeting, calls): &(MeetingId, usize)| Returner {
            way: self.sites_on(solver.meeting(meeting).value),
            call: self.party(solver.parties(meeting).1).site,
            calls,
        };
        found[1..].iter().map(returner).collect()
    }
}

/// The calls and mentions that leave such a function waiting, each with how many arguments it still takes.
pub(super) fn unapplied(reader: &Reader<'_>, returners: &[Returner]) -> Vec<(Place, usize)> {
    let first_left = |returner: &Returner| {
        let is_called_at_once = |place: Place| {
            let head = match reader.parent(place).and_then(|parent| reader.at(parent)) {
                Some(Expr::Steps { head, .. }) => Some(Part::Expr(*head)),
                _ => None,
            };
            head == Some(place.part) || returner.call.and_then(Site::written) == Some(place)
        };
        let is_left = |&place: &Place| {
            matches!(reader.at(place), Some(Expr::Steps { .. } | Expr::Global(_)))
                && !is_called_at_once(place)
        };
        Some((returner.way.iter().filter_map(|site| site.written()).find(is_left)?, returner.calls + 1))
    };
    let mut places: Vec<_> = returners.iter().filter_map(first_left).collect();
    places.sort_by_key(|&(_, waiting)| std::cmp::Reverse(waiting));
    let mut seen = FxHashSet::default();
    places.retain(|&(place, _)| seen.insert(place));
    places
}
