//! What the editor's features ask of the type checker, in the terms of one item.

use hop_base::{Db, File};
use hop_queries::{
    Def,
    typing::{Owner, exact_type, prepare, probe, readable_type, scheme},
};
use hop_terms::{BinderId, Body, Expr, ExprId, Step};
use hop_types::{Candidate, Layout, Members, Part, Place};

use super::site::{Site, Term};

impl<'db> Site<'db> {
    /// The type of a definition, with the aliases that are in scope here.
    pub(super) fn readable(self, def: Def<'db>, layout: Layout) -> String {
        readable_type(self.db, def, self.source.file, layout)
    }

    pub(super) fn type_on_one_line(self, def: Def<'db>) -> String {
        one_line_type(self.db, def, self.source.file).clone()
    }

    pub(super) fn exact(self, def: Def<'db>) -> String {
        exact_type(self.db, def, Layout::HOVER)
    }
}

/// A query, since completion and hints ask for the same many types again after each keystroke.
#[salsa::tracked]
fn one_line_type<'db>(db: &'db dyn Db, def: Def<'db>, shown_in: File) -> String {
    readable_type(db, def, shown_in, Layout::ONE_LINE)
}

/// The types of the parts of one term. It knows nothing if the checker's budget ran out.
pub(super) struct Probe<'db> {
    db: &'db dyn Db,
    owner: Owner<'db>,
    solved: Option<hop_types::Probe<'db>>,
}

impl<'db> Probe<'db> {
    pub(super) fn new(term: Term<'db>) -> Self {
        Self::solving(term, None)
    }

    /// As if `expr`, which is half written, gave nothing and asked nothing of its parts.
    pub(super) fn without(term: Term<'db>, expr: ExprId) -> Self {
        let (mut draft, mut steps) = (term.body.clone(), vec![Step::Close]);
        term.body.for_each_child(expr, |child| steps.push(Step::Apply(child)));
        let head = draft.exprs.alloc(Expr::Missing);
        draft.exprs[expr] = Expr::Steps { head, steps: steps.into() };
        Self::solving(term, Some(draft))
    }

    fn solving(term: Term<'db>, draft: Option<Body>) -> Self {
        let db = term.site.db;
        Self { db, owner: Owner::Def(term.def), solved: probe(db, term.def, draft) }
    }

    fn place(&self, expr: ExprId) -> Place {
        self.owner.place(Part::Expr(expr))
    }

    pub(super) fn type_of(&self, part: Part, layout: Layout) -> Option<String> {
        self.solved.as_ref()?.types(&[self.owner.place(part)], layout).pop()?
    }

    pub(super) fn exact(&self, part: Part) -> Option<String> {
        self.solved.as_ref()?.exact(self.owner.place(part), Layout::HOVER)
    }

    /// One for each part, and each on one line.
    pub(super) fn types(&self, parts: impl Iterator<Item = Part>) -> Vec<Option<String>> {
        let places: Vec<_> = parts.map(|part| self.owner.place(part)).collect();
        self.solved
            .as_ref()
            .map_or_else(|| vec![None; places.len()], |solved| solved.types(&places, Layout::ONE_LINE))
    }

    /// The type that the surroundings of an expression take.
    pub(super) fn wanted(&self, expr: ExprId) -> Option<String> {
        self.solved.as_ref()?.wanted(self.place(expr), Layout::ONE_LINE)
    }

    pub(super) fn offers(&self, expr: ExprId) -> Members {
        self.solved.as_ref().map(|solved| solved.offers(self.place(expr))).unwrap_or_default()
    }

    pub(super) fn needs(&self, expr: ExprId) -> Members {
        self.solved.as_ref().map(|solved| solved.needs(self.place(expr))).unwrap_or_default()
    }

    pub(super) fn binder_fits(&self, hole: ExprId, binder: BinderId) -> bool {
        self.fits(hole, Candidate::Binder(self.owner.place(Part::Binder(binder))))
    }

    pub(super) fn def_fits(&self, hole: ExprId, def: Def<'db>) -> bool {
        prepare(self.db, def.file(self.db));
        self.fits(hole, Candidate::Definition(&scheme(self.db, def)))
    }

    fn fits(&self, hole: ExprId, candidate: Candidate) -> bool {
        self.solved.as_ref().is_some_and(|solved| solved.fits(self.place(hole), candidate))
    }
}
