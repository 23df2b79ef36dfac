//! Growing sets with watchers: each watcher of a set meets each of its members once, by way of a queue.

use std::{collections::VecDeque, hash::Hash};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Ty;

/// Up to this size a set is searched by looking at every member.
const SMALL: usize = 8;

pub(super) type Members<T> = SmallVec<[T; 1]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SetId(u32);

/// A type variable and its set of bounds are created together.
impl From<Ty> for SetId {
    fn from(ty: Ty) -> Self {
        Self(ty.into_raw().into_u32())
    }
}

pub(super) struct Sets<T, W> {
    members: Vec<Members<T>>,
    watchers: Vec<SmallVec<[W; 1]>>,
    /// The members past the first [`SMALL`] of their sets.
    overflow: FxHashSet<(SetId, T)>,
    queue: VecDeque<(W, T)>,
    queued: usize,
}

impl<T, W> Default for Sets<T, W> {
    fn default() -> Self {
        let (members, watchers) = (Vec::new(), Vec::new());
        Self { members, watchers, overflow: FxHashSet::default(), queue: VecDeque::new(), queued: 0 }
    }
}

impl<T: Copy + Eq + Hash, W: Copy> Sets<T, W> {
    pub(super) fn create(&mut self) -> SetId {
        self.members.push(SmallVec::new());
        self.watchers.push(SmallVec::new());
        SetId(self.members.len() as u32 - 1)
    }

    pub(super) fn first(&self, set: SetId) -> Option<T> {
        self.members[set.0 as usize].first().copied()
    }

    pub(super) fn add(&mut self, set: SetId, member: T) {
        let members = &mut self.members[set.0 as usize];
        let is_known = members.iter().take(SMALL).any(|known| *known == member)
            || (members.len() >= SMALL && !self.overflow.insert((set, member)));
        if !is_known {
            members.push(member);
            let watchers = &self.watchers[set.0 as usize];
            self.queued += watchers.len();
            self.queue.extend(watchers.iter().map(|watcher| (*watcher, member)));
        }
    }

    pub(super) fn watch(&mut self, set: SetId, watcher: W) {
        self.watchers[set.0 as usize].push(watcher);
        let members = &self.members[set.0 as usize];
        self.queued += members.len();
        self.queue.extend(members.iter().map(|member| (watcher, *member)));
    }

    /// Queues one meeting, for a set that will only ever have this member.
    pub(super) fn tell(&mut self, watcher: W, member: T) {
        self.queued += 1;
        self.queue.push_back((watcher, member));
    }

    pub(super) fn next(&mut self) -> Option<(W, T)> {
        self.queue.pop_front()
    }

    /// How many meetings were queued since the last time that this was asked.
    pub(super) fn take_queued(&mut self) -> usize {
        std::mem::take(&mut self.queued)
    }

    pub(super) fn into_members(self) -> Vec<Members<T>> {
        self.members
    }
}
