//! Chooses the expression to underline: the smallest that joins a value to a use that it does not fit.

use hop_base::Name;
use hop_terms::Expr;
use rustc_hash::FxHashSet;

use super::tracer::{MOST_MEETINGS, Tracer};
use crate::{
    Part, Place,
    generate::Site,
    head::{Head, Kind, Mark, Slot, Var, find_slot},
    solver::{MeetingId, NONE},
};

#[derive(Clone, Debug, Default)]
pub(super) struct Blame {
    pub(super) place: Option<Place>,
    /// Where the value lies in the blamed expression, innermost first.
    pub(super) access: Vec<Access>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    Field(Name),
    /// A label, and the number of a payload.
    Payload(Name, u32),
    Result,
    /// The left side of a concatenation.
    Beneath,
    /// The blamed expression does not give the value, but is given it.
    Parameter,
}

impl Tracer<'_> {
    /// The last expression of the checked definition that holds the value of a meeting.
    pub(super) fn holder(&self, meeting: MeetingId) -> Option<Place> {
        let is_written_here =
            |site: &Site| site.is_written_here() && matches!(site.place.part, Part::Expr(_));
        let sites = self.way(self.solver.meeting(meeting).value).filter_map(|link| self.var_site(&link));
        let own: Vec<_> = sites.filter(is_written_here).map(|site| site.place).collect();
        own.iter().find(|&&place| !self.is_choice(place)).or(own.last()).copied()
    }

    /// Finds the holder of the value, or else of something that carries it.
    pub(super) fn blame(
        &self,
        meeting: MeetingId,
        blame: &mut Blame,
        seen: &mut FxHashSet<MeetingId>,
    ) -> bool {
        if seen.len() >= MOST_MEETINGS || !seen.insert(meeting) {
            return false;
        }
        let way: Vec<_> = self.way(self.solver.meeting(meeting).value).collect();
        blame.place = self.holder(meeting);
        if blame.place.is_some() {
            return true;
        }
        for pair in way.windows(2).filter(|pair| pair[0].cause != NONE) {
            let (carrier, access) = self.carrier(pair[0].cause, pair[1].owner, pair[0].owner);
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

    /// The meeting of whatever held the variable `from`, out of which `meeting` made an edge to `to`.
    fn carrier(&self, meeting: MeetingId, from: Var, to: Var) -> (MeetingId, Option<Access>) {
        let solver = self.solver;
        let (value, usage) = solver.parties(meeting);
        let (given, taken) = (solver.head_of(value), solver.head_of(usage));
        let holder = |head| solver.slots(head).iter().find(|slot: &&Slot| slot.to == from);
        // Payloads of one type share a variable, so the far end tells them apart.
        let payload = |variant| {
            let receiver = solver.slots(usage).iter().find(|slot| slot.to == to && taken.kind == Kind::Arm);
            Some(Access::Payload(solver.head_of(variant).label?, receiver.or(holder(variant))?.step))
        };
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
            (Kind::Tag, Kind::Arm) => return (meeting, payload(value)),
            (Kind::Fun, _) if given.mark == Mark::Selector && solver.result(value) == from => {
                return (meeting, None);
            }
            (Kind::Fun, _) if solver.result(value) == from => return (meeting, Some(Access::Result)),
            _ => {}
        }
        let maker = self.maker_of_use(meeting).map(|maker| (maker, solver.head_of(solver.parties(maker).0)));
        match maker {
            Some((maker, Head { kind: Kind::Tag, .. })) => (maker, payload(solver.parties(maker).0)),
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
