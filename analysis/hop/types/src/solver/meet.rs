//! What happens when a value meets a use.

use smallvec::SmallVec;

use super::{HeadId, Reason, Solver, derived::Gap};
use crate::head::{Head, Kind, Mark, Slot, Var, positional, slots_at};

pub(super) type Slots = SmallVec<[Slot; 6]>;

impl Solver {
    pub(super) fn meet(&mut self, value: HeadId, usage: HeadId) {
        use Kind::*;
        let (given, taken) = (self.head_of(value), self.head_of(usage));
        match (given.kind, taken.kind) {
            (Variable | Both, _) | (_, Rigid | Either | Parts) => self.meet_by_choice(value, usage),
            (_, Switch) => self.switch(value, usage),
            (Tag, Arm) => self.match_slots(value, usage),
            (Rec, Select) => match self.lookup(value, 0, taken.label, taken.occurrence) {
                Some(field) => self.flow(field.to, self.result(usage)),
                None => self.clash(Reason::Lacking(taken.label)),
            },
            (Fun | Ext | Cat, Select) => self.select_by_call(value, usage),
            (Fun, Call) => self.call_function(value, usage),
            (Rec | Ext | Cat, Call) => match positional(self.slots(usage)) {
                Some(argument) if given.kind == Cat => self.call_in_turn(value, argument.to, usage),
                Some(argument) => self.supply_fields(value, argument.to, usage),
                None => self.clash(Reason::Unoffered(None)),
            },
            (Tag, Call) => match self.lookup(usage, 0, given.label, given.occurrence) {
                Some(case) if !case.is_optional => self.deliver(value, case.to, self.result(usage), usage),
                _ => self.clash(Reason::Unoffered(given.label)),
            },
            (Fun, Bind) => self.bind_function(value, usage),
            (Tag, Bind) => self.bind_variant(value, usage),
            (Rec | Ext | Cat, Bind) => self.pass_on(self.result(usage)),
            (Binding, Bind) => self.bind_as_promised(value, usage),
            (_, Fields | Exts | Peel) => self.meet_fields(value, usage),
            _ => self.clash(Reason::Mismatch),
        }
    }

    fn switch(&mut self, value: HeadId, switch: HeadId) {
        let given = self.head_of(value);
        if given.kind.base_bit() & self.head_of(switch).count != 0 {
            return;
        }
        if given.kind == Kind::Tag
            && let Some(case) = self.lookup(switch, 0, given.label, given.occurrence)
        {
            return match u32::from(case.arity.count) {
                count if count != given.count => self.clash(Reason::Payloads),
                0 => {}
                _ => self.pass_on(case.to),
            };
        }
        let has_cases = !self.slots(switch).is_empty();
        match positional(self.slots(switch)) {
            Some(other) if !given.kind.is_base() => self.pass_on(other.to),
            _ if given.kind == Kind::Tag && has_cases => self.clash(Reason::Unoffered(given.label)),
            _ => self.clash(Reason::Mismatch),
        }
    }

    /// Each slot of the use receives the value's slot of the same key.
    fn match_slots(&mut self, value: HeadId, usage: HeadId) {
        for index in self.range(usage) {
            let wanted = self.slots[index];
            match self.lookup(value, wanted.step, wanted.name, wanted.occurrence) {
                Some(given) => self.flow(given.to, wanted.to),
                None => self.clash(Reason::Lacking(wanted.name)),
            }
        }
    }

    fn select_by_call(&mut self, value: HeadId, select: HeadId) {
        let selector = Head { kind: Kind::Tag, mark: Mark::Selector, ..self.head_of(select) };
        let selector = self.derive(select, select, selector, &[]);
        // A variable for each value, so that a message can tell which one the field was selected from.
        let argument = self.between(value, Gap::Selector, select);
        self.give(selector, argument);
        let call = self.positional_call(select, Mark::None, argument, self.result(select));
        self.meet(value, call);
    }

    fn positional_call(&mut self, parent: HeadId, mark: Mark, argument: Var, result: Var) -> HeadId {
        let slots = [Slot::at(0, argument), Slot::at(1, result)];
        let label = self.head_of(parent).label;
        self.derive(parent, parent, Head { label, ..Head::marked(Kind::Call, mark) }, &slots)
    }

    fn call_function(&mut self, function: HeadId, call: HeadId) {
        let range = self.range(function);
        for index in range.start..range.end - 1 {
            let parameter = self.slots[index];
            match self.lookup(call, 0, parameter.name, parameter.occurrence) {
                Some(argument) if !argument.is_optional => self.flow(argument.to, parameter.to),
                _ => self.clash(Reason::Unoffered(parameter.name)),
            }
        }
        self.flow(self.result(function), self.result(call));
    }

    /// A record calls its argument with its fields, and an extension binds them.
    fn supply_fields(&mut self, record: HeadId, argument: Var, call: HeadId) {
        let kind = if self.head_of(record).kind == Kind::Rec { Kind::Call } else { Kind::Bind };
        let mark = if self.head_of(call).mark == Mark::Left { Mark::Defaults } else { Mark::Match };
        let mut slots = Slots::from_slice(self.slots(record));
        slots.push(Slot::at(1, self.result(call)));
        let supply = self.derive(call, record, Head::marked(kind, mark), &slots);
        self.take(argument, supply);
    }

    /// `(a << b) x` is `a (b x)`.
    fn call_in_turn(&mut self, concatenation: HeadId, argument: Var, call: HeadId) {
        let (left, right) = self.sides(concatenation);
        let middle = self.between(concatenation, Gap::Composed, call);
        let mark = if self.head_of(call).mark == Mark::Left { Mark::Left } else { Mark::None };
        let first = self.positional_call(call, mark, argument, middle);
        let second = self.positional_call(call, Mark::Left, middle, self.result(call));
        self.take(right, first);
        self.take(left, second);
    }

    pub(crate) fn sides(&self, pair: HeadId) -> (Var, Var) {
        let slots = self.slots(pair);
        (slots[0].to, slots[1].to)
    }

    /// Calls a case with each payload in turn.
    fn deliver(&mut self, variant: HeadId, mut case: Var, result: Var, usage: HeadId) {
        let count = self.head_of(variant).count;
        if count == 0 {
            self.flow(case, result);
        }
        for step in 0..count {
            let next = if step + 1 == count {
                result
            } else {
                self.between(variant, Gap::Delivered(step + 1), usage)
            };
            let payload = slots_at(self.slots(variant), step);
            let mut slots: Slots = payload.iter().map(|slot| Slot { step: 0, ..*slot }).collect();
            slots.push(Slot::at(1, next));
            let call = self.derive(usage, variant, Head::new(Kind::Call), &slots);
            self.take(case, call);
            case = next;
        }
    }

    fn bind_function(&mut self, function: HeadId, bind: HeadId) {
        let mut remaining = Slots::new();
        for index in self.range(function) {
            let slot = self.slots[index];
            let bound = slot.name.and_then(|_| self.lookup(bind, 0, slot.name, slot.occurrence));
            if let Some(bound) = bound {
                self.flow(bound.to, slot.to);
            }
            if bound.is_none_or(|bound| bound.is_optional) {
                remaining.push(slot);
            }
        }
        if remaining.len() == self.range(function).len() {
            return self.pass_on(self.result(bind));
        }
        let rest = self.derive(function, function, self.head_of(function), &remaining);
        self.give(rest, self.result(bind));
    }

    fn bind_variant(&mut self, variant: HeadId, bind: HeadId) {
        let given = self.head_of(variant);
        let case = self.lookup(bind, 0, given.label, given.occurrence);
        if let Some(case) = case {
            let mut outcome = case.to;
            if given.count > 0 {
                outcome = self.between(variant, Gap::Delivered(given.count), bind);
                self.deliver(variant, case.to, outcome, bind);
            }
            let chosen =
                self.derive(variant, variant, Head::marked(Kind::Fun, given.mark), &[Slot::at(1, outcome)]);
            self.give(chosen, self.result(bind));
        }
        if case.is_none_or(|case| case.is_optional) {
            self.pass_on(self.result(bind));
        }
    }

    /// `(x: A) => B` promises nothing about any bind but that of exactly its names.
    fn bind_as_promised(&mut self, promise: HeadId, bind: HeadId) {
        let (promised, bound) = (self.slots(promise), self.slots(bind));
        let agrees = |(wanted, given): (&Slot, &Slot)| {
            wanted.key() == given.key() && (wanted.is_optional || !given.is_optional)
        };
        if promised.len() != bound.len() || !promised.iter().zip(bound).all(agrees) {
            return self.clash(Reason::Mismatch);
        }
        for index in self.range(promise) {
            let wanted = self.slots[index];
            match self.lookup(bind, wanted.step, wanted.name, wanted.occurrence) {
                Some(given) if wanted.step == 0 => self.flow(given.to, wanted.to),
                _ => self.flow(wanted.to, self.result(bind)),
            }
        }
    }
}
