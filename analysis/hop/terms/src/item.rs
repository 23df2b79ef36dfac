//! One item of a file, lowered. Its ranges count from the start of its text, the comments above it included.

use std::sync::Arc;

use hop_base::{Diagnostic, Edit, File, Fix, Name, Related, Severity, Span, TextRange, TextSize, nearest};
use hop_syntax_core::SyntaxError;

use crate::{Alias, Body, BodyMap, TypeMap, WrittenType};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub kind: ItemKind,
    /// From its first token to its last before `;;`.
    pub range: TextRange,
    /// Of the name that it gives. If it gives none, this is `range`.
    pub name_range: TextRange,
    /// It has a syntax error, so it may not be what was meant, and nothing else should be reported in it.
    pub is_broken: bool,
    /// What is wrong with it, whatever the rest of the file holds.
    pub problems: Box<[Problem]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// A definition, or without a name a bare term.
    Value {
        name: Option<Name>,
        body: Arc<Body>,
        map: BodyMap,
    },
    Signature {
        name: Name,
        written: Arc<WrittenType>,
        map: TypeMap,
    },
    Alias {
        name: Name,
        alias: Arc<Alias>,
        map: TypeMap,
    },
    /// `path_range` lies within the quotes.
    Import {
        path: Box<str>,
        path_range: TextRange,
        name: Option<Name>,
    },
    /// Comments at the end of the file, or text that starts like no item.
    Nothing,
}

impl Item {
    pub fn name(&self) -> Option<Name> {
        match self.kind {
            ItemKind::Value { name, .. } | ItemKind::Import { name, .. } => name,
            ItemKind::Signature { name, .. } | ItemKind::Alias { name, .. } => Some(name),
            ItemKind::Nothing => None,
        }
    }

    pub fn term(&self) -> Option<(&Body, &BodyMap)> {
        if let ItemKind::Value { body, map, .. } = &self.kind { Some((body, map)) } else { None }
    }

    /// The labels that its term or its type writes, each with its range.
    pub fn labels(&self) -> impl Iterator<Item = (Name, TextRange)> {
        let in_term = self.term().map(|(body, map)| (&body.labels, &map.labels));
        let in_type = self.written_type().map(|(written, map)| (&written.labels, &map.labels));
        let tables = in_term.or(in_type).into_iter();
        tables.flat_map(|(labels, ranges)| labels.iter().map(|(id, label)| (*label, ranges[id])))
    }

    /// The type of a signature or an alias.
    pub fn written_type(&self) -> Option<(&WrittenType, &TypeMap)> {
        match &self.kind {
            ItemKind::Signature { written, map, .. } => Some((written, map)),
            ItemKind::Alias { alias, map, .. } => Some((&alias.body, map)),
            _ => None,
        }
    }
}

/// A diagnostic that does not know yet where its item lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub severity: Severity,
    pub code: &'static str,
    pub range: TextRange,
    pub message: String,
    pub related: Option<(TextRange, &'static str)>,
    /// Each is a title, a range, and what replaces it.
    pub fixes: Vec<(String, TextRange, String)>,
}

impl From<SyntaxError> for Problem {
    fn from(error: SyntaxError) -> Self {
        Self::error(error.code, error.range, error.message)
    }
}

impl Problem {
    pub fn error(code: &'static str, range: TextRange, message: String) -> Self {
        Self { severity: Severity::Error, code, range, message, related: None, fixes: Vec::new() }
    }

    pub(crate) fn warning(code: &'static str, range: TextRange, message: String) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, range, message) }
    }

    pub(crate) fn with_related(self, range: TextRange, message: &'static str) -> Self {
        Self { related: Some((range, message)), ..self }
    }

    pub fn with_fix(mut self, title: impl Into<String>, range: TextRange, text: impl Into<String>) -> Self {
        self.fixes.push((title.into(), range, text.into()));
        self
    }

    /// Offers `name` in place of the misspelt one that the problem is at.
    pub fn suggesting(mut self, name: &str) -> Self {
        self.message += &format!("\nDid you mean `{name}`?");
        let range = self.range;
        self.with_fix(format!("Change to `{name}`"), range, name)
    }

    /// Offers the nearest of `candidates`, if any is near to `misspelt`.
    pub fn suggesting_one_of(self, candidates: impl Iterator<Item = Name>, misspelt: Name) -> Self {
        match nearest(misspelt.as_str(), candidates.map(Name::as_str)) {
            Some(near) => self.suggesting(near),
            None => self,
        }
    }

    /// The diagnostic, for an item whose text starts at `start`.
    pub fn locate(&self, file: File, start: TextSize) -> Diagnostic {
        let span = |range: TextRange| Span { file, range: range + start };
        let related = |(range, message): (_, &str)| Related { span: span(range), message: message.into() };
        let fix = |(title, range, text): &(String, _, String)| Fix {
            title: title.clone(),
            edits: vec![Edit { span: span(*range), text: text.clone() }],
        };
        Diagnostic {
            related: self.related.map(related).into_iter().collect(),
            fixes: self.fixes.iter().map(fix).collect(),
            ..Diagnostic::new(self.severity, self.code, span(self.range), &self.message)
        }
    }
}
