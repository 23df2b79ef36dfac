//! Follows a value back through a solver, and the meetings behind it.

use std::iter::successors;

use super::finding::Party;
use crate::{
    World,
    generate::Site,
    head::Kind,
    solver::{HeadId, Link, LinkId, MeetingId, NONE, Solver},
};

/// How far back a way, or the meetings behind it, are followed.
const LONGEST_WAY: usize = 2000;

pub(super) const MOST_MEETINGS: usize = 200;

pub(super) struct Tracer<'a> {
    pub(super) world: &'a dyn World,
    pub(super) solver: &'a Solver,
    pub(super) sites: &'a [Site],
}

impl Tracer<'_> {
    pub(super) fn party(&self, id: HeadId) -> Party {
        Party::new(self.solver, self.sites, id)
    }

    /// A value's links, from this one back to its origin.
    pub(super) fn way(&self, link: LinkId) -> impl Iterator<Item = Link> {
        let previous = |link: &Link| (link.previous != NONE).then(|| self.solver.link(link.previous));
        successors(Some(self.solver.link(link)), previous).take(LONGEST_WAY)
    }

    pub(super) fn var_site(&self, link: &Link) -> Option<Site> {
        self.sites.get(self.solver.site_of_var(link.owner) as usize).copied()
    }

    pub(super) fn sites_on(&self, link: LinkId) -> Vec<Site> {
        let mut sites: Vec<_> = self.way(link).filter_map(|link| self.var_site(&link)).collect();
        sites.reverse();
        sites.dedup();
        sites
    }

    pub(super) fn maker_of_use(&self, meeting: MeetingId) -> Option<MeetingId> {
        Some(self.solver.link(self.solver.meeting(meeting).usage).cause).filter(|&cause| cause != NONE)
    }

    /// This meeting, and those without which it would not have happened, nearest first.
    pub(super) fn meetings_behind(&self, meeting: MeetingId) -> Vec<MeetingId> {
        let (mut found, mut index) = (vec![meeting], 0);
        while let Some(&next) = found.get(index) {
            index += 1;
            let causes = self.way(self.solver.meeting(next).value).map(|link| link.cause);
            for cause in self.maker_of_use(next).into_iter().chain(causes).filter(|&cause| cause != NONE) {
                if found.len() < MOST_MEETINGS && !found.contains(&cause) {
                    found.push(cause);
                }
            }
        }
        found
    }

    /// A meeting, and those of the concatenations that handed its use down.
    pub(super) fn layers(&self, meeting: MeetingId) -> Vec<MeetingId> {
        let is_concatenation =
            |&maker: &MeetingId| self.solver.head_of(self.solver.parties(maker).0).kind == Kind::Cat;
        let outer = |&it: &MeetingId| {
            self.maker_of_use(it).filter(|maker| is_concatenation(maker) && self.is_left_of(*maker, it))
        };
        successors(Some(meeting), outer).take(MOST_MEETINGS).collect()
    }

    fn is_left_of(&self, concatenation: MeetingId, meeting: MeetingId) -> bool {
        let solver = self.solver;
        solver.sides(solver.parties(concatenation).0).0 == solver.link(solver.meeting(meeting).usage).owner
    }

    /// The meeting of a variant and its case, if this meeting's use delivers one of its payloads.
    pub(super) fn delivery(&self, meeting: MeetingId) -> Option<MeetingId> {
        self.maker_of_use(meeting).filter(|&maker| {
            let (value, usage) = self.solver.parties(maker);
            self.solver.head_of(value).kind == Kind::Tag
                && matches!(self.solver.head_of(usage).kind, Kind::Call | Kind::Bind)
        })
    }
}
