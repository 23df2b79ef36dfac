//! Symbols: a file's outline, and the search for a name in the workspace.

use hop_base::{
    File, Fit, Span,
    language::{NameKind, Symbol},
};

use crate::Analysis;

/// Clients refuse deep JSON, and an outline this deep helps nobody.
const MAX_DEPTH: usize = 32;

/// A symbol apart from its tree.
pub struct Found {
    pub name: String,
    pub kind: NameKind,
    pub span: Span,
    pub container: Option<String>,
    pub fit: Fit,
}

pub fn outline(analysis: Analysis<'_>, file: File) -> Vec<Symbol> {
    let mut symbols = analysis.language.symbols(analysis.db, file);
    tidy(&mut symbols, MAX_DEPTH);
    symbols
}

/// VS Code drops the whole outline for one blank name, or one name outside its symbol.
fn tidy(symbols: &mut Vec<Symbol>, depth: usize) {
    symbols.retain(|symbol| depth > 0 && !symbol.name.trim().is_empty());
    for symbol in symbols {
        symbol.range = symbol.range.cover(symbol.name_range);
        tidy(&mut symbol.children, depth - 1);
    }
}

/// The symbols whose names hold the letters of `query` in order, in any case, in source order.
pub fn search(analysis: Analysis<'_>, file: File, query: &str) -> Vec<Found> {
    let symbols = outline(analysis, file);
    let mut found = Vec::new();
    let mut pending: Vec<(&Symbol, Option<&Symbol>)> =
        symbols.iter().rev().map(|symbol| (symbol, None)).collect();
    while let Some((symbol, parent)) = pending.pop() {
        found.extend(Fit::of(&symbol.name, query).map(|fit| Found {
            name: symbol.name.clone(),
            kind: symbol.kind,
            span: Span { file, range: symbol.name_range },
            container: parent.map(|parent| parent.name.clone()),
            fit,
        }));
        pending.extend(symbol.children.iter().rev().map(|child| (child, Some(symbol))));
    }
    found
}
