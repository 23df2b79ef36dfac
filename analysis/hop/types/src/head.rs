//! The constructors of values and uses, in one layout that the solver, schemes and written types share.

use hop_base::Name;

/// A solver's variable, a scheme's state or a written type's node, depending on who holds it.
pub(crate) type Var = u32;

/// A place where a label is written, or a union of such places. It is zero unless labels are being linked.
pub(crate) type Occurrence = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Int,
    Float,
    String,
    /// Each payload is a step, and `count` is their number.
    Tag,
    /// Parameters are step 0 and the result is step 1. `count` is 1 if the parameter is a plain one.
    Fun,
    Rec,
    Ext,
    /// `a << b`, as steps 0 and 1.
    Cat,
    /// A value that no use accepts.
    Any,

    // Values that only the check of a signature makes.
    /// The type variable numbered `count`.
    Variable,
    /// An intersection, with a step for each member.
    Both,
    /// `(x: A) => B`
    Binding,
    /// `A >> B`
    Beneath,

    /// Accepts the base types in the bit set `count`, and sends a variant to the slot of its label, where
    /// an [`Kind::Arm`] waits. A nameless slot takes every other value.
    Switch,
    /// The payloads of one case of a switch.
    Arm,
    /// `r.label`: the same as a call on the variant `[label]`.
    Select,
    /// Arguments are step 0 and the result is step 1.
    Call,
    Bind,
    /// Takes records. Fields are step 1. With a slot at step 0, it takes instead an extension that makes
    /// such a record of that slot's value.
    Fields,
    /// As `Fields`, for extensions.
    Exts,

    // Uses that only the check of a signature makes.
    /// As `Exts`, until what remains goes to the slot at step 2. `count` is 1 once something is peeled.
    Peel,
    /// Takes `a << b` part by part.
    Parts,
    /// Takes the type variable numbered `count`.
    Rigid,
    /// A union, with a step for each member. Written types use it too, and `Never` has no member.
    Either,

    /// Only in written types: the alias `label`, with its arguments as steps.
    /// With no label, it just stands for its meaning.
    Alias,
}

impl Kind {
    pub(crate) const BASES: [Self; 3] = [Self::Int, Self::Float, Self::String];

    /// The bit of a base type in a switch, or zero.
    pub(crate) fn base_bit(self) -> u32 {
        if self <= Self::String { 1 << self as u32 } else { 0 }
    }

    pub(crate) fn is_base(self) -> bool {
        self.base_bit() != 0
    }

    /// The base types in a switch's bit set.
    pub(crate) fn bases_in(bits: u32) -> impl Iterator<Item = Self> {
        Self::BASES.into_iter().filter(move |base| base.base_bit() & bits != 0)
    }

    /// Whether a slot at this step takes where its head gives, and gives where it takes.
    pub(crate) fn flips(self, step: u32) -> bool {
        use Kind::*;
        step == 0 && matches!(self, Fun | Binding | Beneath | Call | Bind | Fields | Exts | Peel)
    }
}

/// Where a head came from. Marks steer merging, settling and messages, and never
/// change what a head accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Mark {
    None,
    /// A record or an extension was applied to this value: it is probably a case.
    Match,
    /// A match that has had its warning.
    Warned,
    /// The call of the left side of a `<<`.
    Left,
    /// As a match, but made by the left side of a `<<`, which holds defaults rather than cases.
    Defaults,
    /// What a selection or a quote sends to a record: a variant, or a function of the fields.
    Selector,
    /// The operand of an `==` whose other operand is plainly an Int. The readable view takes it for one.
    LikelyInt,
    LikelyString,
    /// Made by merging or settling, only because there were too many to keep apart.
    Crowded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Head {
    pub(crate) kind: Kind,
    pub(crate) mark: Mark,
    /// What it counts depends on the kind.
    pub(crate) count: u32,
    /// On a call it is a hint, like the mark: the field whose selection through a `<<` made the call.
    pub(crate) label: Option<Name>,
    pub(crate) occurrence: Occurrence,
}

impl Head {
    pub(crate) const PLAIN_FUNCTION: Self = Self { count: 1, ..Self::new(Kind::Fun) };

    pub(crate) const fn new(kind: Kind) -> Self {
        Self { kind, mark: Mark::None, count: 0, label: None, occurrence: 0 }
    }

    pub(crate) fn counting(kind: Kind, count: u32) -> Self {
        Self { count, ..Self::new(kind) }
    }

    pub(crate) fn marked(kind: Kind, mark: Mark) -> Self {
        Self { mark, ..Self::new(kind) }
    }

    pub(crate) fn labelled(kind: Kind, label: Name, occurrence: Occurrence) -> Self {
        Self { label: Some(label), occurrence, ..Self::new(kind) }
    }

    pub(crate) fn variant(label: Option<Name>, payloads: u32) -> Self {
        Self { label, ..Self::counting(Kind::Tag, payloads) }
    }

    /// The use that takes this base type and nothing else.
    pub(crate) fn switch_on(base: Kind) -> Self {
        Self::counting(Kind::Switch, base.base_bit())
    }

    /// Whether, with equal slots, the two would be one head.
    pub(crate) fn is_twin_of(self, other: Self) -> bool {
        self == other || self.kind == Kind::Call && Self { label: other.label, ..self } == other
    }

    /// A function of named parameters, or of none.
    pub(crate) fn is_named_function(&self) -> bool {
        self.kind == Kind::Fun && self.count == 0
    }

    /// Whether a record that is applied to this value hands it some of its fields.
    pub(crate) fn reads_fields(&self) -> bool {
        self.mark == Mark::Selector || self.is_named_function()
    }

    /// A function of a plain parameter, even one that it never mentions and so has no slot for.
    pub(crate) fn is_plain_function(&self) -> bool {
        self.kind == Kind::Fun && self.count == 1
    }
}

/// How many payloads a field would take if its record were a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Arity {
    pub(crate) evidence: Evidence,
    pub(crate) count: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Evidence {
    /// The count is that of the field's parameters, or of a signature's payloads.
    Stated,
    /// The count is that of the field's lambdas, but other fields have parameters, so zero is likelier.
    Siblings,
    /// The count is that of the field's lambdas.
    Lambdas,
}

impl Arity {
    pub(crate) fn new(evidence: Evidence, count: usize) -> Self {
        Self { evidence, count: u16::try_from(count).unwrap_or(u16::MAX) }
    }
}

/// A part of a head. A head's slots are sorted by [`Slot::key`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    pub(crate) step: u32,
    /// `None` is the positional name.
    pub(crate) name: Option<Name>,
    pub(crate) to: Var,
    pub(crate) is_optional: bool,
    pub(crate) arity: Arity,
    pub(crate) occurrence: Occurrence,
}

impl Slot {
    pub(crate) const fn at(step: u32, to: Var) -> Self {
        let arity = Arity { evidence: Evidence::Stated, count: 0 };
        Self { step, name: None, to, is_optional: false, arity, occurrence: 0 }
    }

    pub(crate) fn named(step: u32, name: Name, to: Var, occurrence: Occurrence) -> Self {
        Self { name: Some(name), occurrence, ..Self::at(step, to) }
    }

    #[inline]
    pub(crate) fn key(&self) -> (u32, Option<Name>) {
        (self.step, self.name)
    }

    /// The nameless slot of step 0, which sorts first: a positional argument, or what its kind says.
    #[inline]
    pub(crate) fn is_positional(&self) -> bool {
        self.key() == (0, None)
    }
}

pub(crate) fn positional(slots: &[Slot]) -> Option<Slot> {
    slots.first().copied().filter(Slot::is_positional)
}

pub(crate) fn names(slots: &[Slot]) -> Vec<Name> {
    slots.iter().filter_map(|slot| slot.name).collect()
}

pub(crate) fn find_slot(slots: &[Slot], step: u32, name: Option<Name>) -> Option<Slot> {
    if slots.len() <= 8 {
        return slots.iter().find(|slot| slot.name == name && slot.step == step).copied();
    }
    slots.binary_search_by_key(&(step, name), Slot::key).ok().map(|index| slots[index])
}

pub(crate) fn slots_at(slots: &[Slot], step: u32) -> &[Slot] {
    let start = slots.partition_point(|slot| slot.step < step);
    &slots[start..slots.partition_point(|slot| slot.step <= step)]
}

/// Sorts slots. Of two with one key the first stays, as the first of two binds does.
pub(crate) fn sort_slots(slots: &mut Vec<Slot>) {
    slots.sort_by_key(Slot::key);
    slots.dedup_by_key(|slot| slot.key());
}
