//! Where a name is defined, and every place that means the same.

use hop_base::{
    Name, Span, TextRange, TextSize,
    language::{Entity, Occurrence},
};

use super::{
    Document,
    highlights::{functions, kind_of},
    mention_at,
};
use crate::{
    body::{Body, Mention, Source, Target},
    scope::Place,
};

/// The name at a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Definition {
    pub(super) phrase: usize,
    pub(super) range: TextRange,
}

impl Document<'_> {
    /// `None` for a label, and for what is built in or unknown.
    pub(super) fn definition_of(self, phrase: usize, body: &Body, mention: Mention) -> Option<Definition> {
        let range = match mention.target {
            Target::Local(local) => body[local].range,
            Target::TypeVariable(binder) => binder,
            Target::Constructor(Source::Declared(at)) | Target::Type(Source::Declared(at)) => {
                body.declared[at as usize].name_range
            }
            Target::Value(read)
            | Target::Constructor(Source::Read(read))
            | Target::Type(Source::Read(read)) => {
                let place = self.analysis.scope(phrase).place(body.read(read).key)?;
                return Some(self.definition_at(place));
            }
            Target::Label | Target::UnknownValue | Target::UnknownType => return None,
        };
        Some(Definition { phrase, range })
    }

    pub(super) fn definition_at(self, place: Place) -> Definition {
        Definition { phrase: place.phrase as usize, range: self.analysis.export(place).name_range }
    }

    pub(super) fn mention(self, offset: TextSize) -> Option<(usize, Body, Mention)> {
        let (phrase, range) = self.locate(TextRange::empty(offset))?;
        let body = self.analysis.body(phrase);
        let mention = mention_at(&body, range.start())?;
        Some((phrase, body, mention))
    }

    pub(super) fn origins(self, offset: TextSize) -> Option<Vec<Span>> {
        let (phrase, body, mention) = self.mention(offset)?;
        if mention.target == Target::Label {
            return Some(self.suppliers(phrase, mention));
        }
        let definition = self.definition_of(phrase, &body, mention)?;
        Some(vec![self.analysis.span(definition.phrase, definition.range)])
    }

    /// The places that give a record the field that `label` means.
    pub(super) fn suppliers(self, phrase: usize, label: Mention) -> Vec<Span> {
        let suppliers = self.linked_labels(phrase, label).into_iter().filter(|(_, it)| it.is_definition);
        suppliers.map(|(phrase, it)| self.analysis.span(phrase, it.range)).collect()
    }

    pub(super) fn entity(self, offset: TextSize) -> Option<Entity> {
        let (phrase, body, mention) = self.mention(offset)?;
        let occurrence = |(phrase, it): (usize, Mention)| Occurrence {
            span: self.analysis.span(phrase, it.range),
            is_definition: it.is_definition,
        };
        Some(Entity {
            name: mention.name.to_string(),
            kind: kind_of(&body, mention, &functions(&body))?,
            range: self.absolute(phrase, mention.range),
            occurrences: self.occurrences(phrase, &body, mention).into_iter().map(occurrence).collect(),
        })
    }

    /// In order, each with its phrase.
    pub(super) fn occurrences(self, phrase: usize, body: &Body, mention: Mention) -> Vec<(usize, Mention)> {
        if mention.target == Target::Label {
            return self.linked_labels(phrase, mention);
        }
        let (definition, mut found) = (self.definition_of(phrase, body, mention), Vec::new());
        let home = definition.map(|definition| definition.phrase);
        let is_exported = definition.is_none_or(|definition| self.export_position(definition).is_some());
        let may_mention = |at: &usize| Some(*at) == home || (is_exported && self.reads(*at, mention.name));
        for other in (0..self.analysis.phrases.len()).filter(may_mention) {
            (self.poll)();
            let body = self.analysis.body(other);
            let is_same = |it: &&Mention| {
                let same_kind = std::mem::discriminant(&it.target) == std::mem::discriminant(&mention.target);
                it.name == mention.name
                    && self.definition_of(other, &body, **it) == definition
                    && (home.is_some() || same_kind)
            };
            found.extend(body.mentions.iter().filter(is_same).map(|it| (other, *it)));
        }
        found.sort_by_key(|(phrase, it)| (*phrase, it.range.start()));
        found
    }

    /// Which export of its phrase a definition is, if later phrases can see it.
    pub(super) fn export_position(self, Definition { phrase, range }: Definition) -> Option<usize> {
        self.analysis.phrases[phrase].checked.exports.iter().position(|export| export.name_range == range)
    }

    /// Whether a phrase looks `name` up among the phrases before it.
    pub(super) fn reads(self, phrase: usize, name: Name) -> bool {
        self.analysis.phrases[phrase].checked.reads.iter().any(|read| read.key.name() == Some(name))
    }
}
