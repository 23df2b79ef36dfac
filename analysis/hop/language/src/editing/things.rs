//! What a name or a label can stand for, and the kind that the editor shows it as.

use hop_base::{Db, Name, language::NameKind};
use hop_queries::{AliasDef, Def};
use hop_terms::{BinderId, Expr, LabelId, LevelId, LevelKind, Type, TypeId};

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

impl<'db> Site<'db> {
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
pub(super) fn def_kind(db: &dyn Db, def: Def) -> NameKind {
    let has_lambda = def.body(db).as_ref().is_some_and(|body| body.is_function());
    let has_arrow = def.signature(db).as_ref().is_some_and(|written| {
        let main =
            if let Type::Where { body, .. } = written.types[written.root] { body } else { written.root };
        matches!(written.types[main], Type::Function { .. })
    });
    if has_lambda || has_arrow { NameKind::Function } else { NameKind::Value }
}

impl Term<'_> {
    pub(super) fn binder_kind(self, binder: BinderId) -> NameKind {
        match (self.level_kind(binder), self.body[binder].value.map(|value| &self.body[value])) {
            (LevelKind::Plain | LevelKind::Named, _) => NameKind::Parameter,
            (LevelKind::Open, _) => NameKind::Dynamic,
            (LevelKind::Let, Some(Expr::Lambda { .. })) => NameKind::Function,
            (LevelKind::Let, _) => NameKind::Value,
        }
    }
}
