//! Turns the tree of an item into an [`Item`].

mod removals;
mod scope;
mod terms;
mod types;
mod unused;

use std::sync::Arc;

use hop_base::{Name, TextRange, TextSize};
use hop_syntax::{
    MISSING_END, ParsedItem, SyntaxKind, label_text, string_value,
    view::{Element, Parts},
};

pub use self::removals::local_removal;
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
            let problem = Problem::from(error.clone());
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
                let unopened = &token.text()[1..];
                let inside = unopened.strip_suffix('"').unwrap_or(unopened);
                let path_range =
                    TextRange::at(token.range().start() + TextSize::of('"'), TextSize::of(inside));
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
