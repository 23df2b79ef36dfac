//! Reports the names of values and types that mean nothing, each with the nearest that does.

use std::cell::OnceCell;

use hop_base::{Db, Diagnostic, File, Name, TextRange, nearest};
use hop_syntax::{SyntaxKind, normalized, tokens};
use hop_terms::{Body, BodyMap, Expr, ExprId, Problem, Reference};
use rustc_hash::FxHashSet;

use super::file_name;
use crate::{
    BASE_TYPES, Exports, Meaning, Resolution, Scope, Source, TypeName, TypeUse, exports, imports, items,
    type_uses,
};

/// How many names may be compared for one file's suggestions, so that a file of errors stays linear.
const COMPARISONS: usize = 100_000;

pub(super) struct NameCheck<'db> {
    db: &'db dyn Db,
    file: File,
    scope: Scope<'db>,
    /// A plain import has failed, and it might have brought any name.
    is_incomplete: bool,
    /// The names that broken items were perhaps meant to define.
    excused: OnceCell<FxHashSet<Name>>,
    compared: usize,
}

/// The name that a broken bare term starts with: it may be a definition whose head has the slip.
pub(super) fn may_define(db: &dyn Db, source: Source) -> Option<Name> {
    if !source.item.is_broken || source.item.name().is_some() {
        return None;
    }
    let text = &source.text(db)[source.item.range];
    let first = tokens(text).take(3).find(|token| token.kind == SyntaxKind::Name)?;
    Some(Name::new(&normalized(&text[first.range])))
}

impl<'db> NameCheck<'db> {
    pub(super) fn new(db: &'db dyn Db, file: File, scope: Scope<'db>) -> Self {
        let is_incomplete =
            imports(db, file).iter().any(|import| import.name.is_none() && import.fault.is_some());
        Self { db, file, scope, is_incomplete, excused: OnceCell::new(), compared: 0 }
    }

    /// Returns whether the item has a name that means nothing, reported or not.
    pub(super) fn check(&mut self, source: Source<'db>, diagnostics: &mut Vec<Diagnostic>) -> bool {
        let (scope, mut problems) = (self.scope, Vec::new());
        if let Some((body, map)) = source.item.term() {
            let is_unknown = |reference: &Reference| scope.resolve(*reference) == Resolution::Unknown;
            if body.references.values().any(is_unknown) {
                for (id, expr) in body.exprs.iter() {
                    problems.extend(self.unknown_value(source, body, map, id, expr));
                }
            }
            if !scope.brought.shadowed.is_empty() {
                diagnostics.extend(body.exprs.iter().filter_map(|(id, expr)| {
                    let Expr::Global(reference) = expr else { return None };
                    self.ambiguous(body[*reference].name, source.span(map.exprs[id]))
                }));
            }
        } else if let Some((written, map)) = source.item.written_type() {
            for found in
                type_uses(scope, written, map).into_iter().filter(|found| found.meaning == TypeName::Unknown)
            {
                problems.push(self.unknown_type(source, found, map.types[found.id]));
            }
        }
        diagnostics.extend(
            problems.iter().flatten().map(|problem| problem.locate(self.file, source.extent.start())),
        );
        !problems.is_empty()
    }

    /// The inner `None` is for a name that another diagnostic explains.
    fn unknown_value(
        &mut self,
        source: Source,
        body: &Body,
        map: &BodyMap,
        id: ExprId,
        expr: &Expr,
    ) -> Option<Option<Problem>> {
        match *expr {
            Expr::Global(reference) if self.scope.meaning(body[reference].name).is_none() => {
                let (name, range) = (body[reference].name, source.last_token(self.db, map.exprs[id]));
                Some((!self.is_excused(name)).then(|| self.unknown_name(body, map, name, range)))
            }
            Expr::Select { record, label } => {
                let Expr::Global(reference) = body[record] else { return None };
                let Meaning::Module(index) = self.scope.meaning(body[reference].name)? else { return None };
                (self.scope.resolve(body[reference]) == Resolution::Unknown).then(|| {
                    let module = self.scope.imported(index)?;
                    let members = exports(self.db, module).values().map(|(name, _)| name);
                    Some(self.unknown_member("unknown-name", module, body[label], map.labels[label], members))
                })
            }
            _ => None,
        }
    }

    fn is_excused(&self, name: Name) -> bool {
        let excused =
            || items(self.db, self.file).iter().filter_map(|source| may_define(self.db, source)).collect();
        self.is_incomplete || self.excused.get_or_init(excused).contains(&name)
    }

    fn unknown_name(&mut self, body: &Body, map: &BodyMap, name: Name, range: TextRange) -> Problem {
        let mut problem = Problem::error("unknown-name", range, format!("`{name}` is not defined"));
        if self.compared > COMPARISONS {
            return problem;
        }
        self.compared += body.exprs.len();
        let locals: Vec<_> = body.binders_around(map, range).map(|binder| body[binder].name).collect();
        if locals.contains(&name) {
            problem.message = format!("`{name}` is not defined beyond the levels that `^` skips");
            return problem;
        }
        if matches!(name.as_str(), "true" | "false" | "null" | "nil" | "none") {
            return problem.suggesting(&format!("[{name}]"));
        }
        let in_import = |exports: Exports| exports.value(name).is_some();
        match self.in_imports(name, problem, in_import) {
            Ok(explained) => explained,
            Err(problem) => self.suggest(problem, name, locals.into_iter().chain(self.scope.names())),
        }
    }

    /// Explains a name that an import has, but under a module name or privately.
    fn in_imports(
        &mut self,
        name: Name,
        mut problem: Problem,
        has: impl Fn(Exports) -> bool,
    ) -> Result<Problem, Problem> {
        for import in imports(self.db, self.file).iter().filter(|import| import.fault.is_none()) {
            self.compared += 1;
            let exports = exports(self.db, import.target);
            if let Some(module) = import.name.filter(|_| has(exports)) {
                return Ok(problem.suggesting(&format!("{module}.{name}")));
            } else if exports.hides(name) {
                problem.message = self.private(name, import.target);
                return Ok(problem);
            }
        }
        Err(problem)
    }

    fn private(&self, name: Name, file: File) -> String {
        format!("`{name}` is private to `{}`, since it starts with `_`", file_name(self.db, file))
    }

    fn unknown_member(
        &mut self,
        code: &'static str,
        module: File,
        name: Name,
        range: TextRange,
        members: impl Iterator<Item = Name>,
    ) -> Problem {
        if exports(self.db, module).hides(name) {
            return Problem::error(code, range, self.private(name, module));
        }
        let message = format!("`{}` does not define `{name}`", file_name(self.db, module));
        self.suggest(Problem::error(code, range, message), name, members)
    }

    fn unknown_type(&mut self, source: Source, found: TypeUse, whole: TextRange) -> Option<Problem> {
        let mut names = tokens(&source.text(self.db)[whole]).filter(|token| token.kind == SyntaxKind::Name);
        let mut next_name = || names.next().map_or(whole, |token| token.range + whole.start());
        let (name, first) = (found.name, next_name());
        let Some(module) = found.module else {
            let problem = Problem::error("unknown-type", first, format!("the type `{name}` is not defined"));
            if self.is_incomplete || self.compared > COMPARISONS {
                return (!self.is_incomplete).then_some(problem);
            }
            let aliases = self.scope.aliases().into_iter().filter(|(module, _)| module.is_none());
            let db = self.db;
            let candidates = aliases.map(|(_, alias)| alias.name(db)).chain(BASE_TYPES.map(Name::new));
            let explained = self.in_imports(name, problem, |exports| exports.alias(name).is_some());
            return Some(explained.unwrap_or_else(|problem| self.suggest(problem, name, candidates)));
        };
        let Some(index) = self.scope.module(module) else {
            let problem = Problem::error("unknown-type", first, format!("no import is named `{module}`"));
            return Some(self.suggest(
                problem,
                module,
                imports(self.db, self.file).iter().filter_map(|import| import.name),
            ));
        };
        let target = self.scope.imported(index)?;
        let members = exports(self.db, target).aliases().map(|(name, _)| name);
        Some(self.unknown_member("unknown-type", target, name, next_name(), members))
    }

    fn suggest(&mut self, problem: Problem, name: Name, candidates: impl Iterator<Item = Name>) -> Problem {
        if self.compared > COMPARISONS {
            return problem;
        }
        match nearest(name.as_str(), candidates.inspect(|_| self.compared += 1).map(Name::as_str)) {
            Some(near) => problem.suggesting(near),
            None => problem,
        }
    }

    fn ambiguous(&self, name: Name, span: hop_base::Span) -> Option<Diagnostic> {
        let shadowed = self.scope.brought.shadowed.get(&name).filter(|_| self.scope.own(name).is_none())?;
        let Meaning::Def(chosen) = self.scope.meaning(name)? else { return None };
        let [earlier, later] = [shadowed, &chosen].map(|def| def.source(self.db).name_span());
        let message = format!(
            "both `{}` and `{}` define `{name}`, and the later import wins\nImport one of them with `as`.",
            file_name(self.db, earlier.file),
            file_name(self.db, later.file),
        );
        let diagnostic = Diagnostic::warning("ambiguous-name", span, message);
        Some(diagnostic.with_related(earlier, "this one is shadowed").with_related(later, "this one is used"))
    }
}
