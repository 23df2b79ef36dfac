//! Reports the names of values and types that mean nothing, each with the nearest that does.

use std::cell::OnceCell;

use hop_base::{Db, Diagnostic, File, Name, Span, TextRange, TextSize};
use hop_syntax::{SyntaxKind, normalized, tokens};
use hop_terms::{Body, BodyMap, Expr, Problem, Reference};
use rustc_hash::FxHashSet;

use crate::{
    BASE_TYPES, Exports, Meaning, Resolution, Scope, Source, TypeName, TypeUse, exports, imports, items,
    sound_imports, type_uses,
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
    // The name may follow one stray token and a space.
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
        let scope = self.scope;
        if let Some((written, map)) = source.item.written_type() {
            let mut unknown = type_uses(scope, written, map);
            unknown.retain(|found| found.meaning == TypeName::Unknown);
            let problems =
                unknown.iter().filter_map(|found| self.unknown_type(source, *found, map.types[found.id]));
            diagnostics.extend(problems.map(|problem| source.locate(&problem)));
            return !unknown.is_empty();
        }
        let Some((body, map)) = source.item.term() else { return false };
        if !scope.brought.shadowed.is_empty() {
            diagnostics.extend(body.exprs.iter().filter_map(|(id, expr)| {
                let Expr::Global(reference) = expr else { return None };
                self.ambiguous(body[*reference].name, source.span(map.exprs[id]))
            }));
        }
        // A module whose import has failed is known itself, and its members are not.
        let is_unknown = |reference: &Reference| {
            scope.resolve(*reference) == Resolution::Unknown
                && (reference.member.is_some() || scope.meaning(reference.name).is_none())
        };
        let has_unknown = body.references.values().any(is_unknown);
        if has_unknown {
            let problems = body.exprs.iter().filter_map(|(id, expr)| match *expr {
                Expr::Global(reference) => {
                    let name = body[reference].name;
                    let is_reported = scope.meaning(name).is_none() && !self.is_excused(name);
                    is_reported.then(|| {
                        let range = source.last_token(self.db, map.exprs[id]);
                        unquoted_label(source.text(self.db), name, range)
                            .unwrap_or_else(|| self.unknown_name(body, map, name, range))
                    })
                }
                Expr::Select { record, label } => {
                    let Expr::Global(reference) = body[record] else { return None };
                    let module =
                        scope.module_file(body[reference].name).filter(|_| is_unknown(&body[reference]))?;
                    let members = exports(self.db, module).values().map(|(name, _)| name);
                    Some(self.unknown_member("unknown-name", module, body[label], map.labels[label], members))
                }
                _ => None,
            });
            diagnostics.extend(problems.map(|problem| source.locate(&problem)));
        }
        has_unknown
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
        let candidates = locals.into_iter().chain(self.scope.names());
        self.explain(problem, name, |exports| exports.value(name).is_some(), candidates)
    }

    /// Points to an import that `has` the name but under a module name, or that keeps it private, or else to
    /// the nearest of `candidates`.
    fn explain(
        &mut self,
        problem: Problem,
        name: Name,
        has: impl Fn(Exports) -> bool,
        candidates: impl Iterator<Item = Name>,
    ) -> Problem {
        for import in sound_imports(self.db, self.file) {
            self.compared += 1;
            let exports = exports(self.db, import.target);
            if let Some(module) = import.name.filter(|_| has(exports)) {
                return problem.suggesting(&format!("{module}.{name}"));
            } else if exports.hides(name) {
                return Problem { message: self.private(name, import.target), ..problem };
            }
        }
        self.suggest(problem, name, candidates)
    }

    fn private(&self, name: Name, file: File) -> String {
        format!("`{name}` is private to `{}`, since it starts with `_`", file.name(self.db))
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
        let message = format!("`{}` does not define `{name}`", module.name(self.db));
        self.suggest(Problem::error(code, range, message), name, members)
    }

    /// `None` if a failed import explains it.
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
            return Some(self.explain(problem, name, |exports| exports.alias(name).is_some(), candidates));
        };
        let Some(index) = self.scope.module(module) else {
            let problem = Problem::error("unknown-type", first, format!("no import is named `{module}`"));
            let modules = imports(self.db, self.file).iter().filter_map(|import| import.name);
            return Some(self.suggest(problem, module, modules));
        };
        let target = self.scope.imported(index)?;
        let members = exports(self.db, target).aliases().map(|(name, _)| name);
        Some(self.unknown_member("unknown-type", target, name, next_name(), members))
    }

    fn suggest(&mut self, problem: Problem, name: Name, candidates: impl Iterator<Item = Name>) -> Problem {
        if self.compared > COMPARISONS {
            return problem;
        }
        problem.suggesting_one_of(candidates.inspect(|_| self.compared += 1), name)
    }

    fn ambiguous(&self, name: Name, span: Span) -> Option<Diagnostic> {
        let shadowed = self.scope.brought.shadowed.get(&name).filter(|_| self.scope.own(name).is_none())?;
        let Meaning::Def(chosen) = self.scope.meaning(name)? else { return None };
        let [earlier, later] = [shadowed, &chosen].map(|def| def.source(self.db).name_span());
        let message = format!(
            "both `{}` and `{}` define `{name}`, and the later import wins\nImport one of them with `as`.",
            earlier.file.name(self.db),
            later.file.name(self.db),
        );
        let diagnostic = Diagnostic::warning("ambiguous-name", span, message);
        Some(diagnostic.with_related(earlier, "this one is shadowed").with_related(later, "this one is used"))
    }
}

/// In `p.left-pad` the unknown `pad` is most likely the end of a label.
fn unquoted_label(text: &str, name: Name, range: TextRange) -> Option<Problem> {
    let is_in_label = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
    let (before, after) = (&text[..range.start().into()], &text[range.end().into()..]);
    let up_to_dot = before.strip_suffix('-')?.trim_end_matches(is_in_label);
    up_to_dot.strip_suffix('.')?.strip_suffix(|c: char| !c.is_whitespace())?;
    let rest = after.trim_start_matches(is_in_label);
    let whole = TextRange::new(TextSize::of(up_to_dot), TextSize::of(text) - TextSize::of(rest));
    let label = &text[whole];
    // `1.5-x` subtracts, and `--` starts a comment.
    if !label.starts_with(char::is_alphabetic) || label.contains("--") {
        return None;
    }
    let message = format!("`{name}` is not defined\nA label with a `-` needs quotes: `.\"{label}\"`.");
    let problem = Problem::error("unknown-name", range, message);
    Some(problem.with_fix(format!("Change to `\"{label}\"`"), whole, format!("\"{label}\"")))
}
