//! Rename. Instead of foreseeing every capture and collision, it makes the edit on a copy and compares the two.

use hop_base::{Edit, Name, TextRange, TextSize};
use hop_syntax_core::normalized;
use hop_syntax_mlart::{KEYWORDS, Kind, is_constructor_name, is_name, tokens};
use rustc_hash::FxHashMap;

use super::Document;
use crate::body::{Mention, Target};

impl Document<'_> {
    pub(super) fn rename(self, offset: TextSize, name: &str) -> Result<Vec<Edit>, String> {
        let (phrase, body, mention) = self.mention(offset).ok_or("there is nothing to rename here")?;
        let old = mention.name;
        if mention.target != Target::Label && self.definition_of(phrase, &body, mention).is_none() {
            return Err(format!("`{old}` is not defined in this file"));
        }
        check_spelling(mention.target, name)?;
        let new = Name::new(&normalized(name));
        if new == old {
            return Ok(Vec::new());
        }
        let occurrences = self.occurrences(phrase, &body, mention);
        let edit = |&(phrase, it): &(usize, Mention)| {
            let text = match it.target {
                Target::Label if it.is_pun => format!("{name} = {old}"),
                _ if it.is_pun => format!("{old} = {name}"),
                _ => name.to_owned(),
            };
            (self.absolute(phrase, it.range), text)
        };
        let edits: Vec<_> = occurrences.iter().map(edit).collect();
        self.try_out(&edits, |after| {
            let (agrees, refusal) = if mention.target == Target::Label {
                let agrees =
                    edits.first().and_then(|(first, _)| after.links_at(first.start())) == Some(edits.len());
                (agrees, format!("`{name}` would collide with another field of the same records"))
            } else {
                let home = occurrences.first().map_or(phrase, |(home, _)| *home);
                let is_concerned = |&at: &usize| {
                    at == home || self.reads(at, old) || self.reads(at, new) || after.reads(at, new)
                };
                let mut concerned = (0..self.analysis.phrases.len()).filter(is_concerned);
                let agrees = concerned.all(|at| self.bindings(at) == after.bindings(at));
                (agrees, format!("`{name}` would capture or collide with another `{name}`"))
            };
            if agrees && after.checks_as_well_as(self) { Ok(()) } else { Err(refusal) }
        })?;
        Ok(self.edits(edits))
    }

    /// How many mentions the field at `offset` has.
    fn links_at(self, offset: TextSize) -> Option<usize> {
        let (phrase, body, mention) = self.mention(offset)?;
        let label =
            body.mentions.iter().find(|it| it.range == mention.range && it.target == Target::Label)?;
        Some(self.linked_labels(phrase, *label).len())
    }

    /// What each mention of a phrase refers to, in terms that a rename leaves alone: which mention of the phrase,
    /// or which export of an earlier one.
    fn bindings(self, phrase: usize) -> Vec<Option<(usize, usize)>> {
        if phrase >= self.analysis.phrases.len() {
            return Vec::new();
        }
        let body = self.analysis.body(phrase);
        let own: FxHashMap<TextRange, usize> =
            body.mentions.iter().zip(0..).map(|(it, at)| (it.range, at)).collect();
        let binding = |mention: &Mention| {
            let definition = self.definition_of(phrase, &body, *mention)?;
            let position = if definition.phrase == phrase {
                *own.get(&definition.range)?
            } else {
                self.export_position(definition)?
            };
            Some((definition.phrase, position))
        };
        body.mentions.iter().map(binding).collect()
    }
}

fn check_spelling(target: Target, name: &str) -> Result<(), String> {
    let is_type_variable = || tokens(name, TextSize::new(0)).map(|token| token.kind).eq([Kind::TypeVariable]);
    match target {
        Target::TypeVariable(_) if is_type_variable() => Ok(()),
        Target::TypeVariable(_) => Err(format!("`{name}` is not a type variable, such as `'a`")),
        _ if KEYWORDS.contains(&name) => Err(format!("`{name}` is a keyword")),
        _ if !is_name(name) => Err(format!("`{name}` is not a name")),
        Target::Constructor(_) if !is_constructor_name(name) => {
            Err("a constructor starts with a capital".into())
        }
        _ => Ok(()),
    }
}
