//! Definition and references: the places that mean the same as a name or a label.

use hop_base::{
    Db, File, Name, Position, Span, TextRange,
    language::{Entity, Occurrence},
};
use hop_queries::{Def, Source, exports, typing::links};
use hop_terms::{Body, LevelKind, Type, WrittenType};
use hop_types::Linked;

use super::{
    flow::{exported_field, label_place, mentions_at, module_of, reachable, suppliers},
    mentions::{Located, Mention, span_of},
    site::Site,
    things::{Role, Thing},
};

/// All that means the same as one mention.
#[derive(Default)]
pub(super) struct Class<'db> {
    pub(super) members: Vec<Located<'db>>,
    /// The definitions that it names. A label names some if it is selected from the record of an import.
    pub(super) defs: Vec<Def<'db>>,
    /// How flow joins it, if it is a label anywhere.
    pub(super) links: Linked,
}

pub(super) fn mention_at(db: &dyn Db, at: Position) -> Option<Located<'_>> {
    let (site, offset) = Site::at(db, at)?;
    Some((site, site.mention_at(offset)?))
}

pub(super) fn entity(db: &dyn Db, at: Position, workspace: &[File]) -> Option<Entity> {
    let (site, mention) = mention_at(db, at).filter(|(_, mention)| mention.thing != Thing::BaseType)?;
    let occurrence =
        |member: &Located| Occurrence { span: span_of(member), is_definition: member.1.is_definition };
    let class = class(site, mention, &reachable(db, at.file, workspace), None);
    Some(Entity {
        name: mention.name.to_string(),
        kind: site.kind_of(mention.thing),
        range: site.in_file(mention.range),
        occurrences: class.members.iter().map(occurrence).collect(),
    })
}

pub(super) fn origins(db: &dyn Db, at: Position, workspace: &[File]) -> Vec<Span> {
    let Some((site, mention)) = mention_at(db, at) else { return Vec::new() };
    let declared = || {
        let first =
            site.mentions_meaning(mention.name, mention.thing).min_by_key(|(_, other)| !other.is_definition);
        first.iter().map(span_of).collect()
    };
    let by_flow = || suppliers(site, mention, &reachable(db, at.file, workspace));
    let is_declared = |binder| site.term().is_some_and(|term| term.level_kind(binder) != LevelKind::Open);
    match mention.thing {
        Thing::Def(def) => vec![def.source(db).name_span()],
        Thing::Alias(alias) => vec![alias.source(db).name_span()],
        Thing::Module(index) => Vec::from_iter(
            site.scope().imported(index).map(|file| Span { file, range: TextRange::default() }),
        ),
        Thing::BaseType => Vec::new(),
        // A use of a named parameter leads to its declaration, and that leads on to the binds.
        Thing::Local(binder) if !mention.is_definition && is_declared(binder) => declared(),
        Thing::Label(_, Role::Selection) => by_flow(),
        _ => Some(by_flow()).filter(|spans| !spans.is_empty()).unwrap_or_else(declared),
    }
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
        class.links = links(db, files, name, place, rival);
        class.members = mentions_at(db, &class.links.places, name);
        let modules = class.links.places.iter().filter_map(|place| module_of(db, *place));
        class.defs.extend(modules.filter_map(|module| exports(db, module).value(name)));
    }
    // The prelude is among no workspace's files.
    let with_home =
        |home: File| Vec::from_iter(files.iter().copied().filter(|file| *file != home).chain([home]));
    match thing {
        Thing::Def(def) => class.defs.extend(Some(def).filter(|def| !class.defs.contains(def))),
        Thing::Alias(alias) => class.members = search(db, &with_home(alias.file(db)), name, thing),
        Thing::Module(_) => class.members = search(db, &[site.source.file], name, thing),
        _ if start.is_none() => class.members.extend(site.mentions_meaning(name, thing)),
        _ => {}
    }
    for def in &class.defs {
        class.members.extend(search(db, &with_home(def.file(db)), name, Thing::Def(*def)));
    }
    class
}

/// The mentions in `files` of something at the top level that is called `name`.
pub(super) fn search<'db>(
    db: &'db dyn Db,
    files: &[File],
    name: Name,
    thing: Thing<'db>,
) -> Vec<Located<'db>> {
    let sites = files.iter().flat_map(|file| Site::all(db, *file, move |source| writes_name(source, name)));
    sites.flat_map(|site| site.mentions_meaning(name, thing)).collect()
}

/// Whether an item gives or uses the top-level name `name`.
pub(super) fn writes_name(source: Source, name: Name) -> bool {
    let in_term = |(body, _): (&Body, _)| {
        body.references.values().any(|found| found.name == name || found.member == Some(name))
    };
    let is_it = |node: &Type| match *node {
        Type::Named { module, name: own, .. } => own == name || module == Some(name),
        _ => false,
    };
    let in_type = |(written, _): (&WrittenType, _)| written.types.values().any(is_it);
    let item = source.item;
    item.name() == Some(name) || item.term().is_some_and(in_term) || item.written_type().is_some_and(in_type)
}
