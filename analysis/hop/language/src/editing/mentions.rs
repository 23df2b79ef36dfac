//! Every name and label that an item writes, with what it means.

use hop_base::{Name, TextRange, TextSize, language::NameKind};
use hop_queries::{AliasDef, Def, Meaning, Resolution, TypeName, type_uses, typing::Owner};
use hop_syntax::SyntaxKind;
use hop_terms::{
    BinderId, Expr, ExprId, ItemKind, LabelId, LevelId, LevelKind, Step, Type, TypeId, TypeMap, WrittenType,
};

use super::site::{Site, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Thing<'db> {
    Def(Def<'db>),
    Local(BinderId),
    /// The `level` of `level@x`.
    Level(LevelId),
    /// The `as` name of the import with this index.
    Module(u32),
    Label(LabelId, Role),
    TypeLabel(LabelId, Role),
    Alias(AliasDef<'db>),
    BaseType,
    /// A name that a `where` defines, by that clause's subject.
    Recursion(TypeId),
    TypeVariable(Name),
}

/// What a label does where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Field,
    Selection,
    Variant,
    /// In a bind, or among the parameters of a function type.
    Argument,
}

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

impl<'db> Site<'db> {
    /// Those that touch `range`, in order.
    pub(super) fn mentions_in(self, range: TextRange) -> Vec<Mention<'db>> {
        self.collect(range, None)
    }

    /// Those of one name, in order.
    pub(super) fn mentions_of(self, name: Name) -> Vec<Mention<'db>> {
        self.collect(self.source.item.range, Some(name))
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

    pub(super) fn mentions(self) -> Vec<Mention<'db>> {
        self.mentions_in(self.source.item.range)
    }

    /// The mention at a cursor, or else the one that ends there.
    pub(super) fn mention_at(self, offset: TextSize) -> Option<Mention<'db>> {
        self.mentions_in(TextRange::empty(offset)).pop()
    }

    pub(super) fn kind_of(self, thing: Thing<'db>) -> NameKind {
        match thing {
            Thing::Def(def) => def_kind(self.db, def),
            Thing::Local(binder) => self.term().map_or(NameKind::Value, |term| term.binder_kind(binder)),
            Thing::Level(_) | Thing::Module(_) => NameKind::Module,
            Thing::Label(_, role) | Thing::TypeLabel(_, role) => match role {
                Role::Field | Role::Selection => NameKind::Field,
                Role::Variant => NameKind::Case,
                Role::Argument => NameKind::Parameter,
            },
            Thing::Alias(_) | Thing::BaseType | Thing::Recursion(_) => NameKind::Type,
            Thing::TypeVariable(_) => NameKind::TypeVariable,
        }
    }
}

/// Read off how it is written, so that it costs no inference.
pub(super) fn def_kind(db: &dyn hop_base::Db, def: Def) -> NameKind {
    let has_lambda = def.body(db).as_ref().is_some_and(|body| matches!(body[body.root], Expr::Lambda { .. }));
    let has_arrow = def.signature(db).as_ref().is_some_and(|written| {
        let main =
            if let Type::Where { body, .. } = written.types[written.root] { body } else { written.root };
        matches!(written.types[main], Type::Function { .. })
    });
    if has_lambda || has_arrow { NameKind::Function } else { NameKind::Value }
}

impl Term<'_> {
    pub(super) fn level_kind(self, binder: BinderId) -> LevelKind {
        self.body[self.body[binder].level].kind
    }

    pub(super) fn binder_kind(self, binder: BinderId) -> NameKind {
        match (self.level_kind(binder), self.body[binder].value.map(|value| &self.body[value])) {
            (LevelKind::Plain | LevelKind::Named, _) => NameKind::Parameter,
            (LevelKind::Open, _) => NameKind::Dynamic,
            (LevelKind::Let, Some(Expr::Lambda { .. })) => NameKind::Function,
            (LevelKind::Let, _) => NameKind::Value,
        }
    }
}

struct Collector<'db> {
    site: Site<'db>,
    range: TextRange,
    name: Option<Name>,
    mentions: Vec<Mention<'db>>,
}

impl<'db> Collector<'db> {
    fn add(
        &mut self,
        range: TextRange,
        name: Name,
        thing: Thing<'db>,
        is_definition: bool,
        value: Option<ExprId>,
    ) {
        if self.touches(range) && self.wants(name) {
            self.mentions.push(Mention { range, name, thing, is_definition, value });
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
            self.add(item.name_range, name, thing, is_definition, None);
        }
        if let ItemKind::Alias { alias, .. } = &item.kind {
            for (range, name) in site.names(item.range).skip(2).zip(&alias.parameters) {
                self.add(range, *name, Thing::TypeVariable(*name), true, None);
            }
        }
    }

    fn term(&mut self, term: Term<'db>) {
        let Term { site, body, map, .. } = term;
        for (id, binder) in body.binders.iter().filter(|(id, _)| term.level_kind(*id) != LevelKind::Open) {
            self.add(map.binders[id], binder.name, Thing::Local(id), true, None);
        }
        for (id, level) in body.levels.iter() {
            if let Some((name, range)) =
                level.name.and_then(|name| Some((name, site.names(map.levels[id]).next()?)))
            {
                self.add(range, name, Thing::Level(id), true, None);
            }
        }
        for (id, expr) in body.exprs.iter() {
            if self.touches(map.exprs[id]) {
                self.expr(term, id, expr);
            }
        }
    }

    fn expr(&mut self, term: Term<'db>, id: ExprId, expr: &Expr) {
        let Term { site, body, map, .. } = term;
        let mut label = |label: LabelId, role, value| {
            self.add(
                map.labels[label],
                body[label],
                Thing::Label(label, role),
                role != Role::Selection,
                Some(value),
            );
        };
        if let Expr::Steps { steps, .. } | Expr::Variant { steps, .. } = expr {
            for step in steps {
                if let Step::Bind { label: bound, value } = *step {
                    label(bound, Role::Argument, value);
                }
            }
        }
        match *expr {
            Expr::Record(ref fields) | Expr::Extension(ref fields) => {
                fields.iter().for_each(|field| label(field.label, Role::Field, field.value));
            }
            Expr::Variant { label: case, .. } => label(case, Role::Variant, id),
            Expr::Select { record, label: field } => match term.member(record) {
                Some(def) => self.add(map.labels[field], body[field], Thing::Def(def), false, Some(id)),
                None => label(field, Role::Selection, id),
            },
            Expr::Local(binder) => {
                let (whole, level) = (map.exprs[id], body[binder].level);
                self.add(
                    site.source.last_token(site.db, whole),
                    body[binder].name,
                    Thing::Local(binder),
                    false,
                    Some(id),
                );
                if let Some(name) = body[level].name
                    && let [first, at] = site.tokens(whole).take(2).collect::<Vec<_>>()[..]
                    && at.kind == SyntaxKind::At
                {
                    self.add(first.range, name, Thing::Level(level), false, None);
                }
            }
            Expr::Global(reference) if self.wants(body[reference].name) => {
                let name = body[reference].name;
                let thing = match site.scope().meaning(name) {
                    Some(Meaning::Def(def)) => Thing::Def(def),
                    Some(Meaning::Module(index)) => Thing::Module(index),
                    None => return,
                };
                self.add(site.source.last_token(site.db, map.exprs[id]), name, thing, false, Some(id));
            }
            _ => {}
        }
    }

    fn written_type(&mut self, written: &WrittenType, map: &TypeMap) {
        let (site, scope) = (self.site, self.site.scope());
        for (id, node) in written.types.iter() {
            let mut label = |label: LabelId, role| {
                self.add(
                    map.labels[label],
                    written.labels[label],
                    Thing::TypeLabel(label, role),
                    false,
                    None,
                );
            };
            match node {
                Type::Record(fields) | Type::Extension(fields) => {
                    fields.iter().for_each(|field| label(field.label, Role::Field))
                }
                Type::Binding { names, .. } => {
                    names.iter().for_each(|field| label(field.label, Role::Argument))
                }
                Type::Function { parameters, .. } => {
                    parameters.named.iter().for_each(|field| label(field.label, Role::Argument))
                }
                Type::Variant { label: case, payloads } => {
                    label(*case, Role::Variant);
                    payloads
                        .iter()
                        .flat_map(|payload| &payload.named)
                        .for_each(|field| label(field.label, Role::Argument));
                }
                Type::Variable(name) => {
                    self.add(map.types[id], *name, Thing::TypeVariable(*name), false, None)
                }
                _ => {}
            }
        }
        for found in type_uses(scope, written, map) {
            let mut names = site.names(map.types[found.id]);
            if let Some((module, range)) = found.module.and_then(|module| Some((module, names.next()?)))
                && let Some(index) = scope.module(module)
            {
                self.add(range, module, Thing::Module(index), false, None);
            }
            let thing = match found.meaning {
                TypeName::Recursion(subject) => Thing::Recursion(subject),
                TypeName::Base => Thing::BaseType,
                TypeName::Alias(alias) => Thing::Alias(alias),
                TypeName::Unknown => continue,
            };
            if let Some(range) = names.next() {
                self.add(range, found.name, thing, thing == Thing::Recursion(found.id), None);
            }
        }
    }
}

impl<'db> Term<'db> {
    /// The definition that a selection from `record` means, if that is the name of an import.
    fn member(self, record: ExprId) -> Option<Def<'db>> {
        let Expr::Global(reference) = self.body[record] else { return None };
        if let Resolution::Member(def) = self.site.scope().resolve(self.body[reference]) {
            Some(def)
        } else {
            None
        }
    }
}
