//! Reports names that are given twice, and signatures that nothing defines.

use hop_base::{Db, Diagnostic, Name};
use hop_terms::{ItemKind, Problem};
use rustc_hash::FxHashMap;

use super::{duplicate_name, names::may_define};
use crate::{BASE_TYPES, Scope, Source, items};

/// Each suggestion reads every item, so only the first few signatures get one.
const SUGGESTIONS: usize = 16;

pub(super) struct DefinitionCheck<'db> {
    db: &'db dyn Db,
    scope: Scope<'db>,
    signatures: FxHashMap<Name, Source<'db>>,
    undefined: Vec<(Name, Source<'db>)>,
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
                    diagnostics.push(duplicate_name(format!("`{name}` has two signatures"), source, first));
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
                    diagnostics.push(duplicate_name(
                        format!("the type `{name}` is defined twice"),
                        source,
                        first,
                    ));
                }
            }
            _ => {}
        }
    }

    pub(super) fn finish(self, diagnostics: &mut Vec<Diagnostic>) {
        let repeated = self.scope.own.repeated.iter();
        diagnostics.extend(
            repeated.filter_map(|(later, first)| defined_twice(later.source(self.db), first.source(self.db))),
        );
        for (count, &(name, source)) in self.undefined.iter().enumerate() {
            let message = format!("`{name}` has a signature but no definition");
            let mut problem = Problem::error("missing-definition", source.item.name_range, message);
            if count < SUGGESTIONS {
                let values = items(self.db, source.file).iter().filter(|other| other.item.term().is_some());
                // A definition whose head does not parse has been reported.
                if values.clone().any(|other| may_define(self.db, other) == Some(name)) {
                    continue;
                }
                let names = values.filter_map(|other| other.item.name());
                problem =
                    problem.suggesting_one_of(names.filter(|name| !self.signatures.contains_key(name)), name);
            }
            diagnostics.push(source.locate(&problem).with_fix(
                "Remove the signature",
                source.removal(self.db),
                "",
            ));
        }
    }
}

fn defined_twice(later: Source, first: Source) -> Option<Diagnostic> {
    let name = later.item.name().filter(|_| !later.item.is_broken && !first.item.is_broken)?;
    let mut message = format!("`{name}` is defined twice");
    if later.item.term().is_some_and(|(body, _)| body.is_function()) {
        message += "\nA function has one definition. Put its cases in a record.";
    }
    Some(duplicate_name(message, later, first))
}
