//! Reports names that are given twice, and signatures that nothing defines.

use hop_base::{Db, Diagnostic, Name, nearest};
use hop_terms::{ItemKind, Problem};
use rustc_hash::FxHashMap;

use crate::{BASE_TYPES, Scope, Source, items};

/// Each suggestion reads every item, so only the first few signatures get one.
const SUGGESTIONS: usize = 16;

pub(super) struct DefinitionCheck<'db> {
    db: &'db dyn Db,
    scope: Scope<'db>,
    signatures: FxHashMap<Name, Source<'db>>,
    undefined: Vec<(Name, Source<'db>)>,
}

pub(super) fn duplicate(what: String, later: Source, first: Source) -> Diagnostic {
    Diagnostic::error("duplicate-name", later.name_span(), what)
        .with_related(first.name_span(), "the first is here")
}

impl<'db> DefinitionCheck<'db> {
    pub(super) fn new(db: &'db dyn Db, scope: Scope<'db>) -> Self {
        Self { db, scope, signatures: FxHashMap::default(), undefined: Vec::new() }
    }

    pub(super) fn check(&mut self, source: Source<'db>, diagnostics: &mut Vec<Diagnostic>) {
        let db = self.db;
        match source.item.kind {
            _ if source.item.is_broken => {}
            ItemKind::Signature { name, .. } => {
                let first = *self.signatures.entry(name).or_insert(source);
                if first.extent != source.extent {
                    diagnostics.push(duplicate(format!("`{name}` has two signatures"), source, first));
                } else if !source.file.is_embedded(db)
                    && self.scope.own(name).is_some_and(|def| def.body(db).is_none())
                {
                    self.undefined.push((name, source));
                }
            }
            ItemKind::Alias { name, .. } if BASE_TYPES.contains(&name.as_str()) => {
                let message = format!("the type `{name}` is built in, and cannot be defined again");
                diagnostics.push(Diagnostic::error("duplicate-name", source.name_span(), message));
            }
            ItemKind::Alias { name, .. } => {
                let first = self.scope.alias(None, name).map(|alias| alias.source(db));
                if let Some(first) = first.filter(|first| first.extent != source.extent) {
                    diagnostics.push(duplicate(format!("the type `{name}` is defined twice"), source, first));
                }
            }
            _ => {}
        }
    }

    pub(super) fn finish(self, diagnostics: &mut Vec<Diagnostic>) {
        let db = self.db;
        for (later, first) in
            self.scope.own.repeated.iter().map(|(later, first)| (later.source(db), first.source(db)))
        {
            let (Some(name), false) = (later.item.name(), later.item.is_broken || first.item.is_broken)
            else {
                continue;
            };
            let has_parameters = later
                .item
                .term()
                .is_some_and(|(body, _)| matches!(body[body.root], hop_terms::Expr::Lambda { .. }));
            let advice = if has_parameters {
                "\nA function has one definition. Put its cases in a record."
            } else {
                ""
            };
            diagnostics.push(duplicate(format!("`{name}` is defined twice{advice}"), later, first));
        }
        for (count, (name, source)) in self.undefined.iter().enumerate() {
            let message = format!("`{name}` has a signature but no definition");
            let mut problem = Problem::error("missing-definition", source.item.name_range, message);
            if count < SUGGESTIONS {
                let values = items(db, source.file).iter().filter(|other| other.item.term().is_some());
                // A definition whose head does not parse has been reported.
                if values.clone().any(|other| super::names::may_define(db, other) == Some(*name)) {
                    continue;
                }
                let unsigned = values
                    .filter_map(|other| other.item.name())
                    .filter(|name| !self.signatures.contains_key(name));
                if let Some(near) = nearest(name.as_str(), unsigned.map(Name::as_str)) {
                    problem = problem.suggesting(near);
                }
            }
            let diagnostic = problem.locate(source.file, source.extent.start());
            diagnostics.push(diagnostic.with_fix("Remove the signature", source.removal(db), ""));
        }
    }
}
