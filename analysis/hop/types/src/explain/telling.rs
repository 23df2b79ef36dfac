//! Recognises, behind a clash, what the user did.

use rustc_hash::FxHashSet;

use super::{finding::Party, tracer::Tracer, words::family};
use crate::{
    generate::Site,
    head::{Evidence, Head, Kind, Mark, Slot, find_slot, names, positional, slots_at},
    solver::{Clash, HeadId, List, MeetingId, NONE, Reason},
};

const MOST_OVERLAYS: usize = 32;

/// A clash as the user would put it. The solver sees `r.x` as a variant that a record calls, for one.
pub(super) struct Telling {
    pub(super) reason: Reason,
    pub(super) value: Party,
    pub(super) usage: Party,
    /// The meetings of the value, and then of each concatenation that it lies in.
    pub(super) meetings: Vec<MeetingId>,
}

impl Tracer<'_> {
    pub(super) fn tell(&self, Clash { meeting, reason }: Clash, behind: &[MeetingId]) -> Telling {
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
        let is_data = family(names(&usage.slots)).is_some() && usage.head.mark != Mark::Defaults;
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
            solver.head_of(function) == Head::PLAIN_FUNCTION
                && slots_at(solver.slots(call), 0).iter().any(is_sent)
        };
        let is_sent =
            is_selector || solver.head_of(solver.root_of(solver.parties(meeting).0)).mark == Mark::Selector;
        // The function that was selected from may have passed it on to others, which are not at fault.
        let sent_to = selection.as_ref().filter(|_| value.head.kind == Kind::Tag);
        let is_function = |&&it: &&MeetingId| solver.head_of(solver.parties(it).0).is_plain_function();
        if let Some(&selected) =
            sent_to.filter(is_function).or(behind.iter().find(is_misdirected)).or(sent_to)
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

    pub(super) fn record_on_right(&self, meeting: MeetingId) -> Option<Party> {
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
            Kind::Fields | Kind::Exts | Kind::Peel => positional(slots).is_some(),
            _ => false,
        };
        (solver.head_of(record).kind == Kind::Rec && is_right_side).then(|| self.party(record))
    }

    /// `cases << cases` composes them, which is meant if the right one gives nothing but variants.
    fn gives_more_than_variants(&self, record: HeadId) -> bool {
        let mut values = self.solver.slots(record).iter().flat_map(|slot| self.solver.values(slot.to));
        values.any(|value| self.solver.head_of(value).kind != Kind::Tag)
    }

    pub(super) fn composition(&self, meeting: MeetingId) -> Option<Site> {
        let (solver, value) = (self.solver, self.solver.parties(meeting).0);
        let is_function = |side| solver.values(side).any(|it| solver.head_of(it).kind == Kind::Fun);
        let is_composition = solver.head_of(value).kind == Kind::Cat && is_function(solver.sides(value).0);
        self.party(value).site.filter(|_| is_composition)
    }

    /// The extensions that a label's way led through, and the right sides of the concatenations around its record.
    pub(super) fn overlays(&self, meeting: MeetingId) -> Vec<Party> {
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
}
