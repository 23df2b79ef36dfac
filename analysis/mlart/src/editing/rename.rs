//! Rename. Instead of foreseeing every capture and collision, it makes the edit on a copy and compares the two.

use hop_base::{Edit, Name, Span, TextRange, TextSize};
use hop_syntax_mlart::{Kind, is_constructor_name, is_name, normalized, tokens};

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
            let agrees = if mention.target == Target::Label {
                let linked = after
                    .label_at(edits[0].0.start())
                    .map(|(phrase, it)| after.linked_labels(phrase, it).len());
                linked == Some(edits.len())
            } else {
                let concerned = |at: &usize| {
                    *at == phrase || self.reads(*at, old) || self.reads(*at, new) || after.reads(*at, new)
                };
                let first = occurrences.first().map(|(phrase, _)| *phrase);
                (0..self.analysis.phrases.len())
                    .filter(concerned)
                    .chain(first)
                    .all(|at| self.bindings(at) == after.bindings(at))
            };
            match mention.target {
                _ if agrees && after.errors() <= self.errors() => Ok(()),
                Target::Label => {
                    Err(format!("`{name}` would collide with another field of the same records"))
                }
                _ => Err(format!("`{name}` would capture or collide with another `{name}`")),
            }
        })?;
        Ok(edits
            .into_iter()
            .map(|(range, text)| Edit { span: Span { file: self.file, range }, text })
            .collect())
    }

    fn label_at(self, offset: TextSize) -> Option<(usize, Mention)> {
        let (phrase, body, mention) = self.mention(offset)?;
        Some((
            phrase,
            *body.mentions.iter().find(|it| it.range == mention.range && it.target == Target::Label)?,
        ))
    }

    pub(super) fn errors(self) -> usize {
        self.analysis
            .phrases
            .iter()
            .flat_map(|entry| &entry.checked.problems)
            .filter(|it| it.is_error())
            .count()
    }

    /// What each mention of a phrase refers to, in terms that a rename leaves alone: which mention of the phrase,
    /// or which export of an earlier one.
    fn bindings(self, phrase: usize) -> Vec<Option<(usize, usize)>> {
        if phrase >= self.analysis.phrases.len() {
            return Vec::new();
        }
        let body = self.analysis.body(phrase);
        let own: rustc_hash::FxHashMap<TextRange, usize> =
            body.mentions.iter().zip(0..).map(|(it, at)| (it.range, at)).collect();
        let binding = |mention: &Mention| {
            let definition = self.definition_of(phrase, &body, *mention)?;
            let mut exports = self.analysis.phrases[definition.phrase].checked.exports.iter();
            let position = match definition.phrase == phrase {
                true => *own.get(&definition.range)?,
                false => exports.position(|export| export.name_range == definition.range)?,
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
        _ if hop_syntax_mlart::KEYWORDS.contains(&name) => Err(format!("`{name}` is a keyword")),
        _ if !is_name(name) => Err(format!("`{name}` is not a name")),
        Target::Constructor(_) if !is_constructor_name(name) => {
            Err("a constructor starts with a capital".into())
        }
        _ => Ok(()),
    }
}
