//! The constraint graph: values move along edges, and each value meets each use of its variable once.

mod choices;
mod cycles;
mod derived;
mod meet;
mod overlay;

use std::{iter::successors, ops::Range};

use hop_base::{Budget, Exhausted, Name};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(crate) use self::choices::Bounds;
use self::{choices::Choice, derived::Gap};
use crate::{
    head::{Head, Kind, Occurrence, Slot, Var, find_slot},
    links::Linker,
};

pub(crate) type HeadId = u32;
pub(crate) type LinkId = u32;
pub(crate) type MeetingId = u32;
/// An index into the sites that the generator keeps when it traces, or [`NONE`].
pub(crate) type SiteId = u32;

pub(crate) const NONE: u32 = u32::MAX;

/// Longer lists are searched through a hash set.
const SHORT_LIST: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum List {
    Values,
    Uses,
    Edges,
}

/// An entry in one of a variable's lists. Links in order of creation are also the work list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    list: List,
    next: LinkId,
    pub(crate) owner: Var,
    /// A head, or the far end of an edge.
    pub(crate) item: u32,
    /// For a value, its link at the variable before this one.
    pub(crate) previous: LinkId,
    /// The meeting that made this link, or that made the edge by which this value came.
    pub(crate) cause: MeetingId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Meeting {
    pub(crate) value: LinkId,
    pub(crate) usage: LinkId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    /// No rule joins the two kinds.
    Mismatch,
    /// The value looks up a name that the use does not offer. `None` is the positional argument.
    Unoffered(Option<Name>),
    /// The use asks for a field or payload that the value does not surely have.
    Lacking(Option<Name>),
    /// An extension has a field that the use does not allow.
    Extra(Name),
    Payloads,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clash {
    pub(crate) meeting: MeetingId,
    pub(crate) reason: Reason,
}

#[derive(Clone, Copy)]
struct Stored {
    head: Head,
    start: u32,
    end: u32,
    site: SiteId,
    /// The head in the source that this one stems from.
    root: HeadId,
}

#[derive(Clone, Copy)]
struct Variable {
    first: [LinkId; 3],
    len: [u32; 3],
    site: SiteId,
    merged_into: Var,
}

/// Cloning is how a trial is undone.
#[derive(Clone)]
pub(crate) struct Solver {
    variables: Vec<Variable>,
    links: Vec<Link>,
    /// How many links have been paired with those before them.
    solved: usize,
    /// At how many solved links to look for cycles.
    next_search: usize,
    long_lists: FxHashSet<(Var, List, u32)>,
    heads: Vec<Stored>,
    slots: Vec<Slot>,
    meetings: Vec<Meeting>,
    current: MeetingId,
    /// By a hash of their root and contents.
    derived: FxHashMap<u64, HeadId>,
    between: FxHashMap<(HeadId, Gap, HeadId), Var>,
    choices: Vec<Choice>,
    /// Uses that a scheme shows as other uses, because they were fused or settled.
    exports: FxHashMap<HeadId, SmallVec<[HeadId; 1]>>,
    pub(crate) bounds: Vec<Bounds>,
    pub(crate) clashes: Vec<Clash>,
    /// What new variables and heads are attributed to.
    pub(crate) site: SiteId,
    pub(crate) linker: Option<Linker>,
}

impl Solver {
    pub(crate) fn new(linker: Option<Linker>) -> Self {
        let mut solver = Self {
            variables: Vec::with_capacity(32),
            links: Vec::with_capacity(64),
            solved: 0,
            next_search: cycles::FIRST_SEARCH,
            long_lists: FxHashSet::default(),
            heads: Vec::with_capacity(24),
            slots: Vec::with_capacity(32),
            meetings: Vec::with_capacity(16),
            current: NONE,
            derived: FxHashMap::default(),
            between: FxHashMap::default(),
            choices: Vec::new(),
            exports: FxHashMap::default(),
            bounds: Vec::new(),
            clashes: Vec::new(),
            site: NONE,
            linker,
        };
        for kind in Kind::BASES {
            solver.head(Head::new(kind), &[]);
        }
        solver
    }

    /// The one head that stands for every value of a base type, where it matters not which.
    pub(crate) fn base(kind: Kind) -> HeadId {
        kind as HeadId
    }

    pub(crate) fn fresh(&mut self) -> Var {
        self.variables.push(Variable { first: [NONE; 3], len: [0; 3], site: self.site, merged_into: NONE });
        self.variables.len() as Var - 1
    }

    /// A variable that no trace mentions.
    pub(crate) fn fresh_unplaced(&mut self) -> Var {
        let var = self.fresh();
        self.variables[var as usize].site = NONE;
        var
    }

    pub(crate) fn head(&mut self, head: Head, slots: &[Slot]) -> HeadId {
        self.shifted_head(head, slots, 0)
    }

    /// A head whose slots count their variables from `offset`.
    pub(crate) fn shifted_head(&mut self, head: Head, slots: &[Slot], offset: Var) -> HeadId {
        if let Some(linker) = &self.linker {
            linker.note_siblings(head.kind, slots);
        }
        let (id, start) = (self.heads.len() as HeadId, self.slots.len() as u32);
        self.slots.extend(slots.iter().map(|slot| Slot { to: slot.to + offset, ..*slot }));
        self.heads.push(Stored { head, start, end: self.slots.len() as u32, site: self.site, root: id });
        id
    }

    /// A new variable that holds one new value.
    pub(crate) fn holding(&mut self, head: Head, slots: &[Slot]) -> Var {
        let (var, value) = (self.fresh(), self.head(head, slots));
        self.give(value, var);
        var
    }

    /// Puts a new use on a variable.
    pub(crate) fn demand(&mut self, var: Var, head: Head, slots: &[Slot]) -> HeadId {
        let usage = self.head(head, slots);
        self.take(var, usage);
        usage
    }

    pub(crate) fn give(&mut self, value: HeadId, var: Var) {
        self.add(var, List::Values, value, NONE, self.current);
    }

    pub(crate) fn take(&mut self, var: Var, usage: HeadId) {
        self.add(var, List::Uses, usage, NONE, self.current);
    }

    pub(crate) fn flow(&mut self, from: Var, to: Var) {
        let to = self.find(to);
        if self.find(from) != to {
            self.add(from, List::Edges, to, NONE, self.current);
        }
    }

    fn add(&mut self, owner: Var, list: List, item: u32, previous: LinkId, cause: MeetingId) {
        let owner = self.find(owner);
        let len = self.variables[owner as usize].len[list as usize];
        if len < SHORT_LIST {
            if self.items(owner, list).any(|known| known == item) {
                return;
            }
        } else {
            if len == SHORT_LIST {
                let known: SmallVec<[_; 8]> = self.items(owner, list).map(|it| (owner, list, it)).collect();
                self.long_lists.extend(known);
            }
            if !self.long_lists.insert((owner, list, item)) {
                return;
            }
        }
        let variable = &mut self.variables[owner as usize];
        let next = std::mem::replace(&mut variable.first[list as usize], self.links.len() as LinkId);
        variable.len[list as usize] += 1;
        self.links.push(Link { list, next, owner, item, previous, cause });
    }

    /// Works until every value has met every use that it reaches.
    pub(crate) fn solve(&mut self, budget: &mut Budget<'_>) -> Result<(), Exhausted> {
        let site = self.site;
        while let Some(&link) = self.links.get(self.solved) {
            let id = self.solved as LinkId;
            self.solved += 1;
            if self.find(link.owner) != link.owner {
                continue;
            }
            let slots_before = self.slots.len();
            let partners: &[List] =
                if link.list == List::Values { &[List::Uses, List::Edges] } else { &[List::Values] };
            let mut steps = 1;
            for &list in partners {
                let mut other = self.variables[link.owner as usize].first[list as usize];
                while other != NONE {
                    if other < id {
                        steps +=
                            if list == List::Values { self.pair(other, id) } else { self.pair(id, other) };
                    }
                    other = self.links[other as usize].next;
                }
            }
            budget.spend(steps + (self.slots.len() - slots_before) / 8)?;
            if self.is_search_due() {
                self.merge_cycles();
            }
        }
        self.site = site;
        Ok(())
    }

    /// Returns the work done.
    fn pair(&mut self, value: LinkId, partner: LinkId) -> usize {
        let (item, other) = (self.links[value as usize].item, self.links[partner as usize]);
        if other.list == List::Edges {
            self.add(other.item, List::Values, item, value, other.cause);
            return 1;
        }
        self.current = self.meetings.len() as MeetingId;
        self.meetings.push(Meeting { value, usage: partner });
        self.site = self.site_of(other.item);
        self.meet(item, other.item);
        self.current = NONE;
        1 + self.range(item).len().min(self.range(other.item).len()) / 4
    }

    /// Sends the value of the current meeting on to another variable.
    fn pass_on(&mut self, to: Var) {
        let link = self.meetings[self.current as usize].value;
        self.add(to, List::Values, self.links[link as usize].item, link, NONE);
    }

    fn clash(&mut self, reason: Reason) {
        self.clashes.push(Clash { meeting: self.current, reason });
    }

    /// Looks a name up in a head, on behalf of the label written at `seeker`.
    fn lookup(&self, head: HeadId, step: u32, name: Option<Name>, seeker: Occurrence) -> Option<Slot> {
        let slots = self.slots(head);
        let found = find_slot(slots, step, name);
        if let Some(linker) = &self.linker {
            linker.note_lookup(slots, step, name, seeker);
        }
        found
    }

    fn range(&self, head: HeadId) -> Range<usize> {
        let stored = &self.heads[head as usize];
        stored.start as usize..stored.end as usize
    }

    pub(crate) fn get(&self, head: HeadId) -> (Head, &[Slot]) {
        (self.head_of(head), self.slots(head))
    }

    pub(crate) fn head_of(&self, head: HeadId) -> Head {
        self.heads[head as usize].head
    }

    pub(crate) fn slots(&self, head: HeadId) -> &[Slot] {
        &self.slots[self.range(head)]
    }

    /// The result of a function, call, bind or selection.
    pub(crate) fn result(&self, head: HeadId) -> Var {
        self.slots[self.heads[head as usize].end as usize - 1].to
    }

    pub(crate) fn site_of(&self, head: HeadId) -> SiteId {
        self.heads[head as usize].site
    }

    pub(crate) fn root_of(&self, head: HeadId) -> HeadId {
        self.heads[head as usize].root
    }

    pub(crate) fn site_of_var(&self, var: Var) -> SiteId {
        self.variables[var as usize].site
    }

    /// Newest first.
    pub(crate) fn items(&self, var: Var, list: List) -> impl Iterator<Item = u32> {
        let link = |id: LinkId| self.links.get(id as usize);
        successors(link(self.variables[self.find(var) as usize].first[list as usize]), move |it| {
            link(it.next)
        })
        .map(|it| it.item)
    }

    pub(crate) fn values(&self, var: Var) -> impl Iterator<Item = HeadId> {
        self.items(var, List::Values)
    }

    pub(crate) fn successors(&self, var: Var) -> impl Iterator<Item = Var> {
        self.items(var, List::Edges).map(|next| self.find(next))
    }

    /// Calls `each` with the uses of a variable as a scheme shows them.
    pub(crate) fn exported_uses(&self, var: Var, each: &mut impl FnMut(HeadId)) {
        self.items(var, List::Uses).for_each(|usage| self.exported(usage, each));
    }

    fn exported(&self, usage: HeadId, each: &mut impl FnMut(HeadId)) {
        match if self.exports.is_empty() { None } else { self.exports.get(&usage) } {
            None => each(usage),
            Some(others) => others.iter().for_each(|&other| self.exported(other, each)),
        }
    }

    /// Values from outside will meet `others`, which must ask at least as much as `usage` does.
    pub(crate) fn export_as(&mut self, usage: HeadId, others: SmallVec<[HeadId; 1]>) {
        self.exports.insert(usage, others);
    }

    pub(crate) fn link(&self, id: LinkId) -> Link {
        self.links[id as usize]
    }

    pub(crate) fn meeting(&self, id: MeetingId) -> Meeting {
        self.meetings[id as usize]
    }

    /// The value and the use of a meeting.
    pub(crate) fn parties(&self, id: MeetingId) -> (HeadId, HeadId) {
        let meeting = self.meeting(id);
        (self.link(meeting.value).item, self.link(meeting.usage).item)
    }

    pub(crate) fn var_count(&self) -> usize {
        self.variables.len()
    }

    pub(crate) fn head_count(&self) -> usize {
        self.heads.len()
    }

    /// A copy to try something on.
    pub(crate) fn trial(&self, budget: &mut Budget<'_>) -> Result<Self, Exhausted> {
        budget.spend(1 + (self.links.len() + self.slots.len()) / 64)?;
        Ok(self.clone())
    }
}
