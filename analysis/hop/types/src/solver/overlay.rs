//! How records, extensions and their concatenations meet the record types of signatures.

use super::{HeadId, Reason, Solver, choices::Alternative, derived::Gap, meet::Slots};
use crate::head::{Head, Kind, Slot, find_slot, positional, slots_at};

impl Solver {
    pub(super) fn meet_fields(&mut self, value: HeadId, usage: HeadId) {
        use Kind::*;
        let beneath = positional(self.slots(usage)).map(|slot| slot.to);
        match (self.head_of(value).kind, self.head_of(usage).kind, beneath) {
            (Rec, Fields, None) | (Ext, Exts, None) => {
                self.pass_fields(value, usage);
                self.require_fields(value, usage);
            }
            (Cat, Peel, None) => self.offer(vec![Alternative::Peel, Alternative::Stop]),
            (_, Peel, None) => self.stop_peeling(usage),
            (Cat, _, None) => self.peel(value, usage),
            (Ext, _, Some(beneath)) => {
                self.pass_fields(value, usage);
                let fields = Slots::from_slice(self.slots(value));
                let is_given =
                    |wanted: &Slot| find_slot(&fields, 0, wanted.name).is_some_and(|it| !it.is_optional);
                let owed = self.excuse(usage, is_given);
                self.take(beneath, owed);
            }
            (Cat, _, Some(beneath)) => {
                let (first, second) = self.sides(value);
                let [middle, whole] = [1, 2].map(|count| self.between(value, Gap::Regrouped(count), usage));
                for (left, right, to) in [(beneath, first, middle), (middle, second, whole)] {
                    let slots = [Slot::at(0, left), Slot::at(1, right)];
                    let regrouped = self.derive(usage, value, Head::new(Cat), &slots);
                    self.give(regrouped, to);
                }
                let direct = self.excuse(usage, |_| false);
                self.take(whole, direct);
            }
            (Beneath, _, Some(beneath)) => {
                let (wanted, made) = self.sides(value);
                self.flow(beneath, wanted);
                let direct = self.excuse(usage, |_| false);
                self.take(made, direct);
            }
            _ => self.clash(Reason::Mismatch),
        }
    }

    /// Lets the value's fields flow to those of the use. An extension may have no others.
    fn pass_fields(&mut self, value: HeadId, usage: HeadId) {
        if self.head_of(usage).kind == Kind::Fields {
            for index in self.range(usage) {
                let wanted = self.slots[index];
                if wanted.step == 1
                    && let Some(given) = self.lookup(value, 0, wanted.name, wanted.occurrence)
                {
                    self.flow(given.to, wanted.to);
                }
            }
            return;
        }
        for index in self.range(value) {
            let given = self.slots[index];
            match (self.lookup(usage, 1, given.name, given.occurrence), given.name) {
                (Some(wanted), _) => self.flow(given.to, wanted.to),
                (None, Some(name)) => self.clash(Reason::Extra(name)),
                (None, None) => {}
            }
        }
    }

    fn require_fields(&mut self, value: HeadId, usage: HeadId) {
        for index in self.range(usage) {
            let wanted = self.slots[index];
            let given = find_slot(self.slots(value), 0, wanted.name);
            if !wanted.is_optional && given.is_none_or(|given| given.is_optional) {
                self.clash(Reason::Lacking(wanted.name));
            }
        }
    }

    /// The use as it applies directly, with the fields that pass `is_given` no longer asked for.
    fn excuse(&mut self, usage: HeadId, is_given: impl Fn(&Slot) -> bool) -> HeadId {
        let mut head = self.head_of(usage);
        let anything = self.between(self.root_of(usage), Gap::Hidden, usage);
        let mut slots = Slots::new();
        for slot in self.slots(usage).iter().filter(|slot| slot.step > 0) {
            if slot.step != 1 || !is_given(slot) {
                slots.push(*slot);
            } else if head.kind != Kind::Fields {
                slots.push(Slot { to: anything, is_optional: true, ..*slot });
            }
        }
        head.count = u32::from(head.kind == Kind::Peel);
        self.derive(usage, usage, head, &slots)
    }

    pub(super) fn peel(&mut self, concatenation: HeadId, usage: HeadId) {
        let (left, right) = self.sides(concatenation);
        let mut slots = Slots::from_slice(self.slots(usage));
        slots.insert(0, Slot::at(0, left));
        let over_left = self.derive(usage, usage, self.head_of(usage), &slots);
        self.take(right, over_left);
        // The left side runs first, so it must be of the right kind even if the right side never comes.
        let right_kind = self.excuse(usage, |_| true);
        self.take(left, right_kind);
    }

    /// Takes the current value as the `a` of `a << {+ …}`. It owes the fields that nothing has given.
    pub(super) fn stop_peeling(&mut self, usage: HeadId) {
        self.pass_on(self.result(usage));
        let owed: Slots =
            slots_at(self.slots(usage), 1).iter().filter(|it| !it.is_optional).copied().collect();
        if self.head_of(usage).count == 0 || !owed.is_empty() {
            let record = self.derive(usage, usage, Head::new(Kind::Fields), &owed);
            let holder = self.between(record, Gap::Holder, record);
            self.take(holder, record);
            self.pass_on(holder);
        }
    }
}
