//! Labels as the checker sees them: which written places flow joins, and what supplies each.

use hop_base::{Db, File, Name, Span};
use hop_queries::{
    Def, Resolution, imports, items, module_record, scope, sound_imports,
    typing::{Owner, links},
};
use hop_terms::LevelKind;
use hop_types::{Part, Place};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    mentions::{Located, Mention, span_of},
    site::Site,
    things::{Role, Thing},
};

/// `file` and `workspace`, with all that they import.
pub(super) fn reachable(db: &dyn Db, file: File, workspace: &[File]) -> Vec<File> {
    let mut seen = FxHashSet::default();
    let mut files: Vec<_> =
        [file].iter().chain(workspace).copied().filter(|file| seen.insert(*file)).collect();
    let mut next = 0;
    while let Some(&file) = files.get(next) {
        files.extend(
            sound_imports(db, file).map(|import| import.target).filter(|target| seen.insert(*target)),
        );
        next += 1;
    }
    files
}

/// The place of a label, a named parameter, or a name that a quote captures.
pub(super) fn label_place<'db>(site: Site<'db>, mention: Mention<'db>) -> Option<Place> {
    let part = match mention.thing {
        Thing::Label(label, _) => Part::Label(label),
        Thing::TypeLabel(label, _) => Part::TypeLabel(label),
        Thing::Local(binder)
            if matches!(site.term()?.level_kind(binder), LevelKind::Named | LevelKind::Open) =>
        {
            Part::Binder(binder)
        }
        _ => return None,
    };
    let place = site.owner?.place(part);
    // A second or broken signature is not the one that the checker reads.
    place_site(site.db, place).is_some_and(|own| own.source.extent == site.source.extent).then_some(place)
}

fn is_in_type(place: Place) -> bool {
    matches!(place.part, Part::TypeLabel(_))
}

pub(super) fn place_site(db: &dyn Db, place: Place) -> Option<Site<'_>> {
    let owner = Owner::of(db, place.item);
    let source = match owner {
        Owner::Alias(alias) => alias.source(db),
        Owner::Def(def) if is_in_type(place) => def.signature_source(db)?,
        Owner::Def(def) => def.body_source(db)?,
    };
    Some(Site { db, source, owner: Some(owner) })
}

/// The file whose record of definitions has this place.
pub(super) fn module_of(db: &dyn Db, place: Place) -> Option<File> {
    match Owner::of(db, place.item) {
        Owner::Def(def) if def.is_module(db) => Some(def.file(db)),
        _ => None,
    }
}

/// The field that stands for `def` in the record of its file's definitions, if one of `files` uses that record.
pub(super) fn exported_field<'db>(db: &'db dyn Db, def: Def<'db>, files: &[File]) -> Option<Place> {
    let (home, name) = (def.file(db), def.name(db)?);
    let names_home = |file: &&File| {
        imports(db, **file).iter().any(|import| import.target == home && import.name.is_some())
    };
    let uses_record = |file: &&File| {
        let (scope, record) = (scope(db, **file), Resolution::Def(module_record(db, home)));
        let mut bodies = items(db, **file).iter().filter_map(|source| source.item.term());
        bodies.any(|(body, _)| body.references.values().any(|reference| scope.resolve(*reference) == record))
    };
    files.iter().filter(names_home).find(uses_record)?;
    let record = module_record(db, home);
    let (label, _) = record.body(db).as_ref()?.labels.iter().find(|(_, label)| **label == name)?;
    Some(Owner::Def(record).place(Part::Label(label)))
}

/// What is written at these places. A parameter comes with all its uses.
pub(super) fn mentions_at<'db>(db: &'db dyn Db, places: &[Place], name: Name) -> Vec<Located<'db>> {
    let written: FxHashSet<_> =
        places.iter().copied().filter(|place| module_of(db, *place).is_none()).collect();
    let by_item: FxHashMap<_, _> =
        written.iter().map(|place| ((place.item, is_in_type(*place)), *place)).collect();
    let mut found = Vec::new();
    for site in by_item.into_values().filter_map(|place| place_site(db, place)) {
        let is_there = |mention: &Mention<'db>| {
            label_place(site, *mention).is_some_and(|place| written.contains(&place))
        };
        found.extend(site.mentions_of(name).into_iter().filter(is_there).map(|mention| (site, mention)));
    }
    found
}

/// The places that the label at `mention` looks up. For a field that serves as a case, those are variants.
pub(super) fn suppliers<'db>(site: Site<'db>, mention: Mention<'db>, files: &[File]) -> Vec<Span> {
    let (db, Some(place)) = (site.db, label_place(site, mention)) else { return Vec::new() };
    let mut partners = links(db, files, mention.name, place, None).partners;
    if matches!(mention.thing, Thing::Label(_, Role::Field)) {
        let mut variants = mentions_at(db, &partners, mention.name);
        variants.retain(|(_, other)| matches!(other.thing, Thing::Label(_, Role::Variant)));
        return variants.iter().map(span_of).collect();
    }
    // A signature also leads to its other users, which stand on this label's own side.
    if let Some(side) = supplies(mention) {
        let alike = mentions_at(db, &partners, mention.name)
            .into_iter()
            .filter(|(_, other)| supplies(*other) == Some(side));
        let alike: FxHashSet<_> = alike.filter_map(|(site, other)| label_place(site, other)).collect();
        partners.retain(|place| !alike.contains(place));
    }
    // A signature stands in for the terms only where none is known.
    if !partners.iter().copied().all(is_in_type) {
        partners.retain(|place| !is_in_type(*place));
    }
    partners.into_iter().map(|place| Owner::span(db, place)).collect()
}

/// Whether a label of a term binds its name, or looks it up. One of a type may do either.
fn supplies(mention: Mention) -> Option<bool> {
    match mention.thing {
        Thing::Label(_, role) => Some(matches!(role, Role::Field | Role::Argument)),
        Thing::Local(_) => Some(false),
        _ => None,
    }
}
