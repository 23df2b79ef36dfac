//! What the editor's features ask of the type checker.

use hop_base::{Db, File, Name, language::TypeView};
use hop_queries::Def;
use hop_terms::{BinderId, ExprId, LabelId};

use super::site::{Owner, Term};

pub(super) fn readable<'db>(db: &'db dyn Db, def: Def<'db>) -> String {
    crate::typing::type_of(db, def, TypeView::Readable)
}

pub(super) fn exact<'db>(db: &'db dyn Db, def: Def<'db>) -> String {
    crate::typing::type_of(db, def, TypeView::Exact)
}

pub(super) fn on_one_line(type_text: &str) -> String {
    let joined = type_text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    joined.collect::<Vec<_>>().join(" ")
}

pub(super) struct Member {
    pub(super) name: Name,
    pub(super) type_text: String,
    pub(super) payloads: usize,
}

pub(super) struct Probe<'db>(#[allow(dead_code)] Term<'db>);

impl<'db> Probe<'db> {
    pub(super) fn new(term: Term<'db>) -> Self {
        Self(term)
    }
    pub(super) fn expr(&self, _: ExprId) -> Option<String> {
        None
    }
    pub(super) fn wanted(&self, _: ExprId) -> Option<String> {
        None
    }
    pub(super) fn binder(&self, _: BinderId) -> Option<String> {
        None
    }
    pub(super) fn fields_given(&self, _: ExprId) -> Vec<Member> {
        Vec::new()
    }
    pub(super) fn fields_needed(&self, _: ExprId) -> Vec<Member> {
        Vec::new()
    }
    pub(super) fn cases_given(&self, _: ExprId) -> Vec<Member> {
        Vec::new()
    }
    pub(super) fn cases_taken(&self, _: ExprId) -> Vec<Member> {
        Vec::new()
    }
    pub(super) fn parameters(&self, _: ExprId) -> Vec<Member> {
        Vec::new()
    }
    pub(super) fn binder_fits(&self, _: ExprId, _: BinderId) -> bool {
        false
    }
    pub(super) fn def_fits(&self, _: ExprId, _: Def<'db>) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum LabelPart {
    Term(LabelId),
    /// A named parameter, or a name that a quote captures.
    Binder(BinderId),
    Type(LabelId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct LabelPlace<'db> {
    pub(super) owner: Owner<'db>,
    pub(super) part: LabelPart,
}

#[derive(Default)]
pub(super) struct Links<'db> {
    pub(super) places: Vec<LabelPlace<'db>>,
    pub(super) partners: Vec<LabelPlace<'db>>,
    pub(super) is_built_in: bool,
    pub(super) collides: bool,
}

pub(super) fn links<'db>(_: &'db dyn Db, _: &[File], place: LabelPlace<'db>, _: Option<Name>) -> Links<'db> {
    Links { places: vec![place], is_built_in: true, ..Links::default() }
}
