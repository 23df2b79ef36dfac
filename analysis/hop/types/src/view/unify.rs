//! Classes of places that are to have one type, as in ML, with all that is given and taken there.

use std::{collections::BTreeMap, mem};

use hop_base::{Budget, Exhausted, Name};

use crate::head::{Head, Kind, Slot, Var, find_slot, sort_slots};

pub(super) type ClassId = u32;

/// Two forms with equal keys have the same constructor.
pub(super) type Key = (Kind, Option<Name>, u32);
/// The slots of each form lead to classes.
pub(super) type Forms = BTreeMap<Key, Vec<Slot>>;

pub(super) fn key_of(head: Head) -> Key {
    (head.kind, head.label, if head.kind == Kind::Fun { 0 } else { head.count })
}

#[derive(Default)]
pub(super) struct Class {
    /// Any one of these may be given.
    pub(super) given: Forms,
    /// What is taken must be all of these.
    pub(super) taken: Forms,
    /// And it must be one of these.
    pub(super) cases: Option<Forms>,
    pub(super) is_input: bool,
    /// Two sets of cases had none in common.
    pub(super) is_overasked: bool,
    /// The variables of the exact type that were unified here.
    pub(super) variables: Vec<Var>,
    /// The class whose unification brought about that of this one.
    pub(super) cause: Option<ClassId>,
}

#[derive(Default)]
pub(super) struct Classes {
    classes: Vec<Class>,
    parents: Vec<ClassId>,
}

impl Classes {
    pub(super) fn add(&mut self, class: Class) -> ClassId {
        self.classes.push(class);
        self.parents.push(self.parents.len() as ClassId);
        self.parents.len() as ClassId - 1
    }

    pub(super) fn len(&self) -> usize {
        self.classes.len()
    }

    pub(super) fn find(&self, mut class: ClassId) -> ClassId {
        while self.parents[class as usize] != class {
            class = self.parents[class as usize];
        }
        class
    }

    pub(super) fn get(&self, class: ClassId) -> &Class {
        &self.classes[self.find(class) as usize]
    }

    /// A parameter that is only ever wrapped in a record and passed back in would have no finite value.
    pub(super) fn is_endless_input(&self, id: ClassId) -> bool {
        let class = self.get(id);
        let mut fields =
            class.given.iter().filter(|(key, _)| key.0 == Kind::Rec).flat_map(|(_, slots)| slots);
        class.is_input && class.taken.is_empty() && fields.any(|field| self.find(field.to) == self.find(id))
    }

    pub(super) fn unify(&mut self, a: ClassId, b: ClassId, budget: &mut Budget<'_>) -> Result<(), Exhausted> {
        let mut pending = vec![(a, b, None)];
        while let Some((first, second, cause)) = pending.pop() {
            let (a, b) = (self.find(first), self.find(second));
            let (kept, gone) = (a.min(b), a.max(b));
            for class in [first, second, gone] {
                self.parents[class as usize] = kept;
            }
            if kept == gone {
                continue;
            }
            let other = mem::take(&mut self.classes[gone as usize]);
            let class = &mut self.classes[kept as usize];
            let mut steps = 1 + other.given.len() + other.cases.as_ref().map_or(0, Forms::len);
            let mut pair = |a: &[Slot], b: &[Slot]| {
                steps += 1 + b.len();
                let common = b
                    .iter()
                    .filter_map(|slot| Some((find_slot(a, slot.step, slot.name)?.to, slot.to, Some(kept))));
                pending.extend(common);
            };
            for (gives, takes) in [(&*class, &other), (&other, &*class)] {
                for (key, slots) in
                    takes.taken.iter().chain(takes.cases.iter().flatten()).filter(|_| !gives.given.is_empty())
                {
                    gives.given.get(key).into_iter().for_each(|given| pair(given, slots));
                }
            }
            merge_forms(&mut class.given, other.given, true, &mut pair);
            merge_forms(&mut class.taken, other.taken, false, &mut pair);
            match (&mut class.cases, other.cases) {
                (Some(own), Some(mut cases)) => {
                    let were_possible = !own.is_empty() && !cases.is_empty();
                    own.retain(|key, _| cases.contains_key(key));
                    cases.retain(|key, _| own.contains_key(key));
                    class.is_overasked |= were_possible && own.is_empty();
                    merge_forms(own, cases, false, &mut pair);
                }
                (own, cases) => *own = own.take().or(cases),
            }
            class.is_input |= other.is_input;
            class.is_overasked |= other.is_overasked;
            class.variables.extend(other.variables);
            class.cause = class.cause.or(other.cause).or(cause);
            budget.spend(steps)?;
        }
        Ok(())
    }
}

fn merge_forms(own: &mut Forms, other: Forms, gives: bool, pair: &mut impl FnMut(&[Slot], &[Slot])) {
    for (key @ (kind, ..), theirs) in other {
        let Some(slots) = own.get_mut(&key) else {
            own.insert(key, theirs);
            continue;
        };
        pair(slots, &theirs);
        let ours = slots.clone();
        slots.extend(&theirs);
        sort_slots(slots);
        slots.retain_mut(|slot| {
            let both = find_slot(&ours, slot.step, slot.name).zip(find_slot(&theirs, slot.step, slot.name));
            slot.is_optional = match both {
                Some((a, b)) if gives => a.is_optional || b.is_optional,
                Some((a, b)) => a.is_optional && b.is_optional,
                None => kind == Kind::Ext,
            };
            // More fields make a smaller type, and more parameters or more optional fields a larger one.
            both.is_some() || gives != matches!(kind, Kind::Rec | Kind::Tag)
        });
    }
}

impl Class {
    /// The forms that the class is written as, and whether that is their union or their intersection.
    pub(super) fn shown(&self) -> (Kind, &Forms) {
        let is_function = |forms: &Forms| forms.keys().all(|key| key.0 == Kind::Fun);
        match &self.cases {
            Some(cases) => (Kind::Either, cases),
            None if self.given.is_empty() => (Kind::Both, &self.taken),
            None if !self.taken.is_empty() && is_function(&self.given) && is_function(&self.taken) => {
                (Kind::Both, &self.taken)
            }
            None => (Kind::Either, &self.given),
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.cases.is_none() && self.given.is_empty() && self.taken.is_empty()
    }

    pub(super) fn is_variant(&self) -> bool {
        let forms = self.shown().1;
        self.taken.is_empty() && !forms.is_empty() && forms.keys().all(|key| key.0 == Kind::Tag)
    }

    /// Whether no one type can be both all that is given here and all that is taken.
    pub(super) fn is_in_conflict(&self) -> bool {
        let fits = |key: &Key, given: &[Slot]| {
            let has_fields = |wanted: &[Slot]| {
                key.0 != Kind::Rec || wanted.iter().all(|it| find_slot(given, 0, it.name).is_some())
            };
            self.cases.as_ref().is_none_or(|cases| cases.contains_key(key))
                && self.taken.iter().all(|(other, wanted)| other == key && has_fields(wanted))
        };
        // A parameter that may be returned in place of a variant, of `{+}`, or of values of several kinds, is
        // not meant to be just those.
        let is_narrow = |(key, slots): (&Key, &Vec<Slot>)| {
            matches!(key.0, Kind::Tag | Kind::Cat | Kind::Any) || key.0 == Kind::Ext && slots.is_empty()
        };
        let is_narrowed = self.is_input
            && self.cases.is_none()
            && (self.given.len() > 1 || self.given.iter().any(is_narrow));
        self.is_overasked || is_narrowed || !self.given.iter().all(|(key, slots)| fits(key, slots))
    }
}
