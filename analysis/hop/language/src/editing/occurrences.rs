//! Definition and references: the places that mean the same as a name or a label.

use hop_base::{
    Db, File, Name, Position, Span, TextRange,
    language::{Entity, Occurrence},
};
use hop_queries::{Def, Resolution, Source, exports, imports, is_json, items, module_record, scope};
use hop_terms::{LabelId, LevelKind, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    inferred::{self, LabelPart, LabelPlace, Links},
    mentions::{Mention, Role, Thing},
    site::{Owner, Site},
};

/// All that means the same as one mention.
#[derive(Default)]
pub(super) struct Class<'db> {
    pub(super) members: Vec<(Site<'db>, Mention<'db>)>,
    /// The definitions that it names. A label names some if it is selected from the record of an import.
    pub(super) defs: Vec<Def<'db>>,
    /// How flow joins it, if it is a label anywhere.
    pub(super) links: Links<'db>,
}

pub(super) fn entity(db: &dyn Db, at: Position, workspace: &[File]) -> Option<Entity> {
    let (site, offset) = Site::at(db, at)?;
    let mention = site.mention_at(offset).filter(|mention| mention.thing != Thing::BaseType)?;
    let occurrence = |(site, mention): &(Site, Mention)| Occurrence {
        span: site.source.span(mention.range),
        is_definition: mention.is_definition,
    };
    Some(Entity {
        name: mention.name.to_string(),
        kind: site.kind_of(mention.thing),
        range: site.source.span(mention.range).range,
        occurrences: class(site, mention, &reachable(db, at.file, workspace), None)
            .members
            .iter()
            .map(occurrence)
            .collect(),
    })
}

pub(super) fn origins(db: &dyn Db, at: Position, workspace: &[File]) -> Vec<Span> {
    let Some((site, mention)) =
        Site::at(db, at).and_then(|(site, offset)| Some((site, site.mention_at(offset)?)))
    else {
        return Vec::new();
    };
    let declaration = || {
        site.mentions()
            .into_iter()
            .filter(|other| other.thing == mention.thing)
            .min_by_key(|other| !other.is_definition)
    };
    let declared = || declaration().map(|first| site.source.span(first.range));
    let by_flow = || suppliers(site, mention, &reachable(db, at.file, workspace));
    let or_declared = |spans: Vec<Span>| if spans.is_empty() { Vec::from_iter(declared()) } else { spans };
    match mention.thing {
        Thing::Def(def) => vec![def.source(db).name_span()],
        Thing::Alias(alias) => vec![alias.source(db).name_span()],
        Thing::Module(index) => Vec::from_iter(
            site.scope().imported(index).map(|file| Span { file, range: TextRange::default() }),
        ),
        Thing::BaseType => Vec::new(),
        // A use of a named parameter leads to its declaration, and that leads on to the binds.
        Thing::Local(binder)
            if !mention.is_definition
                && site.term().is_some_and(|term| term.level_kind(binder) != LevelKind::Open) =>
        {
            or_declared(Vec::new())
        }
        Thing::Label(_, Role::Selection) => by_flow(),
        _ => or_declared(by_flow()),
    }
}

/// The places that the label at `mention` looks up, or that look it up if it supplies a value itself.
fn suppliers<'db>(site: Site<'db>, mention: Mention<'db>, files: &[File]) -> Vec<Span> {
    let Some(place) = label_place(site, mention) else { return Vec::new() };
    let partners = inferred::links(site.db, files, place, None).partners;
    let is_written_term = |place: &LabelPlace| !matches!(place.part, LabelPart::Type(_));
    let has_term = partners.iter().any(is_written_term);
    let shown: Vec<_> = partners.into_iter().filter(|place| is_written_term(place) || !has_term).collect();
    let members = members_at(site.db, &shown, mention.name);
    // The definition of a field is itself, unless it is a case, which variants supply.
    if matches!(mention.thing, Thing::Label(_, Role::Field)) {
        let variants =
            members.iter().filter(|(_, other)| matches!(other.thing, Thing::Label(_, Role::Variant)));
        return variants.map(|(site, other)| site.source.span(other.range)).collect();
    }
    shown.into_iter().filter_map(|place| place_span(site.db, place)).collect()
}

fn place_span(db: &dyn Db, place: LabelPlace) -> Option<Span> {
    let site = place_site(db, place)?;
    Some(site.source.span(match place.part {
        LabelPart::Term(label) => site.term()?.map.labels[label],
        LabelPart::Binder(binder) => site.term()?.map.binders[binder],
        LabelPart::Type(label) => site.source.item.written_type()?.1.labels[label],
    }))
}

fn place_site<'db>(db: &'db dyn Db, place: LabelPlace<'db>) -> Option<Site<'db>> {
    let source = match (place.owner, place.part) {
        (Owner::Alias(alias), _) => alias.source(db),
        (Owner::Def(def), LabelPart::Type(_)) => def.signature_source(db)?,
        (Owner::Def(def), _) => def.body_source(db)?,
    };
    Some(Site { db, source, owner: Some(place.owner) })
}

fn label_place<'db>(site: Site<'db>, mention: Mention<'db>) -> Option<LabelPlace<'db>> {
    let part = match mention.thing {
        Thing::Label(label, _) => LabelPart::Term(label),
        Thing::TypeLabel(label, _) => LabelPart::Type(label),
        Thing::Local(binder)
            if matches!(site.term()?.level_kind(binder), LevelKind::Named | LevelKind::Open) =>
        {
            LabelPart::Binder(binder)
        }
        _ => return None,
    };
    let place = LabelPlace { owner: site.owner?, part };
    // A second or broken signature is not the one that the checker reads.
    place_site(site.db, place).is_some_and(|own| own.source.extent == site.source.extent).then_some(place)
}

/// `file` and `workspace`, with all that they import.
pub(super) fn reachable(db: &dyn Db, file: File, workspace: &[File]) -> Vec<File> {
    let mut seen = FxHashSet::default();
    let mut files: Vec<_> =
        [file].iter().chain(workspace).copied().filter(|file| seen.insert(*file)).collect();
    let mut next = 0;
    while let Some(&file) = files.get(next) {
        let sound = imports(db, file).iter().filter(|import| import.fault.is_none());
        files.extend(sound.map(|import| import.target).filter(|target| seen.insert(*target)));
        next += 1;
    }
    files
}

/// `rival` is the name that it is about to be given.
pub(super) fn class<'db>(
    site: Site<'db>,
    mention: Mention<'db>,
    files: &[File],
    rival: Option<Name>,
) -> Class<'db> {
    let (db, Mention { name, thing, .. }) = (site.db, mention);
    let mut class = Class::default();
    let start =
        if let Thing::Def(def) = thing { exported_field(db, def, files) } else { label_place(site, mention) };
    if let Some(place) = start {
        class.links = inferred::links(db, files, place, rival);
        class.members = members_at(db, &class.links.places, name);
        let modules = class.links.places.iter().filter_map(|place| match place.owner {
            Owner::Def(def) if def.is_module(db) => Some(def.file(db)),
            _ => None,
        });
        class.defs.extend(modules.filter_map(|module| exports(db, module).value(name)));
    }
    match thing {
        Thing::Def(def) if !class.defs.contains(&def) => class.defs.push(def),
        Thing::Alias(alias) => {
            class.members = search(db, &with_home(files, alias.file(db)), name, |other| other == thing)
        }
        Thing::Module(_) => class.members = search(db, &[site.source.file], name, |other| other == thing),
        _ if start.is_none() && !matches!(thing, Thing::Def(_)) => {
            class.members.extend(
                site.mentions().into_iter().filter(|other| other.thing == thing).map(|other| (site, other)),
            );
        }
        _ => {}
    }
    for def in &class.defs {
        class
            .members
            .extend(search(db, &with_home(files, def.file(db)), name, |other| other == Thing::Def(*def)));
    }
    class
}

fn with_home(files: &[File], home: File) -> Vec<File> {
    files.iter().copied().filter(|file| *file != home).chain([home]).collect()
}

/// The field that stands for `def` in the record of its file's definitions, if some file uses that record.
fn exported_field<'db>(db: &'db dyn Db, def: Def<'db>, files: &[File]) -> Option<LabelPlace<'db>> {
    let (home, name) = (def.file(db), def.name(db)?);
    let mut importers = files.iter().filter(|file| {
        imports(db, **file).iter().any(|import| import.target == home && import.name.is_some())
    });
    let uses_record = |file: &File| {
        let mut references = items(db, *file)
            .iter()
            .filter_map(|source| source.item.term())
            .flat_map(|(body, _)| body.references.values());
        let scope = scope(db, *file);
        references.any(|reference| matches!(scope.resolve(*reference), Resolution::Def(found) if found.is_module(db) && found.file(db) == home))
    };
    importers.find(|file| uses_record(file))?;
    let record = module_record(db, home);
    let (label, _): (LabelId, _) =
        record.body(db).as_ref()?.labels.iter().find(|(_, label)| **label == name)?;
    Some(LabelPlace { owner: Owner::Def(record), part: LabelPart::Term(label) })
}

/// The mentions of `name` in `files` that mean something that `is_meant` picks.
pub(super) fn search<'db>(
    db: &'db dyn Db,
    files: &[File],
    name: Name,
    is_meant: impl Fn(Thing<'db>) -> bool,
) -> Vec<(Site<'db>, Mention<'db>)> {
    let sites = files.iter().flat_map(|file| Site::all(db, *file, move |source| writes_name(source, name)));
    let mentions = sites.flat_map(|site| site.mentions().into_iter().map(move |mention| (site, mention)));
    mentions.filter(|(_, mention)| mention.name == name && is_meant(mention.thing)).collect()
}

/// Whether an item gives or uses the top-level name `name`.
pub(super) fn writes_name(source: Source, name: Name) -> bool {
    let in_term = |(body, _): (&hop_terms::Body, _)| {
        body.references.values().any(|found| found.name == name || found.member == Some(name))
    };
    let in_type = |(written, _): (&hop_terms::WrittenType, _)| {
        written.types.values().any(|node| matches!(node, Type::Named { module, name: own, .. } if *own == name || *module == Some(name)))
    };
    let item = source.item;
    item.name() == Some(name) || item.term().is_some_and(in_term) || item.written_type().is_some_and(in_type)
}

/// What is written at these places. A parameter comes with all its uses.
fn members_at<'db>(
    db: &'db dyn Db,
    places: &[LabelPlace<'db>],
    name: Name,
) -> Vec<(Site<'db>, Mention<'db>)> {
    let mut by_item: FxHashMap<(Owner, bool), (LabelPlace, FxHashSet<LabelPart>)> = FxHashMap::default();
    for place in places.iter().filter(|place| !matches!(place.owner, Owner::Def(def) if def.is_module(db))) {
        let item = (place.owner, matches!(place.part, LabelPart::Type(_)));
        by_item.entry(item).or_insert_with(|| (*place, FxHashSet::default())).1.insert(place.part);
    }
    let mut members = Vec::new();
    for (site, parts) in
        by_item.into_values().filter_map(|(place, parts)| Some((place_site(db, place)?, parts)))
    {
        let is_member = |mention: &Mention<'db>| {
            mention.name == name
                && label_place(site, *mention).is_some_and(|place| parts.contains(&place.part))
        };
        members.extend(site.mentions().into_iter().filter(is_member).map(|mention| (site, mention)));
    }
    members
}

/// The comment above a label, or else above a place that supplies it.
pub(super) fn label_doc<'db>(site: Site<'db>, mention: Mention<'db>) -> Option<String> {
    let db = site.db;
    let own = doc_of_label(db, site.source, mention.range);
    if own.is_some() || matches!(mention.thing, Thing::Label(_, Role::Field)) {
        return own;
    }
    // Following the flow costs an inference, so first see whether any such label has a comment at all.
    let files = reachable(db, site.source.file, &[]);
    let mut sources = files.iter().flat_map(|file| items(db, *file).iter());
    sources.find(|source| documented_label(db, *source, mention.name).is_some())?;
    let partners = inferred::links(db, &files, label_place(site, mention)?, None).partners;
    partners.into_iter().find_map(|place| {
        let source = place_site(db, place)?.source;
        doc_of_label(db, source, place_span(db, place)?.range - source.extent.start())
    })
}

/// The comment above the first label of this name in an item that has one.
fn documented_label(db: &dyn Db, source: Source, name: Name) -> Option<String> {
    let in_term = source.item.term().map(|(body, map)| (&body.labels, &map.labels));
    let (labels, ranges) = in_term
        .or_else(|| source.item.written_type().map(|(written, map)| (&written.labels, &map.labels)))?;
    labels
        .iter()
        .filter(|(_, label)| **label == name)
        .find_map(|(id, _)| doc_of_label(db, source, ranges[id]))
}

fn doc_of_label(db: &dyn Db, source: Source, range: TextRange) -> Option<String> {
    // Finding the comment reads the item from its start, so look first at the line above.
    let before = source.text(db)[..range.start().into()].trim_end_matches([' ', '\t']);
    let line_above = before.strip_suffix(['\n', '\r'])?.trim_end().rsplit(['\n', '\r']).next()?.trim_start();
    let is_comment = line_above.starts_with("--") || line_above.ends_with("-}");
    (is_comment && !is_json(db, source.file)).then(|| source.doc_at(db, range)).flatten()
}
