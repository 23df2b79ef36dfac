//! Works out concatenations whose right side is known to be an extension.
//!
//! A record under such overlays becomes a record, an extension an extension, and anything else keeps one
//! `<<` for all of them. Otherwise each conditional overlay would double a type.

use std::collections::BTreeMap;

use hop_base::{Exhausted, Name, with_stack};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::build::{Atom, Atoms, Builder, INPUT};
use crate::head::{Head, Kind, Slot, Var, find_slot};

/// An input that no state takes.
const NOTHING: Atom = Atom::MAX;

#[derive(Clone, PartialEq)]
pub(super) struct Field {
    slot: Slot,
    /// Sorted. The slot's own variable means nothing.
    vars: SmallVec<[Var; 2]>,
}

pub(super) type Overlay = BTreeMap<Option<Name>, Field>;

fn overlay_of(slots: &[Slot]) -> Overlay {
    slots.iter().map(|&slot| (slot.name, Field { slot, vars: smallvec![slot.to] })).collect()
}

impl Builder<'_, '_> {
    /// Replaces the concatenations among a state's values by what they amount to.
    pub(super) fn fold_overlays(&mut self, values: &mut Atoms) -> Result<(), Exhausted> {
        if values.iter().all(|&value| self.get(value).0.kind != Kind::Cat) {
            return Ok(());
        }
        let count = values.len();
        let mut layers = self.layers(values)?;
        if layers.is_empty() && values.len() < count {
            // It lies on nothing but itself, so calling it never ends. Still it is a function, and no Int.
            layers.insert(NOTHING, Overlay::new());
        }
        for (base, mut overlay) in layers {
            let (kind, mut slots) = match (base & INPUT == 0).then(|| self.get(base)) {
                Some((head, slots)) if matches!(head.kind, Kind::Rec | Kind::Ext) => {
                    (head.kind, slots.to_vec())
                }
                _ => (Kind::Cat, Vec::new()),
            };
            let touched: Vec<_> = overlay.keys().filter_map(|&name| find_slot(&slots, 0, name)).collect();
            self.lay_over(&mut overlay, &overlay_of(&touched))?;
            self.budget.spend(slots.len() / 8)?;
            let own = slots.len();
            for field in overlay.into_values().filter(|it| kind != Kind::Rec || !it.slot.is_optional) {
                let to = match field.vars[..] {
                    [only] => only,
                    _ => self.extra_var(self.atoms(field.vars)),
                };
                match slots[..own].binary_search_by_key(&field.slot.key(), Slot::key) {
                    Ok(index) => slots[index] = Slot { to, ..field.slot },
                    Err(_) => slots.push(Slot { to, ..field.slot }),
                }
            }
            slots.sort_by_key(Slot::key);
            if kind == Kind::Cat {
                let extension = self.extra_head(Head::new(Kind::Ext), slots);
                let sides = [base, extension].map(|atom| self.extra_var(smallvec![atom]));
                slots = vec![Slot::at(0, sides[0]), Slot::at(1, sides[1])];
            }
            values.push(self.extra_head(Head::new(kind), slots));
        }
        Ok(())
    }

    fn extra_var(&mut self, atoms: Atoms) -> Var {
        self.extra_vars.push(atoms);
        (self.solver.var_count() + self.extra_vars.len() - 1) as Var
    }

    /// Removes the concatenations that can be worked out, and returns what lies under them, each with all
    /// that may be laid over it.
    fn layers(&mut self, atoms: &mut Atoms) -> Result<BTreeMap<Atom, Overlay>, Exhausted> {
        let (mut pending, mut kept) = (Vec::new(), Atoms::new());
        for &atom in atoms.iter() {
            match self.split(atom)? {
                Some((left, overlay)) => pending.push((left, overlay)),
                None => kept.push(atom),
            }
        }
        *atoms = kept;
        let (mut above, mut layered) = (BTreeMap::<Atom, Overlay>::new(), FxHashSet::default());
        while let Some((mut left, mut overlay)) = pending.pop() {
            // Down a plain chain one overlay grows in place, so that its length costs no more than its fields.
            while let [only] = left[..]
                && !layered.contains(&only)
                && let Some((next, under)) = self.split(only)?
            {
                layered.insert(only);
                self.lay_over(&mut overlay, &under)?;
                left = next;
            }
            if left.is_empty() {
                left.push(NOTHING);
            }
            for atom in left {
                self.budget.spend(1 + overlay.len())?;
                let mut joined = match above.get(&atom) {
                    Some(known) => self.either(known, &overlay),
                    None => overlay.clone(),
                };
                if above.insert(atom, joined.clone()).is_none_or(|known| !same_fields(&known, &joined))
                    && let Some((next, under)) = self.split(atom)?
                {
                    layered.insert(atom);
                    self.lay_over(&mut joined, &under)?;
                    pending.push((next, joined));
                }
            }
        }
        above.retain(|atom, _| !layered.contains(atom));
        Ok(above)
    }

    /// The left side and the overlay of a concatenation whose right side is surely an extension.
    fn split(&mut self, atom: Atom) -> Result<Option<(Atoms, Overlay)>, Exhausted> {
        if self.value(atom).is_none_or(|head| head.kind != Kind::Cat) {
            return Ok(None);
        }
        let (left, right) = (self.get(atom).1[0].to, self.get(atom).1[1].to);
        if !self.extensions.contains_key(&right) {
            // A right side that contains itself is left as it is.
            self.extensions.insert(right, None);
            let extension = with_stack(|| self.as_extension(right))?;
            self.extensions.insert(right, extension);
        }
        Ok(self.extensions[&right].clone().map(|overlay| (self.atoms([left]), overlay)))
    }

    fn as_extension(&mut self, var: Var) -> Result<Option<Overlay>, Exhausted> {
        let mut atoms = self.atoms([var]);
        let layers = self.layers(&mut atoms)?;
        let mut alternatives = Vec::new();
        for (atom, mut overlay) in atoms.into_iter().map(|atom| (atom, Overlay::new())).chain(layers) {
            if self.value(atom).is_none_or(|head| head.kind != Kind::Ext) {
                return Ok(None);
            }
            self.lay_over(&mut overlay, &overlay_of(self.get(atom).1))?;
            alternatives.push(overlay);
        }
        // Joined in pairs, ten thousand alternatives do not each copy the fields of all before them.
        while alternatives.len() > 1 {
            let join = |pair: &[Overlay]| self.either(&pair[0], &pair[pair.len() - 1]);
            alternatives = alternatives.chunks(2).map(join).collect();
        }
        Ok(alternatives.pop())
    }

    /// Makes `upper` into `lower << upper`.
    fn lay_over(&mut self, upper: &mut Overlay, lower: &Overlay) -> Result<(), Exhausted> {
        for (&name, under) in lower {
            let Some(over) = upper.get_mut(&name) else {
                upper.insert(name, under.clone());
                continue;
            };
            if over.slot.is_optional {
                self.absorb(over, under);
                over.slot.is_optional = under.slot.is_optional;
            } else if let Some(linker) = &self.solver.linker {
                linker.note_override(over.slot.occurrence, under.slot.occurrence);
            }
        }
        self.budget.spend(1 + lower.len())
    }

    fn either(&self, a: &Overlay, b: &Overlay) -> Overlay {
        let mut joined = a.clone();
        joined.iter_mut().for_each(|(name, field)| field.slot.is_optional |= !b.contains_key(name));
        for (&name, other) in b {
            let absent =
                || Field { slot: Slot { is_optional: true, ..other.slot }, vars: other.vars.clone() };
            let field = joined.entry(name).or_insert_with(absent);
            field.slot.is_optional |= other.slot.is_optional;
            self.absorb(field, other);
        }
        joined
    }

    fn absorb(&self, field: &mut Field, other: &Field) {
        let before = field.vars.len();
        field.vars.extend_from_slice(&other.vars);
        field.vars.sort_unstable();
        field.vars.dedup();
        field.slot.arity = field.slot.arity.min(other.slot.arity);
        if field.vars.len() > before || field.slot.occurrence != other.slot.occurrence {
            field.slot.occurrence = self.unite(field.slot.occurrence, other.slot.occurrence);
        }
    }
}

fn same_fields(a: &Overlay, b: &Overlay) -> bool {
    let essence = |field: &Field| (field.slot.name, field.slot.is_optional, field.vars.len());
    a.values().map(essence).eq(b.values().map(essence))
}
