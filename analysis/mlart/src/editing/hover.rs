//! Hover: the short type first, the exact one under it, and the comment above the definition.

use hop_base::{
    TextRange, TextSize,
    language::{Description, Detail},
};
use hop_syntax_mlart::{Kind, tokens};

use super::{Document, mention_at, names::Definition};
use crate::{
    body::{Binder, Body, Expr, Mention, Target},
    builtins::primitive,
    display::{self, wrapped},
    infer::{Inference, Role, Skolem},
    scope::{Meaning, Trust},
    types::{Head, Scheme, Ty},
};

/// Describes `scheme` after `prefix`.
fn typed(prefix: &str, scheme: &Scheme, skolems: &[Skolem]) -> Description {
    let (short, exact) =
        (display::short(scheme, skolems), display::exact_with(scheme, skolems, display::IN_THE_EDITOR));
    let detail = Detail { caption: "Exact type".into(), code: wrapped("", &exact) };
    let mut description = Description { headline: wrapped(prefix, &short), ..Description::default() };
    description.details.extend(Some(detail).filter(|_| exact != short));
    if scheme.heads().any(|head| matches!(head, Head::Weak(_))) && short.contains("'_") {
        description.notes.push(
            "A variable such as `'_a` is one type that is not known yet. It is not polymorphic.".into(),
        );
    }
    for head in scheme.heads() {
        let Head::Skolem { id, .. } = head else { continue };
        let note = match skolems.get(id as usize) {
            Some(Skolem { name, role: Role::Hidden(owner), .. }) => {
                format!("`{owner}.{name}` is the type that `{owner}` hides.")
            }
            Some(Skolem { name, role: Role::Existential { .. }, .. }) => {
                format!("`{name}` is known only at run time.")
            }
            _ => continue,
        };
        if !description.notes.contains(&note) {
            description.notes.push(note);
        }
    }
    description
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
                let root = self.analysis.phrases[phrase].syntax.root();
                let is_on_code = !range.is_empty() || root.path_to(range).last()?.is_token();
                let (around, ty) =
                    smallest_around(&body, &inference, self.trimmed(phrase, range)).filter(|_| is_on_code)?;
                (around, inferred("", &mut inference, ty))
            }
        };
        Some(Description { range: self.absolute(phrase, range), ..description })
    }

    /// A selection without the white space and the `;;` at its ends.
    pub(super) fn trimmed(self, phrase: usize, range: TextRange) -> TextRange {
        let source = self.text.get(std::ops::Range::from(self.absolute(phrase, range))).unwrap_or_default();
        let from_start = source.trim_start();
        let inside = from_start.trim_end().trim_end_matches(";;").trim_end();
        TextRange::at(range.start() + TextSize::of(source) - TextSize::of(from_start), TextSize::of(inside))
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
                let mut description = inferred(&prefix, inference, inference.local_types[local.0 as usize]);
                if body[local].binder == Binder::Top && self.analysis.phrases[phrase].checked.has_error() {
                    description
                        .notes
                        .push("Its phrase has an error, so this is only as far as inference got.".into());
                }
                description
            }
            Target::Value(read) => match &**body.reads.list[read as usize].meaning.as_ref()? {
                Meaning::Value { trust: Trust::Broken, .. } => {
                    let notes = vec!["Its definition has an error, so it fits every use.".into()];
                    Description { headline: format!("{prefix}?"), notes, ..Description::default() }
                }
                meaning => typed(&prefix, &self.analysis.settle(meaning.scheme()?).0, &[]),
            },
            Target::Constructor(source) => {
                let constructor = body.constructor(source)?;
                let mut description = typed(&prefix, &constructor.scheme, &[]);
                if constructor.hiding.is_some() {
                    description.details.clear();
                    let declared = |code| Detail { caption: "Declared as".into(), code };
                    description.details.extend(definition.and_then(|it| self.declaration(it)).map(declared));
                }
                description
            }
            Target::Type(_) => {
                let declaration = definition.and_then(|definition| self.declaration(definition));
                Description {
                    headline: format!("type {}", declaration.unwrap_or(name.to_string())),
                    ..Description::default()
                }
            }
            Target::Label => {
                let used = inference.label_uses.iter().find(|used| used.label.range == mention.range)?;
                let mut description = inferred(&prefix, inference, used.field);
                // Following a label takes as long as a check, so first see whether any has a comment.
                let is_documented = self
                    .text
                    .match_indices(name.as_str())
                    .any(|(at, _)| self.text[..at].trim_end().ends_with("*)"));
                let suppliers = is_documented
                    .then(|| self.origins(self.absolute(phrase, mention.range).start()))
                    .flatten()
                    .unwrap_or_default();
                description.doc =
                    suppliers.iter().find_map(|supplier| self.comment_before(supplier.range.start()));
                return Some(description);
            }
            Target::TypeVariable(_) | Target::UnknownValue | Target::UnknownType => return None,
        };
        description.doc = match definition {
            Some(definition) => self.doc(definition),
            None => primitive(name)
                .filter(|_| matches!(mention.target, Target::Value(_)))
                .map(|(_, doc)| doc.into()),
        };
        if matches!(mention.target, Target::Local(_) | Target::Value(_))
            && !mention.is_definition
            && let Some((_, ty)) =
                smallest_around(body, inference, mention.range).filter(|(_, ty)| *ty != inference.unknown)
        {
            let here = inferred(&prefix, inference, ty).headline;
            description.details.splice(
                0..0,
                (here != description.headline).then(|| Detail { caption: "Here".into(), code: here }),
            );
        }
        Some(description)
    }

    /// The source of the declaration of a type or a constructor.
    fn declaration(self, Definition { phrase, range }: Definition) -> Option<String> {
        let declared = self.analysis.body(phrase).declared.into_iter().find(|it| it.name_range == range)?;
        Some(self.source(phrase, declared.range).replace('\r', ""))
    }

    pub(super) fn doc(self, definition: Definition) -> Option<String> {
        self.comment_before(self.absolute(definition.phrase, definition.range).start())
    }

    /// The comment that starts a line just above, or just before, what binds the name at `name`.
    fn comment_before(self, name: TextSize) -> Option<String> {
        let start = self.analysis.start(self.analysis.phrase_at(name)?);
        let before: Vec<_> = tokens(self.text, start).take_while(|token| token.range.end() <= name).collect();
        // The parameters of a type stand between its keyword and its name.
        let line = before
            .iter()
            .rposition(|token| self.text[token.range].contains(['\n', '\r']))
            .map_or(0, |at| at + 1);
        let keyword = before[line..].iter().rposition(|token| token.kind == Kind::Type).map(|at| line + at);
        let is_first_name =
            keyword.is_some_and(|at| before[at..].iter().all(|token| token.kind != Kind::Equal));
        let is_lead = |token: &&hop_syntax_core::Token<Kind>| match token.kind {
            Kind::Whitespace => {
                ['\n', '\r'].iter().all(|end| self.text[token.range].matches(*end).count() < 2)
            }
            kind => matches!(kind, Kind::Let | Kind::Rec | Kind::And | Kind::Exception | Kind::Bar),
        };
        let lead = &before[..keyword.filter(|_| is_first_name).unwrap_or(before.len())];
        let comment =
            lead.iter().rev().find(|token| !is_lead(token)).filter(|token| token.kind == Kind::Comment)?;
        let to_the_left = self.text[..comment.range.start().into()].trim_end_matches([' ', '\t', '{']);
        let inside = self.text[comment.range].strip_prefix("(*")?.strip_suffix("*)")?.trim_start_matches('*');
        let lines: Vec<_> = inside.trim().lines().flat_map(|line| line.split('\r')).map(str::trim).collect();
        (to_the_left.is_empty() || to_the_left.ends_with(['\n', '\r'])).then(|| lines.join("\n"))
    }
}
