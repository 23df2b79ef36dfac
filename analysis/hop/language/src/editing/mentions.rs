//! Every name and label that an item writes, with what it means.

use hop_base::{Name, Span, TextRange, TextSize};
use hop_queries::{Def, Meaning, Resolution, TypeName, TypeUse, type_uses, typing::Owner};
use hop_syntax::SyntaxKind;
use hop_terms::{
    BinderId, Expr, ExprId, FieldType, ItemKind, LabelId, LevelKind, Step, Type, TypeMap, WrittenType,
};

use super::{
    site::{Site, Term},
    things::{Role, Thing},
};

#[derive(Clone, Copy, Debug)]
pub(super) struct Mention<'db> {
    pub(super) range: TextRange,
    pub(super) name: Name,
    pub(super) thing: Thing<'db>,
    /// It binds the name or supplies the label.
    pub(super) is_definition: bool,
    /// The expression whose type it has here.
    pub(super) value: Option<ExprId>,
}

impl<'db> Mention<'db> {
    fn definition(range: TextRange, name: Name, thing: Thing<'db>) -> Self {
        Self { range, name, thing, is_definition: true, value: None }
    }

    fn usage(range: TextRange, name: Name, thing: Thing<'db>) -> Self {
        Self { range, name, thing, is_definition: false, value: None }
    }

    fn typed_as(self, value: ExprId) -> Self {
        Self { value: Some(value), ..self }
    }
}

/// A mention in some item.
pub(super) type Located<'db> = (Site<'db>, Mention<'db>);

pub(super) fn span_of((site, mention): &Located) -> Span {
    site.source.span(mention.range)
}

impl<'db> Site<'db> {
    /// In order, as are the lists below.
    pub(super) fn mentions(self) -> Vec<Mention<'db>> {
        self.mentions_in(self.source.item.range)
    }

    /// Those that touch `range`.
    pub(super) fn mentions_in(self, range: TextRange) -> Vec<Mention<'db>> {
        self.collect(range, None)
    }

    pub(super) fn mentions_of(self, name: Name) -> Vec<Mention<'db>> {
        self.collect(self.source.item.range, Some(name))
    }

    /// The mentions here of a thing that is called `name`.
    pub(super) fn mentions_meaning(
        self,
        name: Name,
        thing: Thing<'db>,
    ) -> impl Iterator<Item = Located<'db>> {
        let same = self.mentions_of(name).into_iter().filter(move |mention| mention.thing == thing);
        same.map(move |mention| (self, mention))
    }

    /// The mention at a cursor, or else the one that ends there.
    pub(super) fn mention_at(self, offset: TextSize) -> Option<Mention<'db>> {
        self.mentions_in(TextRange::empty(offset)).pop()
    }

    fn collect(self, range: TextRange, name: Option<Name>) -> Vec<Mention<'db>> {
        let mut found = Collector { site: self, range, name, mentions: Vec::new() };
        found.head();
        if let Some(term) = self.term() {
            found.term(term);
        } else if let Some((written, map)) = self.source.item.written_type() {
            found.written_type(written, map);
        }
        found.mentions.sort_by_key(|mention| mention.range.start());
        found.mentions
    }
}

/// Gathers the mentions that touch `range` and, if one is given, have `name`.
struct Collector<'db> {
    site: Site<'db>,
    range: TextRange,
    name: Option<Name>,
    mentions: Vec<Mention<'db>>,
}

impl<'db> Collector<'db> {
    fn add(&mut self, mention: Mention<'db>) {
        if self.touches(mention.range) && self.wants(mention.name) {
            self.mentions.push(mention);
        }
    }

    fn wants(&self, name: Name) -> bool {
        self.name.is_none_or(|wanted| wanted == name)
    }

    fn touches(&self, range: TextRange) -> bool {
        self.range.intersect(range).is_some()
    }

    /// The name that the item gives, and an alias's parameters.
    fn head(&mut self) {
        let (site, item) = (self.site, self.site.source.item);
        let Some(name) = item.name() else { return };
        let thing = match site.owner {
            Some(Owner::Def(def)) => Some(Thing::Def(def)),
            Some(Owner::Alias(alias)) => Some(Thing::Alias(alias)),
            None if matches!(item.kind, ItemKind::Import { .. }) => {
                site.scope().module(name).map(Thing::Module)
            }
            None => None,
        };
        if let Some(thing) = thing {
            let is_definition = !matches!(item.kind, ItemKind::Signature { .. });
            self.add(Mention { is_definition, ..Mention::usage(item.name_range, name, thing) });
        }
        if let ItemKind::Alias { alias, .. } = &item.kind {
            // The first two names are `type` and the alias's own.
            for (range, name) in site.names(item.range).skip(2).zip(&alias.parameters) {
                self.add(Mention::definition(range, *name, Thing::TypeVariable(*name)));
            }
        }
    }

    fn term(&mut self, term: Term<'db>) {
        let Term { site, body, map, .. } = term;
        for (id, binder) in body.binders.iter().filter(|(id, _)| term.level_kind(*id) != LevelKind::Open) {
            self.add(Mention::definition(map.binders[id], binder.name, Thing::Local(id)));
        }
        for (id, level) in body.levels.iter() {
            if let Some(name) = level.name
                && let Some(range) = site.names(map.levels[id]).next()
            {
                self.add(Mention::definition(range, name, Thing::Level(id)));
            }
        }
        for (id, range) in map.exprs.iter() {
            if self.touches(*range) {
                self.expr(term, id);
            }
        }
    }

    fn expr(&mut self, term: Term<'db>, id: ExprId) {
        let Term { site, body, map, .. } = term;
        let supplied = |label: LabelId, role, value| {
            Mention::definition(map.labels[label], body[label], Thing::Label(label, role)).typed_as(value)
        };
        if let Expr::Steps { steps, .. } | Expr::Variant { steps, .. } = &body[id] {
            for step in steps {
                if let Step::Bind { label, value } = *step {
                    self.add(supplied(label, Role::Argument, value));
                }
            }
        }
        match body[id] {
            Expr::Record(ref fields) | Expr::Extension(ref fields) => {
                fields.iter().for_each(|field| self.add(supplied(field.label, Role::Field, field.value)));
            }
            Expr::Variant { label, .. } => self.add(supplied(label, Role::Variant, id)),
            Expr::Select { record, label } => {
                let thing = member(term, record).map_or(Thing::Label(label, Role::Selection), Thing::Def);
                self.add(Mention::usage(map.labels[label], body[label], thing).typed_as(id));
            }
            Expr::Local(binder) => self.local(term, id, binder),
            Expr::Global(reference) if self.wants(body[reference].name) => {
                let name = body[reference].name;
                let thing = match site.scope().meaning(name) {
                    Some(Meaning::Def(def)) => Thing::Def(def),
                    Some(Meaning::Module(index)) => Thing::Module(index),
                    None => return,
                };
                self.add(
                    Mention::usage(site.source.last_token(site.db, map.exprs[id]), name, thing).typed_as(id),
                );
            }
            _ => {}
        }
    }

    /// `x`, `^x` or `level@x`.
    fn local(&mut self, term: Term<'db>, id: ExprId, binder: BinderId) {
        let Term { site, body, map, .. } = term;
        let (whole, level) = (map.exprs[id], body[binder].level);
        let range = site.source.last_token(site.db, whole);
        self.add(Mention::usage(range, body[binder].name, Thing::Local(binder)).typed_as(id));
        if let Some(name) = body[level].name
            && let [first, at] = site.tokens(whole).take(2).collect::<Vec<_>>()[..]
            && at.kind == SyntaxKind::At
        {
            self.add(Mention::usage(first.range, name, Thing::Level(level)));
        }
    }

    fn written_type(&mut self, written: &WrittenType, map: &TypeMap) {
        let label = |label, role| {
            Mention::usage(map.labels[label], written.labels[label], Thing::TypeLabel(label, role))
        };
        for (id, node) in written.types.iter() {
            let mut add_all = |fields: &[FieldType], role| {
                fields.iter().for_each(|field| self.add(label(field.label, role)))
            };
            match node {
                Type::Record(fields) | Type::Extension(fields) => add_all(fields, Role::Field),
                Type::Binding { names, .. } => add_all(names, Role::Argument),
                Type::Function { parameters, .. } => add_all(&parameters.named, Role::Argument),
                Type::Variant { label: case, payloads } => {
                    payloads.iter().for_each(|payload| add_all(&payload.named, Role::Argument));
                    self.add(label(*case, Role::Variant));
                }
                Type::Variable(name) => {
                    self.add(Mention::usage(map.types[id], *name, Thing::TypeVariable(*name)))
                }
                _ => {}
            }
        }
        for found in type_uses(self.site.scope(), written, map) {
            self.named_type(found, map.types[found.id]);
        }
    }

    /// `T` or `module.T`, which starts `whole`.
    fn named_type(&mut self, found: TypeUse<'db>, whole: TextRange) {
        let mut names = self.site.names(whole);
        if let Some(module) = found.module
            && let Some(range) = names.next()
            && let Some(index) = self.site.scope().module(module)
        {
            self.add(Mention::usage(range, module, Thing::Module(index)));
        }
        let thing = match found.meaning {
            TypeName::Recursion(subject) => Thing::Recursion(subject),
            TypeName::Base => Thing::BaseType,
            TypeName::Alias(alias) => Thing::Alias(alias),
            TypeName::Unknown => return,
        };
        if let Some(range) = names.next() {
            let is_definition = thing == Thing::Recursion(found.id);
            self.add(Mention { is_definition, ..Mention::usage(range, found.name, thing) });
        }
    }
}

/// The definition that a selection from `record` means, if that is the name of an import.
fn member<'db>(term: Term<'db>, record: ExprId) -> Option<Def<'db>> {
    let Expr::Global(reference) = term.body[record] else { return None };
    let Resolution::Member(def) = term.site.scope().resolve(term.body[reference]) else { return None };
    Some(def)
}
