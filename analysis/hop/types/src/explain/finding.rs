//! Reads one clash out of a solver: what met what, by which way, and which expression is to blame.

use std::iter::successors;

use hop_base::Name;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{blame::Blame, words::family};
use crate::{
    Part, Place, World,
    generate::{Instance, Site},
    head::{Evidence, Head, Kind, Mark, Slot, find_slot, slots_at},
    solver::{Clash, HeadId, Link, LinkId, List, MeetingId, NONE, Reason, Solver},
};

/// How far back a way, or the meetings behind it, are followed.
const LONGEST_WAY: usize = 2000;
pub(super) const MOST_MEETINGS: usize = 200;
const MOST_OVERLAYS: usize = 32;

#[derive(Clone, Debug)]
pub(crate) struct Party {
    pub(crate) head: Head,
    pub(crate) slots: Vec<Slot>,
    pub(crate) site: Option<Site>,
}

impl Party {
    pub(super) fn new(solver: &Solver, sites: &[Site], id: HeadId) -> Self {
        let (head, slots) = solver.get(id);
        Self { head, slots: slots.to_vec(), site: sites.get(solver.site_of(id) as usize).copied() }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(super) reason: Reason,
    pub(super) value: Party,
    pub(super) usage: Party,
    /// The variables that the value passed, from its origin on.
    pub(super) way: Vec<Site>,
    pub(super) blame: Blame,
    /// Values of other kinds come the same way.
    pub(super) is_one_of_several: bool,
    /// A record that stands on the right of `<<` took part.
    pub(super) record_on_right: Option<Option<Site>>,
    /// The use is a call that delivers a payload of this variant.
    pub(super) delivering: Option<Name>,
    /// The extensions that a label was looked up in, before the record that lacks it.
    pub(super) overlays: Vec<Party>,
    /// Every variant that the same use has no case for, with its payload count.
    pub(super) unhandled: Vec<(Name, u32)>,
    /// The numbers and strings of the checked definition that fail the same use.
    pub(super) literals: Vec<Place>,
}

pub(super) struct Tracer<'a> {
    pub(super) world: &'a dyn World,
    pub(super) solver: &'a Solver,
    sites: &'a [Site],
}

/// A clash as the user would put it. The solver sees `r.x` as a variant that a record calls, for one.
struct Telling {
    reason: Reason,
    value: Party,
    usage: Party,
    /// The meetings of the value, and then of each concatenation that it lies in.
    meetings: Vec<MeetingId>,
}

impl Finding {
    pub(crate) fn all(world: &dyn World, solver: &Solver, sites: &[Site]) -> Vec<Self> {
        let tracer = Tracer { world, solver, sites };
        // Many values that fail one use are one slip.
        let mut findings = IndexMap::<HeadId, Self, FxBuildHasher>::default();
        for &clash in &solver.clashes {
            let (value, usage) = solver.parties(clash.meeting);
            let (given, finding) =
                (solver.head_of(value), findings.entry(usage).or_insert_with(|| tracer.finding(clash)));
            if let (Kind::Tag, Reason::Unoffered(Some(label))) = (given.kind, clash.reason)
                && finding.unhandled.len() < MOST_MEETINGS
                && finding.unhandled.iter().all(|&(known, _)| known != label)
            {
                finding.unhandled.push((label, given.count));
            }
            let is_literal =
                |site: &&Site| site.is_own && site.instance.is_none() && given.kind.base_bit() != 0;
            finding
                .literals
                .extend(sites.get(solver.site_of(value) as usize).filter(is_literal).map(|site| site.place));
        }
        findings.into_values().collect()
    }

    pub(super) fn instances(&self) -> impl Iterator<Item = Instance> {
        let parties = [&self.value, &self.usage].into_iter().chain(&self.overlays).map(|party| party.site);
        let sites = parties.chain(self.record_on_right).flatten().chain(self.way.iter().copied());
        sites.filter_map(|site| site.instance)
    }

    pub(super) fn is_like(&self, near: &Self) -> bool {
        let is_same_kind = self.value.head.kind == near.value.head.kind || self.reason != Reason::Mismatch;
        self.reason == near.reason && self.value.head.label == near.value.head.label && is_same_kind
            || self.record_on_right.is_some()
    }

    pub(super) fn passes(&self, place: Option<Place>) -> bool {
        self.way.iter().any(|site| Some(site.place) == place)
    }

    /// The fields of the overlays.
    pub(super) fn overlaid(&self) -> impl Iterator<Item = Name> {
        self.overlays.iter().flat_map(|overlay| &overlay.slots).filter_map(|slot| slot.name)
    }
}

impl Tracer<'_> {
    fn finding(&self, clash: Clash) -> Finding {
        let solver = self.solver;
        let behind = self.meetings_behind(clash.meeting);
        let Telling { reason, value, usage, meetings } = self.tell(clash, &behind);
        let mut blame =
            Blame { place: meetings.iter().rev().find_map(|&it| self.holder(it)), access: Vec::new() };
        if blame.place.is_none() {
            self.blame(meetings[meetings.len() - 1], &mut blame, &mut FxHashSet::default());
        }
        let is_own = |site: &Site| site.is_own && matches!(site.place.part, Part::Expr(_));
        blame.place =
            blame.place.or([usage.site, value.site].into_iter().flatten().find(is_own).map(|it| it.place));
        let link = solver.meeting(meetings[0]).value;
        let is_blamed = |link: &Link| self.var_site(link).is_some_and(|site| Some(site.place) == blame.place);
        let Link { owner, item, .. } = self.way(link).find(is_blamed).unwrap_or(solver.link(link));
        let kind_of = |value| (solver.head_of(value).kind, solver.head_of(value).label);
        let is_lookup = matches!(reason, Reason::Lacking(_) | Reason::Unoffered(_));
        Finding {
            way: meetings.iter().flat_map(|&it| self.sites_on(solver.meeting(it).value)).collect(),
            is_one_of_several: solver.values(owner).any(|other| kind_of(other) != kind_of(item)),
            record_on_right: behind.iter().find_map(|&it| self.record_on_right(it)),
            delivering: self
                .delivery(clash.meeting)
                .and_then(|it| solver.head_of(solver.parties(it).0).label),
            overlays: if is_lookup { self.overlays(clash.meeting) } else { Vec::new() },
            unhandled: Vec::new(),
            literals: Vec::new(),
            reason,
            value,
            usage,
            blame,
        }
    }

    fn tell(&self, Clash { meeting, reason }: Clash, behind: &[MeetingId]) -> Telling {
        let solver = self.solver;
        let plainly = |meeting, reason| {
            let (value, usage) = solver.parties(meeting);
            Telling {
                reason,
                value: self.party(value),
                usage: self.party(usage),
                meetings: self.layers(meeting),
            }
        };
        let Telling { value, mut usage, meetings, .. } = plainly(meeting, reason);
        let is_selector = value.head.mark == Mark::Selector;
        let is_from_record =
            !matches!(usage.head.mark, Mark::None | Mark::Left) || usage.head.kind == Kind::Switch;
        let is_data = family(usage.slots.iter().filter_map(|slot| slot.name)).is_some()
            && usage.head.mark != Mark::Defaults;
        let selection = self
            .way(solver.meeting(meeting).value)
            .last()
            .map(|origin| origin.cause)
            .filter(|&it| it != NONE);
        if let Reason::Unoffered(name @ Some(_)) = reason
            && is_from_record
            && (is_selector && !is_data || value.head.kind == Kind::Fun)
        {
            usage.slots.retain(|slot| slot.name.is_some());
            let (record, mut asker) = (Party { head: Head::new(Kind::Rec), ..usage }, value);
            if asker.head.kind == Kind::Tag {
                asker.head.kind = Kind::Select;
            }
            let meetings = self.maker_of_use(meeting).or(selection).map_or(meetings, |it| self.layers(it));
            return Telling { reason: Reason::Lacking(name), value: record, usage: asker, meetings };
        }
        // What a selection or a quote sends is of no use to a plain function, or to what an extension leaves.
        let is_misdirected = |&&it: &&MeetingId| {
            let (function, call) = solver.parties(it);
            let is_sent =
                |slot: &Slot| solver.values(slot.to).any(|sent| solver.head_of(sent).mark == Mark::Selector);
            solver.head_of(function) == Head::counting(Kind::Fun, 1)
                && slots_at(solver.slots(call), 0).iter().any(is_sent)
        };
        let is_sent =
            is_selector || solver.head_of(solver.root_of(solver.parties(meeting).0)).mark == Mark::Selector;
        if let Some(&selected) =
            behind.iter().find(is_misdirected).or(selection.as_ref().filter(|_| value.head.kind == Kind::Tag))
            && is_sent
        {
            let mut telling = plainly(selected, Reason::Mismatch);
            telling.usage = self.party(solver.root_of(solver.parties(selected).1));
            if telling.usage.head.kind != Kind::Select {
                (telling.usage.head, telling.usage.slots) = (Head::new(Kind::Fields), Vec::new());
            }
            return telling;
        }
        match self.miscounted_case(meeting, reason) {
            Some(case) => plainly(case, Reason::Payloads),
            None => Telling { reason, value, usage, meetings },
        }
    }

    /// A meeting, and those of the concatenations that handed its use down.
    fn layers(&self, meeting: MeetingId) -> Vec<MeetingId> {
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

    fn party(&self, id: HeadId) -> Party {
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

    fn sites_on(&self, link: LinkId) -> Vec<Site> {
        let mut sites: Vec<_> = self.way(link).filter_map(|link| self.var_site(&link)).collect();
        sites.reverse();
        sites.dedup();
        sites
    }

    pub(super) fn maker_of_use(&self, meeting: MeetingId) -> Option<MeetingId> {
        Some(self.solver.link(self.solver.meeting(meeting).usage).cause).filter(|&cause| cause != NONE)
    }

    /// This meeting, and those without which it would not have happened, nearest first.
    fn meetings_behind(&self, meeting: MeetingId) -> Vec<MeetingId> {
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

    fn record_on_right(&self, meeting: MeetingId) -> Option<Option<Site>> {
        let solver = self.solver;
        let (record, usage) = solver.parties(meeting);
        let (taken, slots) = solver.get(usage);
        let is_right_side = match taken.kind {
            Kind::Call => self.maker_of_use(meeting).is_some_and(|maker| {
                let (concatenation, outer) = solver.parties(maker);
                let is_selection = solver.head_of(solver.root_of(outer)).kind == Kind::Select;
                solver.head_of(concatenation).kind == Kind::Cat
                    && solver.sides(concatenation).1 == solver.link(solver.meeting(meeting).usage).owner
                    && (is_selection || self.gives_more_than_variants(record))
            }),
            Kind::Fields | Kind::Exts | Kind::Peel => find_slot(slots, 0, None).is_some(),
            _ => false,
        };
        (solver.head_of(record).kind == Kind::Rec && is_right_side).then(|| self.party(record).site)
    }

    /// `cases << cases` composes them, which is meant if the right one gives nothing but variants.
    fn gives_more_than_variants(&self, record: HeadId) -> bool {
        let values = self.solver.slots(record).iter().flat_map(|slot| self.solver.values(slot.to));
        values.into_iter().any(|value| self.solver.head_of(value).kind != Kind::Tag)
    }

    /// The extensions that a label's way led through, and the right sides of the concatenations around its record.
    fn overlays(&self, meeting: MeetingId) -> Vec<Party> {
        let solver = self.solver;
        let uses =
            self.way(solver.meeting(meeting).value).flat_map(|link| solver.items(link.owner, List::Uses));
        let binds = uses.filter(|&usage| {
            solver.head_of(usage).kind == Kind::Bind && solver.head_of(usage).mark != Mark::None
        });
        let around = [meeting]
            .into_iter()
            .chain(self.maker_of_use(meeting))
            .flat_map(|it| self.layers(it).split_off(1));
        let right_sides = around.flat_map(|it| solver.values(solver.sides(solver.parties(it).0).1));
        let beneath = self.maker_of_use(meeting).map(|maker| solver.parties(maker).0);
        let extensions = right_sides.chain(beneath).filter(|&value| solver.head_of(value).kind == Kind::Ext);
        let mut sites = FxHashSet::default();
        binds
            .chain(extensions)
            .filter(|&id| sites.insert(solver.site_of(id)))
            .take(MOST_OVERLAYS)
            .map(|id| self.party(id))
            .collect()
    }

    /// The meeting of a variant and its case, if this meeting's use delivers one of its payloads.
    fn delivery(&self, meeting: MeetingId) -> Option<MeetingId> {
        self.maker_of_use(meeting).filter(|&maker| {
            let (value, usage) = self.solver.parties(maker);
            self.solver.head_of(value).kind == Kind::Tag
                && matches!(self.solver.head_of(usage).kind, Kind::Call | Kind::Bind)
        })
    }

    /// A case with too few parameters gets called once too often, and one with too many gives a function.
    fn miscounted_case(&self, meeting: MeetingId, reason: Reason) -> Option<MeetingId> {
        let solver = self.solver;
        let counts = |case: MeetingId| {
            let (variant, cases) = solver.parties(case);
            let tag = solver.head_of(variant);
            let is_case = tag.kind == Kind::Tag
                && tag.mark != Mark::Selector
                && solver.head_of(cases).mark != Mark::None;
            let slot = find_slot(solver.slots(cases), 0, tag.label).filter(|_| is_case)?;
            Some((tag.count, u32::from(slot.arity.count), slot.arity.evidence))
        };
        if let Some(case) = self.delivery(meeting) {
            let is_called_in_vain = matches!(reason, Reason::Mismatch | Reason::Unoffered(Some(_)));
            return counts(case)
                .filter(|&(given, taken, _)| given > taken && is_called_in_vain)
                .map(|_| case);
        }
        if solver.head_of(solver.parties(meeting).0).kind != Kind::Fun {
            return None;
        }
        let causes =
            self.way(solver.meeting(meeting).value).map(|link| link.cause).filter(|&cause| cause != NONE);
        let mut cases = causes.map(|cause| self.delivery(cause).unwrap_or(cause));
        cases.find(|&case| {
            counts(case).is_some_and(|(given, taken, evidence)| given < taken && evidence == Evidence::Stated)
        })
    }
}
