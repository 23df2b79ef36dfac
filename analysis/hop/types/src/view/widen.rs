//! Widens a variant to the alias that it fits, or else to a recursive part of the same type.

use hop_base::{Budget, Exhausted, Name, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use super::unify::{Class, ClassId, Classes, Forms, key_of};
use crate::{
    Abbreviations,
    graph::cycles,
    head::{Kind, Slot, Var, find_slot},
    shape::Shape,
};

pub(super) fn widen(
    classes: &mut Classes,
    aliases: &Abbreviations<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Exhausted> {
    let aliases: Vec<_> =
        aliases.iter().filter_map(|(_, alias)| Some((alias.cases()?, &alias.shape))).collect();
    let own = 0..classes.len() as ClassId;
    let mut settled = FxHashSet::default();
    for class in own.clone() {
        if classes.find(class) != class || !is_candidate(classes.get(class)) || settled.contains(&class) {
            continue;
        }
        for (cases, shape) in &aliases {
            budget.spend(1)?;
            let is_case = |&(_, label, count): &(Kind, Option<Name>, u32)| {
                label.is_some_and(|it| cases.binary_search(&(it, count as usize)).is_ok())
            };
            if !classes.get(class).shown().1.keys().all(is_case) {
                continue;
            }
            let mut made = FxHashMap::default();
            let target = instance(classes, shape, shape.root, &mut made, budget)?;
            if fits(classes, class, target, true, budget)? {
                classes.unify(class, target, budget)?;
                let own_parts = made.iter().filter(|(node, _)| shape.kind(**node) != Kind::Variable);
                settled.extend(own_parts.map(|(_, &part)| classes.find(part)));
                break;
            }
        }
    }
    let targets = recursive_variants(classes, own.end);
    for class in own.filter(|class| !settled.contains(class) && !targets.is_empty()) {
        for &target in &targets {
            let is_open = classes.find(class) == class
                && classes.find(target) != class
                && is_candidate(classes.get(class));
            // Variables are bound only to spare a parameter that could otherwise not be unified at all.
            let may_bind = classes.get(class).is_in_conflict() && classes.get(target).cases.is_some();
            if is_open && fits(classes, class, target, may_bind, budget)? {
                // As with an alias, the two may differ in their variables, unless some flow joins those.
                let target =
                    if may_bind { copy(classes, target, &mut FxHashMap::default(), budget)? } else { target };
                classes.unify(class, target, budget)?;
            }
        }
    }
    Ok(())
}

/// A lone `[true]` that is only given says more than `Bool`, so it stays.
fn is_candidate(class: &Class) -> bool {
    class.is_variant()
        && (class.shown().1.keys().any(|key| key.2 > 0) || class.is_input && class.cases.is_none())
}

fn recursive_variants(classes: &Classes, count: ClassId) -> Vec<ClassId> {
    let children = |class: ClassId, out: &mut Vec<ClassId>| {
        out.extend(classes.get(class).shown().1.values().flatten().map(|slot| classes.find(slot.to)));
    };
    let mut targets = Vec::new();
    cycles(classes.len(), (0..count).map(|class| classes.find(class)), children, |members| {
        targets.extend(members.iter().filter(|&&member| classes.get(member).is_variant()));
    });
    targets.sort_unstable();
    targets
}

/// Fresh classes for a part of an alias. Its parameters are blank.
fn instance(
    classes: &mut Classes,
    shape: &Shape,
    node: Var,
    made: &mut FxHashMap<Var, ClassId>,
    budget: &mut Budget<'_>,
) -> Result<ClassId, Exhausted> {
    let node = shape.meaning(node);
    if let Some(&known) = made.get(&node) {
        return Ok(known);
    }
    let class = classes.add(Class::default());
    made.insert(node, class);
    if shape.kind(node) == Kind::Variable {
        return Ok(class);
    }
    let mut forms = Forms::new();
    for member in shape.members(node, Kind::Either) {
        let mut slots = Vec::new();
        for slot in &shape.node(member).slots {
            let to = with_stack(|| instance(classes, shape, slot.to, made, budget))?;
            slots.push(Slot { name: slot.name, is_optional: slot.is_optional, ..Slot::at(slot.step, to) });
        }
        forms.insert(key_of(shape.node(member).head), slots);
    }
    let is_structure = matches!(shape.kind(node), Kind::Rec | Kind::Ext | Kind::Fun | Kind::Any);
    let content = if is_structure {
        Class { given: forms, ..Class::default() }
    } else {
        Class { cases: Some(forms), ..Class::default() }
    };
    let content = classes.add(content);
    classes.unify(class, content, budget)?;
    Ok(class)
}

/// Fresh classes with the forms of this one. What is blank in it is blank anew.
fn copy(
    classes: &mut Classes,
    original: ClassId,
    made: &mut FxHashMap<ClassId, ClassId>,
    budget: &mut Budget<'_>,
) -> Result<ClassId, Exhausted> {
    let original = classes.find(original);
    if let Some(&known) = made.get(&original) {
        return Ok(known);
    }
    let Class { given, taken, cases, .. } = classes.get(original);
    let mut content =
        Class { given: given.clone(), taken: taken.clone(), cases: cases.clone(), ..Class::default() };
    let class = classes.add(Class::default());
    made.insert(original, class);
    for forms in [&mut content.given, &mut content.taken].into_iter().chain(&mut content.cases) {
        for slot in forms.values_mut().flatten() {
            slot.to = with_stack(|| copy(classes, slot.to, made, budget))?;
        }
    }
    let content = classes.add(content);
    classes.unify(class, content, budget)?;
    Ok(class)
}

/// A class fits if its payloads do, and its labels are the same, or fewer if it is only given.
fn fits(
    classes: &Classes,
    class: ClassId,
    target: ClassId,
    may_bind: bool,
    budget: &mut Budget<'_>,
) -> Result<bool, Exhausted> {
    let (mut pending, mut seen) = (vec![(class, target)], FxHashSet::default());
    while let Some((class, target)) = pending.pop() {
        budget.spend(1)?;
        if classes.find(class) == classes.find(target)
            || !seen.insert((classes.find(class), classes.find(target)))
        {
            continue;
        }
        let (own, other) = (classes.get(class), classes.get(target));
        if own.is_blank() || other.is_blank() {
            // A payload that is never looked at may be anything, but a variable that flows says something.
            if may_bind || [own, other].iter().any(|it| it.is_blank() && it.variables.is_empty()) {
                continue;
            }
            return Ok(false);
        }
        let (forms, wanted) = (own.shown().1, other.shown().1);
        if is_base_only(forms, wanted) {
            continue;
        }
        if forms.len() != wanted.len() && (own.cases.is_some() || own.given.is_empty()) {
            return Ok(false);
        }
        for (key, slots) in forms {
            let Some(theirs) = wanted.get(key) else { return Ok(false) };
            // A record that is only taken may leave out the fields that it does not need.
            let is_partial = key.0 == Kind::Rec && own.given.is_empty() && may_bind;
            let paired: Vec<_> = slots
                .iter()
                .filter_map(|slot| Some((slot.to, find_slot(theirs, slot.step, slot.name)?.to)))
                .collect();
            if paired.len() < slots.len() || paired.len() < theirs.len() && !is_partial {
                return Ok(false);
            }
            pending.extend(paired);
        }
    }
    Ok(true)
}

/// What is only compared with `==` takes more base types than an alias needs it to.
fn is_base_only(forms: &Forms, wanted: &Forms) -> bool {
    forms.keys().all(|key| key.0.is_base())
        && wanted.keys().all(|key| forms.contains_key(key))
        && !wanted.is_empty()
}
