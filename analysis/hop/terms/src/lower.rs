//! Turns the tree of an item into an [`Item`].

mod scope;
mod terms;
mod types;
mod unused;

use std::sync::Arc;

use hop_base::{Name, TextRange, TextSize};
use hop_syntax::{
    MISSING_END, ParsedItem, SyntaxKind, label_text, quote_label, string_value,
    view::{Element, Parts},
};
use rustc_hash::FxHashMap;

pub use self::unused::local_removal;
use crate::{Item, ItemKind, Problem};

/// Lowers items one after another, and keeps its buffers between them.
#[derive(Default)]
pub struct Lowering {
    terms: terms::TermLowering,
}

impl Lowering {
    pub fn item(&mut self, parsed: &ParsedItem) -> Item {
        let content = Element::root(&parsed.green, TextSize::new(0)).content();
        let mut problems = Vec::new();
        let kind = content.and_then(|content| self.kind(content, &mut problems)).unwrap_or(ItemKind::Nothing);
        let is_broken = parsed.is_broken();
        if is_broken {
            problems.clear();
        }
        if let Some(error) = &parsed.error {
            let problem = Problem::error(error.code, error.range, error.message.clone());
            problems.push(match error.message == MISSING_END {
                true => problem.with_fix("Add `;;`", TextRange::empty(error.range.end()), ";;"),
                false => problem,
            });
        }
        let range = content.map(Element::range).unwrap_or_default();
        let name_range =
            content.and_then(|content| content.child(SyntaxKind::Binder)).map_or(range, Element::range);
        Item { kind, range, name_range, is_broken, problems: problems.into() }
    }

    fn kind(&mut self, content: Element, problems: &mut Vec<Problem>) -> Option<ItemKind> {
        let name = content.child(SyntaxKind::Binder).map(name_of);
        Some(match content.kind() {
            SyntaxKind::Import => {
                let token = content.child(SyntaxKind::String)?;
                let closing = u32::from(token.text().len() > 1 && token.text().ends_with('"'));
                let (start, end) = (token.range().start(), token.range().end());
                let path_range = TextRange::new(start + TextSize::new(1), end - TextSize::new(closing));
                ItemKind::Import { path: string_value(token.text()).0.into(), path_range, name }
            }
            SyntaxKind::Signature => {
                let (written, map) = types::lower(content, problems);
                ItemKind::Signature { name: name?, written: Arc::new(written), map }
            }
            SyntaxKind::Alias => {
                let (alias, map) = types::lower_alias(content, problems);
                ItemKind::Alias { name: name?, alias: Arc::new(alias), map }
            }
            _ => {
                let (body, map) = self.terms.body(content, problems);
                ItemKind::Value { name, body: Arc::new(body), map }
            }
        })
    }
}

/// The name or label that a token writes.
pub fn name_of(token: Element) -> Name {
    Name::new(&label_text(token.text()))
}

/// Each label that an earlier one already wrote, with its range and that of the first.
pub(crate) fn repeated_labels(
    labels: impl ExactSizeIterator<Item = (Name, TextRange)> + Clone,
) -> Vec<(Name, TextRange, TextRange)> {
    const FEW: usize = 12;
    if labels.len() <= FEW {
        let first = |index, name| labels.clone().take(index).find(|(earlier, _)| *earlier == name);
        let repeat = |(index, (name, range))| Some((name, range, first(index, name)?.1));
        return labels.clone().enumerate().filter_map(repeat).collect();
    }
    let mut firsts = FxHashMap::default();
    let with_first = labels.map(|(name, range)| (name, range, *firsts.entry(name).or_insert(range)));
    with_first.filter(|(_, range, first)| range != first).collect()
}

fn duplicate_label((name, range, first): (Name, TextRange, TextRange)) -> Problem {
    let message = format!("the label `{}` is written twice", quote_label(name.as_str()));
    Problem::error("duplicate-label", range, message).with_related(first, "it is first written here")
}

fn duplicate_name(name: Name, range: TextRange, first: TextRange) -> Problem {
    Problem::error("duplicate-name", range, format!("`{name}` is defined twice"))
        .with_related(first, "it is first defined here")
}
