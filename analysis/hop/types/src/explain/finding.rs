//! Reads one clash out of a solver: what met what, by which way, and which expression is to blame.

use std::iter::successors;

use hop_base::Name;
use hop_terms::Expr;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::{
    Part, Place, World,
    generate::{Instance, Site},
    head::{Evidence, Head, Kind, Mark, Slot, find_slot},
    solver::{Clash, HeadId, Link, LinkId, List, MeetingId, NONE, Reason, Solver},
};

/// How far back a way, or the meetings behind it, are followed.
const LONGEST_WAY: usize = 2000;
const MOST_MEETINGS: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Party {
    pub(crate) head: Head,
    pub(crate) slots: Vec<Slot>,
    pub(crate) site: Option<Site>,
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
    /// The fields of the extensions that a selection looked through before it came to the record.
    pub(super) overlaid: Vec<Name>,
    /// Every variant that the same use has no case for, with its payload count.
    pub(super) unhandled: Vec<(Name, u32)>,
    value_id: HeadId,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Blame {
    pub(super) place: Option<Place>,
    /// Where the value lies in the blamed expression, innermost first.
    pub(super) access: Vec<Access>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    Field(Name),
    Payload(Name),
    Result,
    /// The blamed expression does not give the value, but is given it.
    Parameter,
}

struct Tracer<'a> {
    world: &'a dyn World,
    solver: &'a Solver,
    sites: &'a [Site],
}

impl Finding {
    pub(crate) fn all(world: &dyn World, solver: &Solver, sites: &[Site], first: usize) -> Vec<Self> {
        let tracer = Tracer { world, solver, sites };
        // Many values that fail one use are one slip.
        let mut findings = IndexMap::<HeadId, Self, FxBuildHasher>::default();
        for &clash in &solver.clashes[first..] {
            let (value, usage) = solver.parties(clash.meeting);
            let finding = findings.entry(usage).or_insert_with(|| tracer.finding(clash));
            if let (Head { kind: Kind::Tag, count, .. }, Reason::Unoffered(Some(label))) =
                (solver.head_of(value), clash.reason)
                && finding.unhandled.len() < MOST_MEETINGS
                && finding.unhandled.iter().all(|&(known, _)| known != label)
            {
                finding.unhandled.push((label, count));
            }
        }
        findings.into_values().collect()
    }

    /// One value that fails many uses in the same way is one slip too.
    pub(super) fn origin_key(&self) -> Option<(Place, HeadId, Reason)> {
        Some((self.value.site?.place, self.value_id, self.reason))
    }

    pub(super) fn instances(&self) -> impl Iterator<Item = Instance> {
        let parties =
            [self.value.site, self.usage.site, self.record_on_right.flatten()].into_iter().flatten();
        self.way.iter().copied().chain(parties).filter_map(|site| site.instance)
    }

    pub(super) fn is_same_slip(&self, near: &Self) -> bool {
        let is_alike = self.reason == near.reason
            && self.value.head.label == near.value.head.label
            && (self.value.head.kind == near.value.head.kind || self.reason != Reason::Mismatch);
        self.blame.place == near.blame.place && (is_alike || self.record_on_right.is_some())
    }
}

impl Tracer<'_> {
    fn finding(&self, Clash { meeting, reason }: Clash) -> Finding {
        let solver = self.solver;
        let behind = self.meetings_behind(meeting);
        let record_on_right = behind.iter().find_map(|&it| self.record_on_right(it));
        let (value_id, usage_id) = solver.parties(meeting);
        let (mut value, mut usage) = (self.party(value_id), self.party(usage_id));
        let (mut shown, mut reason, overlaid) = (meeting, reason, self.bound_on_the_way(meeting));
        let made_by = self.way(solver.meeting(meeting).value).last().map_or(NONE, |origin| origin.cause);
        if value.head.mark == Mark::Selector && made_by != NONE {
            // The variant stands for a selection, which is what the user wrote.
            shown = made_by;
            let (selected, selection) = solver.parties(shown);
            if reason == Reason::Unoffered(value.head.label)
                && (usage.head.mark != Mark::None || usage.head.kind == Kind::Switch)
            {
                reason = Reason::Lacking(value.head.label);
                usage.slots.retain(|slot| slot.name.is_some());
                value = Party { head: Head::new(Kind::Rec), ..usage };
            } else {
                (reason, value) = (Reason::Mismatch, self.party(selected));
            }
            usage = self.party(selection);
        } else if let Some(case) = self.miscounted_case(meeting, reason) {
            let (variant, cases) = solver.parties(case);
            (shown, reason, value, usage) = (case, Reason::Payloads, self.party(variant), self.party(cases));
        }
        let link = solver.meeting(shown).value;
        let mut blame = Blame::default();
        self.blame(shown, &mut blame, &mut FxHashSet::default());
        let is_own = |site: &Site| site.is_own && matches!(site.place.part, Part::Expr(_));
        blame.place =
            blame.place.or([usage.site, value.site].into_iter().flatten().find(is_own).map(|it| it.place));
        let kind_of = |value| (solver.head_of(value).kind, solver.head_of(value).label);
        let blamed =
            self.way(link).find(|it| self.var_site(it).is_some_and(|site| Some(site.place) == blame.place));
        let others = blamed.unwrap_or(solver.link(link));
        Finding {
            reason,
            way: self.sites_on(link),
            is_one_of_several: solver
                .values(others.owner)
                .any(|other| kind_of(other) != kind_of(others.item)),
            delivering: self.delivery(meeting).and_then(|it| solver.head_of(solver.parties(it).0).label),
            value_id: solver.parties(shown).0,
            value,
            usage,
            blame,
            record_on_right,
            overlaid,
            unhandled: Vec::new(),
        }
    }

    fn party(&self, id: HeadId) -> Party {
        let (head, slots) = self.solver.get(id);
        Party { head, slots: slots.to_vec(), site: self.sites.get(self.solver.site_of(id) as usize).copied() }
    }

    /// A value's links, from this one back to its origin.
    fn way(&self, link: LinkId) -> impl Iterator<Item = Link> {
        let previous = |link: &Link| (link.previous != NONE).then(|| self.solver.link(link.previous));
        successors(Some(self.solver.link(link)), previous).take(LONGEST_WAY)
    }

    fn var_site(&self, link: &Link) -> Option<Site> {
        self.sites.get(self.solver.site_of_var(link.owner) as usize).copied()
    }

    fn sites_on(&self, link: LinkId) -> Vec<Site> {
        let mut sites: Vec<_> = self.way(link).filter_map(|link| self.var_site(&link)).collect();
        sites.reverse();
        sites.dedup();
        sites
    }

    fn maker_of_use(&self, meeting: MeetingId) -> Option<MeetingId> {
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

    fn bound_on_the_way(&self, meeting: MeetingId) -> Vec<Name> {
        let solver = self.solver;
        let uses =
            self.way(solver.meeting(meeting).value).flat_map(|link| solver.items(link.owner, List::Uses));
        let binds = uses.filter(|&usage| solver.head_of(usage).kind == Kind::Bind);
        binds.flat_map(|bind| solver.slots(bind)).filter_map(|slot| slot.name).collect()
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

    /// Finds the last expression of the checked definition that holds the value, or else that holds
    /// something that carries it.
    fn blame(&self, meeting: MeetingId, blame: &mut Blame, seen: &mut FxHashSet<MeetingId>) -> bool {
        if seen.len() >= MOST_MEETINGS || !seen.insert(meeting) {
            return false;
        }
        let way: Vec<_> = self.way(self.solver.meeting(meeting).value).collect();
        let is_written_here =
            |site: &Site| site.is_own && site.instance.is_none() && matches!(site.place.part, Part::Expr(_));
        let own = || {
            way.iter().filter_map(|link| self.var_site(link)).filter(is_written_here).map(|site| site.place)
        };
        blame.place = own().find(|&place| !self.is_choice(place)).or_else(|| own().next_back());
        if blame.place.is_some() {
            return true;
        }
        for pair in way.windows(2).filter(|pair| pair[0].cause != NONE) {
            let (carrier, access) = self.carrier(pair[0].cause, pair[1].owner);
            let depth = blame.access.len();
            blame.access.extend(access);
            if self.blame(carrier, blame, seen) {
                return true;
            }
            blame.access.truncate(depth);
        }
        let made_by = way.last().map(|origin| origin.cause).filter(|&cause| cause != NONE);
        self.maker_of_use(meeting).into_iter().chain(made_by).any(|maker| self.blame(maker, blame, seen))
    }

    /// An `if`, a `let` or a case only hands on what one of its parts gives, and that part is smaller.
    fn is_choice(&self, place: Place) -> bool {
        let (Part::Expr(id), Some(body)) = (place.part, self.world.body(place.item)) else { return false };
        match body[id] {
            Expr::If { .. } | Expr::Let { .. } => true,
            Expr::Steps { head, .. } => matches!(body[head], Expr::Record(_)),
            _ => false,
        }
    }

    /// The meeting of whatever held the variable `from`, out of which `meeting` made an edge.
    fn carrier(&self, meeting: MeetingId, from: u32) -> (MeetingId, Option<Access>) {
        let solver = self.solver;
        let (value, usage) = solver.parties(meeting);
        let (given, taken) = (solver.head_of(value), solver.head_of(usage));
        let holder = |head| solver.slots(head).iter().find(|slot: &&Slot| slot.to == from);
        match (given.kind, taken.kind) {
            (Kind::Rec, Kind::Select) => return (meeting, taken.label.map(Access::Field)),
            (Kind::Rec | Kind::Ext, _) => {
                let is_wanted = |slot: &&Slot| {
                    slot.to == from && solver.slots(usage).iter().any(|it| it.name == slot.name)
                };
                return (
                    meeting,
                    solver.slots(value).iter().find(is_wanted).and_then(|it| it.name).map(Access::Field),
                );
            }
            (Kind::Tag, Kind::Arm) => return (meeting, given.label.map(Access::Payload)),
            (Kind::Fun, _) if solver.result(value) == from => return (meeting, Some(Access::Result)),
            _ => {}
        }
        let maker = self.maker_of_use(meeting).map(|maker| (maker, solver.head_of(solver.parties(maker).0)));
        match maker {
            Some((maker, Head { kind: Kind::Tag, label, .. })) => (maker, label.map(Access::Payload)),
            Some((maker, Head { kind: Kind::Rec | Kind::Ext, .. })) => {
                let is_wanted =
                    |slot: &&Slot| slot.to == from && find_slot(solver.slots(value), 0, slot.name).is_some();
                let field =
                    solver.slots(usage).iter().find(is_wanted).or(holder(usage)).and_then(|slot| slot.name);
                (maker, given.label.or(field).map(Access::Field))
            }
            _ if given.kind == Kind::Fun => (meeting, Some(Access::Parameter)),
            _ => (meeting, None),
        }
    }
}
