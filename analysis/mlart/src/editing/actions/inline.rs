//! Puts a value in the place of each use of its name. Only a value can be copied without copying an effect.

use hop_base::{TextRange, TextSize};
use hop_syntax_core::with_lf;
use hop_syntax_mlart::Terms;

use super::{Rewrite, Selection};
use crate::{
    body::{Binding, Body, Group, Mention, Target, Top},
    editing::mention_at,
    scope::Key,
};

impl Selection<'_> {
    pub(super) fn inlining(&self) -> Option<Rewrite> {
        let (group, binding) = self.binding()?;
        if group.is_recursive || group.bindings.len() > 1 || !self.body[binding.value.expr].is_inert() {
            return None;
        }
        let defined = mention_at(&self.body, self.body.pattern_range(binding.pattern).start())?;
        let mut uses = self.document.occurrences(self.phrase, &self.body, defined);
        uses.retain(|(_, mention)| !mention.is_definition);
        let free = self.free_mentions(binding);
        if uses.is_empty() || !uses.chunk_by(|a, b| a.0 == b.0).all(|uses| self.see_alike(&free, uses)) {
            return None;
        }
        let (value, mut edits) = (self.value_text(binding)?, vec![self.edit(self.extent(group)?, "")]);
        edits.extend(uses.iter().map(|&(phrase, used)| {
            let text = if used.is_pun { format!("{} = {value}", used.name) } else { value.clone() };
            (self.document.absolute(phrase, used.range), text)
        }));
        Some(Rewrite { title: format!("Inline `{}`", defined.name), edits })
    }

    /// The value as text that can stand anywhere.
    fn value_text(&self, binding: &Binding) -> Option<String> {
        let value = self.source(self.syntax_of(binding)?.terms().nth(1)?.range());
        Some(with_lf(&match binding.parameters {
            Some(parameters) => format!("(fun {} -> {value})", self.source(parameters)),
            None if self.body[binding.value.expr].is_atom() && !value.starts_with('-') => value.into(),
            None => format!("({value})"),
        }))
    }

    /// The mentions in a binding of what is defined outside it.
    fn free_mentions(&self, binding: &Binding) -> Vec<Mention> {
        let is_free = |&mention: &Mention| {
            let definition = self.document.definition_of(self.phrase, &self.body, mention);
            let is_inside = definition
                .is_some_and(|it| it.phrase == self.phrase && binding.range.contains_range(it.range));
            mention.target != Target::Label && !is_inside
        };
        let inside = self.body.mentions.iter().filter(|mention| binding.range.contains_range(mention.range));
        inside.copied().filter(is_free).collect()
    }

    /// Whether the `free` mentions would mean the same at each of `uses`, which lie in one phrase.
    fn see_alike(&self, free: &[Mention], uses: &[(usize, Mention)]) -> bool {
        let (analysis, phrase) = (self.document.analysis, uses[0].0);
        let (body, is_home) = (analysis.body(phrase), phrase == self.phrase);
        let is_same = |key| {
            let is_declared = |body: &Body| body.declared.iter().any(|it| it.key == key);
            is_home
                || (!is_declared(&body)
                    && !is_declared(&self.body)
                    && analysis.scope(phrase).place(key) == analysis.scope(self.phrase).place(key))
        };
        let sees = |used: Mention, &Mention { name, target, .. }: &Mention| {
            let local = body.locals_at(used).find(|local| body[*local].name == name);
            match target {
                Target::Local(original) => is_home && local == Some(original),
                Target::Value(_) => local.is_none() && is_same(Key::Value(name)),
                Target::Constructor(_) => is_same(Key::Constructor(name)),
                _ => is_same(Key::Type(name)),
            }
        };
        uses.iter().all(|(_, used)| free.iter().all(|mention| sees(*used, mention)))
    }

    /// What goes when a group is removed: up to what follows its `in`, or through its `;;` and line end.
    fn extent(&self, group: &Group) -> Option<TextRange> {
        if !matches!(&self.body.top, Some(Top::Let(top)) if top.range == group.range) {
            return group.removal;
        }
        let root = self.root();
        let rest = &self.document.text[self.document.absolute(self.phrase, root.range()).end().into()..];
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or_default();
        Some(TextRange::new(
            root.children().next()?.range().start(),
            root.range().end() + TextSize::of(line_end),
        ))
    }
}
