//! Which definitions are inferred together, and in which order.

use std::sync::Arc;

use hop_base::{Db, File, components};
use rustc_hash::FxHashMap;

use crate::{
    Def, Resolution,
    entities::Entity,
    file_outline::{in_order, outline},
    rows::Rows,
    shards::{resolved, shards},
    sound_imports,
};

#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub(super) struct Plan<'db> {
    /// Each definition comes after those that it needs. The first member of a group stands for it.
    pub(super) order: Vec<Def<'db>>,
    /// For each of `order`, the numbers of those that it stands for.
    pub(super) members: Rows<u32>,
    /// See [`needs`].
    pub(super) needs: Rows<u32>,
    /// The groups of more than one definition, each in source order.
    groups: Vec<Arc<[Def<'db>]>>,
    /// The longest chain of dependencies within the file.
    pub(super) depth: u32,
}

/// Which of a file's definitions each one needs inferred first, by their numbers among the outline's `defs`.
///
/// It reads a few queries for each shard and none for each definition, which would cost most of an edit's time.
fn needs<'db>(db: &'db dyn Db, file: File) -> Rows<u32> {
    let resolved: Vec<_> = shards(db, file).iter().map(|shard| resolved(db, *shard)).collect();
    let mut numbers = FxHashMap::with_capacity_and_hasher(outline(db, file).defs.len(), Default::default());
    let mut targets = Vec::new();
    for (entity, shard, member) in in_order(db, file) {
        let Entity::Def { def, is_signed, .. } = *entity else { continue };
        // Whoever mentions a definition with a signature needs only that.
        if !is_signed {
            numbers.insert(def, targets.len() as u32);
        }
        targets.push(resolved[shard].of(member));
    }
    let number = |target: &Resolution<'db>| numbers.get(&target.def()?).copied();
    targets.into_iter().map(|targets| targets.iter().filter_map(number)).collect()
}

#[salsa::tracked]
pub(super) fn plan<'db>(db: &'db dyn Db, file: File) -> Plan<'db> {
    let defs = &outline(db, file).defs;
    let needs = needs(db, file);
    let (mut plan, mut depths) =
        (Plan { order: Vec::with_capacity(defs.len()), ..Plan::default() }, vec![0; defs.len()]);
    components(
        defs.len(),
        0..defs.len() as u32,
        |number, out| out.extend_from_slice(needs.of(number)),
        |members| {
            let below = members
                .iter()
                .flat_map(|&member| needs.of(member))
                .map(|&needed| depths[needed as usize])
                .max();
            let depth = 1 + below.unwrap_or(0);
            members.iter().for_each(|&member| depths[member as usize] = depth);
            plan.depth = plan.depth.max(depth);
            plan.members.push(members.iter().copied());
            if let [only] = members {
                return plan.order.push(defs[*only as usize]);
            }
            let mut members = members.to_vec();
            members.sort_unstable();
            let group: Arc<[_]> = members.into_iter().map(|member| defs[member as usize]).collect();
            plan.order.push(group[0]);
            plan.groups.push(group);
        },
    );
    Plan { needs, ..plan }
}

/// A group, and a member's index in it.
#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
struct Membership<'db> {
    first: Def<'db>,
    index: usize,
}

#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
struct Groups<'db> {
    members: FxHashMap<Def<'db>, Membership<'db>>,
    by_first: FxHashMap<Def<'db>, Arc<[Def<'db>]>>,
}

/// The part of the plan that most edits leave as it was.
#[salsa::tracked]
fn groups<'db>(db: &'db dyn Db, file: File) -> Groups<'db> {
    let mut groups = Groups::default();
    for group in &plan(db, file).groups {
        groups.members.extend(
            group.iter().enumerate().map(|(index, &def)| (def, Membership { first: group[0], index })),
        );
        groups.by_first.insert(group[0], group.clone());
    }
    groups
}

/// All that inference needs of the rest of the file, so that a new definition elsewhere infers nothing again.
#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(super) struct Surroundings<'db> {
    /// By reference.
    pub(super) targets: Vec<Resolution<'db>>,
    membership: Option<Membership<'db>>,
    /// Only for the first member of a group.
    group: Option<Arc<[Def<'db>]>>,
}

#[salsa::tracked]
pub(super) fn surroundings<'db>(db: &'db dyn Db, def: Def<'db>) -> Surroundings<'db> {
    if def.body(db).as_ref().is_none_or(|body| body.references.is_empty()) {
        return Surroundings { targets: Vec::new(), membership: None, group: None };
    }
    let (targets, groups) = (def.targets(db), groups(db, def.file(db)));
    Surroundings {
        targets,
        membership: groups.members.get(&def).cloned(),
        group: groups.by_first.get(&def).cloned(),
    }
}

/// The group of a definition that is inferred together with others, and its index there.
pub(super) fn group_of<'db>(db: &'db dyn Db, def: Def<'db>) -> Option<(&'db [Def<'db>], usize)> {
    let Membership { first, index } = surroundings(db, def).membership.as_ref()?;
    Some((surroundings(db, *first).group.as_deref()?, *index))
}

/// A definition with a signature, and then those that it would be inferred together with if it had none.
pub(super) fn would_be_group<'db>(db: &'db dyn Db, def: Def<'db>) -> Vec<Def<'db>> {
    let (mut defs, mut numbers) = (vec![def], FxHashMap::from_iter([(def, 0)]));
    let mut needs = Vec::<Vec<u32>>::new();
    while let Some(&next) = defs.get(needs.len()) {
        let targets = surroundings(db, next).targets.iter().filter_map(|target| target.def());
        let inferred =
            targets.filter(|&it| it == def || it.signature(db).is_none() && it.file(db) == def.file(db));
        let number = |target| {
            *numbers.entry(target).or_insert_with(|| {
                defs.push(target);
                defs.len() as u32 - 1
            })
        };
        needs.push(inferred.map(number).collect());
    }
    // The component of the start comes last.
    let mut group = Vec::new();
    components(
        defs.len(),
        [0],
        |number, out| out.extend(&needs[number as usize]),
        |members| group = members.to_vec(),
    );
    group.sort_unstable();
    group.into_iter().map(|number| defs[number as usize]).collect()
}

/// The files whose definitions this one can mention, besides the prelude.
pub(super) fn needed_files(db: &dyn Db, file: File) -> impl Iterator<Item = File> {
    sound_imports(db, file).map(|import| import.target).chain(file.inherits(db).iter().copied())
}
