//! The call hierarchy: which top-level definitions mention which.

use hop_base::{
    File, Position, Span, TextRange, TextSize,
    language::{NameKind, Symbol},
};
use rustc_hash::FxHashMap;

use crate::{Analysis, symbols::outline};

/// A definition, or a file, which stands for its code outside any definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub name: String,
    pub kind: NameKind,
    pub file: File,
    pub range: TextRange,
    pub name_range: TextRange,
}

/// The other end of some calls, and their sites in the caller's file.
pub type Calls = (Item, Vec<TextRange>);

/// The definition that is named or mentioned at the cursor.
pub fn prepare(analysis: Analysis<'_>, at: Position) -> Option<Item> {
    let mut items = Items::new(analysis);
    let calls = analysis.language.calls(analysis.db, at.file);
    match calls.iter().find(|call| call.site.contains_inclusive(at.offset)) {
        Some(call) => Some(items.around(call.callee.file, call.callee.range.start())),
        None => Some(items.around(at.file, at.offset))
            .filter(|item| item.kind != NameKind::File && item.name_range.contains_inclusive(at.offset)),
    }
}

/// `name` is the span of the callee's name.
pub fn incoming(analysis: Analysis<'_>, name: Span, workspace: &[File]) -> Vec<Calls> {
    let mut items = Items::new(analysis);
    let calls = workspace.iter().flat_map(|&file| {
        let calls = analysis.language.calls(analysis.db, file).into_iter();
        calls.filter(|call| call.callee == name).map(move |call| (file, call.site))
    });
    group(calls.map(|(file, site)| (items.around(file, site.start()), site)))
}

/// `name` is the span of the caller's name, which is empty for a file.
pub fn outgoing(analysis: Analysis<'_>, name: Span) -> Vec<Calls> {
    let mut items = Items::new(analysis);
    let mut calls = analysis.language.calls(analysis.db, name.file);
    calls.retain(|call| items.around(name.file, call.site.start()).name_range == name.range);
    group(calls.iter().map(|call| (items.around(call.callee.file, call.callee.range.start()), call.site)))
}

fn group(calls: impl Iterator<Item = (Item, TextRange)>) -> Vec<Calls> {
    let (mut groups, mut indices) = (Vec::<Calls>::new(), FxHashMap::default());
    for (item, site) in calls {
        let index = *indices.entry(item).or_insert_with_key(|item: &Item| {
            groups.push((item.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[index].1.push(site);
    }
    groups
}

/// Finds items by place, reading each file's outline once.
struct Items<'a> {
    analysis: Analysis<'a>,
    outlines: FxHashMap<File, Vec<Symbol>>,
}

impl<'a> Items<'a> {
    fn new(analysis: Analysis<'a>) -> Self {
        Self { analysis, outlines: FxHashMap::default() }
    }

    fn around(&mut self, file: File, offset: TextSize) -> Item {
        let symbols = self.outlines.entry(file).or_insert_with(|| outline(self.analysis, file));
        let before = &symbols[..symbols.partition_point(|symbol| symbol.range.start() <= offset)];
        if let Some(symbol) = before.last().filter(|symbol| symbol.range.contains_inclusive(offset)) {
            let Symbol { kind, range, name_range, .. } = *symbol;
            return Item { name: symbol.name.clone(), kind, file, range, name_range };
        }
        let db = self.analysis.db;
        let name = file.name(db).into_owned();
        let range = TextRange::up_to(TextSize::of(file.text(db)));
        Item { name, kind: NameKind::File, file, range, name_range: TextRange::default() }
    }
}
