//! Hover: the short type first, the exact one under it, and the documentation.

use hop_base::{
    TextRange,
    language::{Description, Detail},
};
use hop_syntax_core::with_lf;

use super::{Document, docs::builtin_doc, mention_at, names::Definition};
use crate::{
    body::{Binder, Body, Expr, Mention, Target},
    display,
    infer::{Inference, Role, Skolem},
    scope::{Constructor, Meaning},
    types::{Head, Scheme, Ty},
};

/// Describes `scheme` after `prefix`.
fn typed(prefix: &str, scheme: &Scheme, skolems: &[Skolem]) -> Description {
    let (short, exact) =
        (display::short(scheme, skolems), display::exact(scheme, skolems, display::IN_THE_EDITOR));
    let mut description = Description { headline: short.wrapped(prefix), ..Description::default() };
    if exact.text() != short.text() {
        description.details.push(Detail { caption: "Exact type".into(), code: exact.wrapped("") });
    }
    if scheme.has_weak() && short.text().contains("'_") {
        let note = "A variable such as `'_a` is one type that is not known yet. It is not polymorphic.";
        description.notes.push(note.into());
    }
    for note in scheme.heads().filter_map(|head| skolem_note(head, skolems)) {
        if !description.notes.contains(&note) {
            description.notes.push(note);
        }
    }
    description
}

fn skolem_note(head: Head, skolems: &[Skolem]) -> Option<String> {
    let Head::Skolem { id, .. } = head else { return None };
    let Skolem { name, role, .. } = skolems.get(id as usize)?;
    match role {
        Role::Hidden(owner) => Some(format!("`{owner}.{name}` is the type that `{owner}` hides.")),
        Role::Existential { .. } => Some(format!("`{name}` is known only at run time.")),
        Role::Rigid(_) | Role::Universal => None,
    }
}

fn inferred(prefix: &str, inference: &mut Inference<'_>, ty: Ty) -> Description {
    typed(prefix, &inference.store.snapshot(ty), &inference.skolems)
}

/// The type of the smallest expression or pattern around `range`, and its own range.
fn smallest_around(body: &Body, inference: &Inference<'_>, range: TextRange) -> Option<(TextRange, Ty)> {
    let exprs =
        body.exprs.iter().zip(&inference.expr_types).filter(|((expr, _), _)| !matches!(expr, Expr::Missing));
    let patterns = body.patterns.iter().map(|(_, range)| *range).zip(inference.pattern_types.iter().copied());
    let all = exprs.map(|((_, range), ty)| (*range, *ty)).chain(patterns);
    all.filter(|(around, _)| around.contains_range(range)).min_by_key(|(around, _)| around.len())
}

impl Document<'_> {
    pub(super) fn describe(self, range: TextRange) -> Option<Description> {
        let (phrase, range) = self.locate(range)?;
        let (body, mut inference) = self.typed(phrase);
        let mention = mention_at(&body, range.start()).filter(|mention| mention.range.contains_range(range));
        let (range, description) = match mention {
            Some(mention) => (mention.range, self.describe_mention(phrase, &body, &mut inference, mention)?),
            None => {
                let root = self.analysis.root(phrase);
                let is_on_code = !range.is_empty() || root.path_to(range).last()?.is_token();
                let (around, ty) =
                    smallest_around(&body, &inference, self.trimmed(phrase, range)).filter(|_| is_on_code)?;
                (around, inferred("", &mut inference, ty))
            }
        };
        Some(Description { range: self.absolute(phrase, range), ..description })
    }

    fn describe_mention(
        self,
        phrase: usize,
        body: &Body,
        inference: &mut Inference<'_>,
        mention: Mention,
    ) -> Option<Description> {
        let (name, definition) = (mention.name, self.definition_of(phrase, body, mention));
        let prefix = format!("{name} :: ");
        let mut description = match mention.target {
            Target::Local(local) => {
                let mut description = inferred(&prefix, inference, inference.type_of_local(local));
                if body[local].binder == Binder::Top && self.analysis.phrases[phrase].checked.has_error() {
                    let note = "Its phrase has an error, so this is only as far as inference got.";
                    description.notes.push(note.into());
                }
                description
            }
            Target::Value(read) => self.describe_value(&prefix, body.read(read).meaning.as_ref()?),
            Target::Constructor(source) => {
                self.describe_constructor(&prefix, body.constructor(source)?, definition)
            }
            Target::Type(_) => {
                let declaration = definition.and_then(|it| self.declaration(it)).unwrap_or(name.to_string());
                Description { headline: format!("type {declaration}"), ..Description::default() }
            }
            Target::Label => inferred(&prefix, inference, inference.label_use(mention.range)?.field),
            Target::TypeVariable(_) | Target::UnknownValue | Target::UnknownType => return None,
        };
        description.doc = match (definition, mention.target) {
            (Some(definition), _) => self.doc(definition),
            (None, Target::Label) => self.label_doc(phrase, mention),
            (None, Target::Value(_)) => builtin_doc(name),
            (None, _) => None,
        };
        if matches!(mention.target, Target::Local(_) | Target::Value(_))
            && !mention.is_definition
            && let Some((_, ty)) = smallest_around(body, inference, mention.range)
            && ty != inference.unknown
        {
            let here = inferred(&prefix, inference, ty).headline;
            if here != description.headline {
                description.details.insert(0, Detail { caption: "Here".into(), code: here });
            }
        }
        Some(description)
    }

    fn describe_value(self, prefix: &str, meaning: &Meaning) -> Description {
        let Some(scheme) = meaning.known_scheme() else {
            let notes = vec!["Its definition has an error, so it fits every use.".into()];
            return Description { headline: format!("{prefix}?"), notes, ..Description::default() };
        };
        typed(prefix, &self.analysis.settle(scheme).0, &[])
    }

    /// A type does not show which variables `Exist` or `All` binds, so the declaration stands in for the exact one.
    fn describe_constructor(
        self,
        prefix: &str,
        constructor: &Constructor,
        definition: Option<Definition>,
    ) -> Description {
        let mut description = typed(prefix, &constructor.scheme, &[]);
        if constructor.hiding.is_some() {
            let declaration = definition.and_then(|definition| self.declaration(definition));
            description.details =
                Vec::from_iter(declaration.map(|code| Detail { caption: "Declared as".into(), code }));
        }
        description
    }

    /// The source of the declaration of a type or a constructor.
    fn declaration(self, Definition { phrase, range }: Definition) -> Option<String> {
        let declared = self.analysis.body(phrase).declared.into_iter().find(|it| it.name_range == range)?;
        Some(with_lf(self.source(phrase, declared.range)))
    }
}
