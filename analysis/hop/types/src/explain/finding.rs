//! Reads one clash out of a solver: what met what, by which way, and which expression is to blame.

use hop_base::Name;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{
    blame::{Access, Blame},
    telling::Telling,
    tracer::{MOST_MEETINGS, Tracer},
    unapplied::Returner,
};
use crate::{
    Part, Place, World,
    generate::{Instance, Site},
    head::{Head, Kind, Slot},
    solver::{Clash, HeadId, Link, Reason, Solver},
};

/// How many of the values that fail one use a thorough search follows.
const MOST_VALUES: usize = 8;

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

    pub(super) fn is_written_here(&self) -> bool {
        self.site.is_some_and(Site::is_written_here)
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
    /// A record that stands on the right of `<<`, and took part.
    pub(super) record_on_right: Option<Party>,
    /// The use is a call that delivers a payload of this variant.
    pub(super) delivering: Option<Name>,
    /// The extensions that a label was looked up in, before the record that lacks it.
    pub(super) overlays: Vec<Party>,
    /// The uses of `<<` that composed the functions which it passed through.
    pub(super) compositions: Vec<Site>,
    /// For a function that is not called often enough.
    pub(super) returners: Vec<Returner>,
    /// Every variant that the same use has no case for, with its payload count.
    pub(super) unhandled: Vec<(Name, u32)>,
    /// The numbers and strings of the checked definition that fail the same use.
    pub(super) literals: Vec<Place>,
}

impl Finding {
    /// Many values that fail one use are one slip. Without `is_thorough`, only the first of them is followed.
    pub(crate) fn all(world: &dyn World, solver: &Solver, sites: &[Site], is_thorough: bool) -> Vec<Self> {
        let tracer = Tracer { world, solver, sites };
        let mut by_use = IndexMap::<HeadId, Vec<Clash>, FxBuildHasher>::default();
        for &clash in &solver.clashes {
            by_use.entry(solver.parties(clash.meeting).1).or_default().push(clash);
        }
        let mut findings = Vec::new();
        for clashes in by_use.values() {
            let (unhandled, literals) = (tracer.unhandled(clashes), tracer.literals(clashes));
            let followed = clashes.iter().take(if is_thorough { MOST_VALUES } else { 1 });
            let finding = |&clash| Self {
                unhandled: unhandled.clone(),
                literals: literals.clone(),
                ..tracer.finding(clash)
            };
            findings.extend(followed.map(finding));
        }
        findings
    }

    pub(super) fn instances(&self) -> impl Iterator<Item = Instance> {
        let parties =
            [&self.value, &self.usage].into_iter().chain(&self.overlays).chain(&self.record_on_right);
        let ways =
            self.way.iter().chain(&self.compositions).chain(self.returners.iter().flat_map(|it| &it.way));
        let sites = parties.filter_map(|party| party.site).chain(ways.copied());
        sites.filter_map(|site| site.instance)
    }

    pub(super) fn is_like(&self, near: &Self) -> bool {
        let is_same_kind = self.value.head.kind == near.value.head.kind || self.reason != Reason::Mismatch;
        // A named payload that a settled case lacks is a parameter that the case's own function is not given.
        let is_same_payload = matches!((self.reason, near.reason), (Reason::Unoffered(a), Reason::Lacking(b)) if a == b)
            && self.delivering.is_some()
            && self.delivering == near.value.head.label;
        self.reason == near.reason && self.value.head.label == near.value.head.label && is_same_kind
            || is_same_payload
            || self.record_on_right.is_some()
    }

    pub(super) fn is_about_a_label(&self) -> bool {
        !matches!(self.reason, Reason::Mismatch | Reason::Unoffered(None) | Reason::Lacking(None))
    }

    /// Settling has taken a case that fails within a definition which is only mentioned here.
    pub(super) fn is_inside_one_scheme(&self) -> bool {
        let site = self.value.site.filter(|site| site.instance.is_some());
        site.is_some() && self.usage.site == site && self.way.iter().all(|&passed| Some(passed) == site)
    }

    /// Whether it stems from [`demand_records`](super::demand_records), whose uses have no site.
    pub(crate) fn is_printed_composition(&self) -> bool {
        self.record_on_right.is_some() && self.usage.site.is_none()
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
    fn unhandled(&self, clashes: &[Clash]) -> Vec<(Name, u32)> {
        let mut seen = FxHashSet::default();
        let variant =
            |clash: &Clash| match (self.solver.head_of(self.solver.parties(clash.meeting).0), clash.reason) {
                (Head { kind: Kind::Tag, count, .. }, Reason::Unoffered(Some(label))) => Some((label, count)),
                _ => None,
            };
        clashes
            .iter()
            .filter_map(variant)
            .filter(|&(label, _)| seen.insert(label))
            .take(MOST_MEETINGS)
            .collect()
    }

    fn literals(&self, clashes: &[Clash]) -> Vec<Place> {
        let values = clashes.iter().map(|clash| self.party(self.solver.parties(clash.meeting).0));
        values
            .filter(|it| it.head.kind.is_base() && it.is_written_here())
            .filter_map(|it| Some(it.site?.place))
            .collect()
    }

    fn finding(&self, clash: Clash) -> Finding {
        let solver = self.solver;
        let behind = self.meetings_behind(clash.meeting);
        let Telling { reason, value, usage, meetings } = self.tell(clash, &behind);
        // A field is missing from a whole concatenation, but a value of the wrong kind is just its left side.
        let mut holders =
            meetings.iter().enumerate().filter_map(|(depth, &it)| Some((depth, self.holder(it)?)));
        let holder = if reason == Reason::Mismatch { holders.next() } else { holders.next_back() };
        let is_beneath = reason == Reason::Mismatch
            && value.head.kind != Kind::Fun
            && holder.is_some_and(|(depth, _)| depth > 0);
        let mut blame = Blame {
            place: holder.map(|(_, place)| place),
            access: Vec::from_iter(is_beneath.then_some(Access::Beneath)),
        };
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
            compositions: behind.iter().filter_map(|&it| self.composition(it)).take(2).collect(),
            returners: if value.head.is_plain_function() { self.returners(meetings[0]) } else { Vec::new() },
            unhandled: Vec::new(),
            literals: Vec::new(),
            reason,
            value,
            usage,
            blame,
        }
    }
}
