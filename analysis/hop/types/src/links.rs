//! Which places that write one label mean the same field, case or parameter.
//!
//! Inference runs again with each such place numbered. The numbers travel in schemes, so a polymorphic
//! function such as `map` joins only what really meets.

use std::{cell::RefCell, rc::Rc};

use hop_base::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Part, Place, Scheme,
    head::{Kind, Occurrence, Slot, find_slot},
    solver::Solver,
};

/// The labels that `if`, comparisons and list literals use without writing them.
const BUILT_IN: Occurrence = 1;

/// Collects what happens to one label while definitions are inferred.
#[derive(Clone)]
pub struct Linker {
    label: Name,
    /// The name that the label is about to be given.
    rival: Option<Name>,
    facts: Rc<RefCell<Facts>>,
}

#[derive(Default)]
struct Facts {
    /// What each occurrence is, from zero.
    nodes: Vec<Node>,
    places: FxHashMap<Place, Occurrence>,
    unions: FxHashMap<(Occurrence, Occurrence), Occurrence>,
    /// One looked the other up.
    met: FxHashSet<(Occurrence, Occurrence)>,
    overridden: FxHashSet<(Occurrence, Occurrence)>,
    /// Those that would be confused with the rival.
    contested: FxHashSet<Occurrence>,
}

#[derive(Clone, Copy)]
enum Node {
    Unwritten,
    Written(Place),
    Union(Occurrence, Occurrence),
}

/// All that means the same as one place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Linked {
    pub places: Vec<Place>,
    /// Those that the place looks up, or that look it up, directly or through signatures.
    pub partners: Vec<Place>,
    /// An `if`, a comparison or a list literal relies on this label.
    pub is_built_in: bool,
    /// Under the rival name, it would meet or hide something that has that name already.
    pub collides: bool,
}

impl Linker {
    pub fn new(label: Name, rival: Option<Name>) -> Self {
        let facts = Facts { nodes: vec![Node::Unwritten; 2], ..Facts::default() };
        Self { label, rival, facts: Rc::new(RefCell::new(facts)) }
    }

    /// Whether `name` is the label or its rival.
    pub fn cares_about(&self, name: Name) -> bool {
        name == self.label || Some(name) == self.rival
    }

    /// Whether the scheme has the label or its rival.
    pub fn is_mentioned_in(&self, scheme: &Scheme) -> bool {
        scheme.mentions(self.label) || self.rival.is_some_and(|rival| scheme.mentions(rival))
    }

    pub(crate) fn written(&self, name: Name, place: Place) -> Occurrence {
        if name != self.label {
            return 0;
        }
        let Facts { nodes, places, .. } = &mut *self.facts.borrow_mut();
        *places.entry(place).or_insert_with(|| push(nodes, Node::Written(place)))
    }

    pub(crate) fn built_in(&self, name: Name) -> Occurrence {
        if name == self.label { BUILT_IN } else { 0 }
    }

    pub(crate) fn unite(&self, a: Occurrence, b: Occurrence) -> Occurrence {
        if a == b || a == 0 || b == 0 {
            return a.max(b);
        }
        let Facts { nodes, unions, .. } = &mut *self.facts.borrow_mut();
        *unions.entry((a.min(b), a.max(b))).or_insert_with(|| push(nodes, Node::Union(a, b)))
    }

    pub(crate) fn note_lookup(&self, slots: &[Slot], step: u32, name: Option<Name>, seeker: Occurrence) {
        let own = || find_slot(slots, step, Some(self.label)).map(|slot| slot.occurrence);
        if name == Some(self.label) {
            let mut facts = self.facts.borrow_mut();
            facts.met.extend(own().filter(|&found| found != 0 && seeker != 0).map(|found| (seeker, found)));
            if self.rival.is_some() && find_slot(slots, step, self.rival).is_some() {
                facts.contested.insert(seeker);
            }
        } else if name.is_some() && name == self.rival {
            self.facts.borrow_mut().contested.extend(own());
        }
    }

    pub(crate) fn note_siblings(&self, kind: Kind, slots: &[Slot]) {
        for rival in slots.iter().filter(|slot| slot.name.is_some() && slot.name == self.rival) {
            // Each may come from another record of a union. If one record had both, that was noted before.
            let are_apart = |own: &Slot| kind == Kind::Rec && own.is_optional && rival.is_optional;
            let own = find_slot(slots, rival.step, Some(self.label)).filter(|own| !are_apart(own));
            self.facts.borrow_mut().contested.extend(own.map(|slot| slot.occurrence));
        }
    }

    /// Notes the fields that a scheme has brought together, though nothing may ever use it.
    pub fn note_result(&self, scheme: &Scheme) {
        if self.rival.is_some() {
            scheme.instantiate(&mut Solver::new(Some(self.clone())));
        }
    }

    /// Binds of one name in one call stay together, or renaming the first would bring the second to life.
    pub(crate) fn note_repeats(&self, binds: &[Slot]) {
        let mut own = binds.iter().filter(|slot| slot.name == Some(self.label));
        let first = own.next().map_or(0, |slot| slot.occurrence);
        own.for_each(|later| self.note_override(first, later.occurrence));
    }

    pub(crate) fn note_override(&self, a: Occurrence, b: Occurrence) {
        if a != 0 && b != 0 {
            self.facts.borrow_mut().overridden.insert((a, b));
        }
    }

    pub fn linked(&self, place: Place) -> Linked {
        let facts = self.facts.borrow();
        let Some(&start) = facts.places.get(&place) else {
            return Linked { places: vec![place], ..Linked::default() };
        };
        let table = |pairs: &mut dyn Iterator<Item = (Occurrence, Occurrence)>| {
            let mut table = vec![Vec::new(); facts.nodes.len()];
            pairs.for_each(|(from, to)| table[from as usize].push(to));
            table
        };
        let both_ways = |&(a, b): &(Occurrence, Occurrence)| [(a, b), (b, a)];
        let members = || {
            facts.nodes.iter().zip(0..).flat_map(|(node, union)| match *node {
                Node::Union(a, b) => vec![(union, a), (union, b)],
                _ => Vec::new(),
            })
        };
        let down = table(&mut members());
        let up = table(&mut members().map(|(union, member)| (member, union)));
        let met = table(&mut facts.met.iter().flat_map(both_ways));
        let overridden = table(&mut facts.overridden.iter().flat_map(both_ways));
        let place_of = |&occurrence: &Occurrence| match facts.nodes[occurrence as usize] {
            Node::Written(place) => Some(place),
            _ => None,
        };

        let class = reach(vec![start], &[&down, &up, &met, &overridden]);
        let (mut partners, mut seen, mut frontier) = (Vec::new(), FxHashSet::from_iter([start]), vec![start]);
        while !frontier.is_empty() {
            let seekers = reach(frontier, &[&up]);
            let found = seekers.iter().flat_map(|&seeker| &met[seeker as usize]).copied().collect();
            let found: Vec<_> = reach(found, &[&down]).into_iter().filter(|&it| seen.insert(it)).collect();
            partners.extend(found.iter().filter_map(place_of));
            let is_in_type =
                |it: &Occurrence| matches!(place_of(it), Some(Place { part: Part::TypeLabel(_), .. }));
            frontier = found.into_iter().filter(is_in_type).collect();
        }
        Linked {
            places: class.iter().filter_map(place_of).collect(),
            partners,
            is_built_in: class.contains(&BUILT_IN),
            collides: class.iter().any(|occurrence| facts.contested.contains(occurrence)),
        }
    }
}

fn push(nodes: &mut Vec<Node>, node: Node) -> Occurrence {
    nodes.push(node);
    nodes.len() as Occurrence - 1
}

fn reach(mut found: Vec<Occurrence>, tables: &[&[Vec<Occurrence>]]) -> Vec<Occurrence> {
    let mut seen = FxHashSet::default();
    found.retain(|&start| seen.insert(start));
    let mut index = 0;
    while let Some(&from) = found.get(index) {
        index += 1;
        let next = tables.iter().flat_map(|table| &table[from as usize]);
        found.extend(next.filter(|&&to| seen.insert(to)));
    }
    found
}
