//! Symbols: a file's outline, and the search for a name in the workspace.

use hop_base::{
    File, Span,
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
    pub rank: Rank,
}

/// What the query is of a name, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Whole,
    Prefix,
    Part,
    Letters,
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
    let (query, symbols) = (query.to_lowercase(), outline(analysis, file));
    let mut found = Vec::new();
    let mut pending: Vec<(&Symbol, Option<&Symbol>)> =
        symbols.iter().rev().map(|symbol| (symbol, None)).collect();
    while let Some((symbol, parent)) = pending.pop() {
        found.extend(rank(&symbol.name.to_lowercase(), &query).map(|rank| Found {
            name: symbol.name.clone(),
            kind: symbol.kind,
            span: Span { file, range: symbol.name_range },
            container: parent.map(|parent| parent.name.clone()),
            rank,
        }));
        pending.extend(symbol.children.iter().rev().map(|child| (child, Some(symbol))));
    }
    found
}

fn rank(name: &str, query: &str) -> Option<Rank> {
    let mut letters = name.chars();
    let is_match = query.chars().all(|wanted| letters.any(|letter| letter == wanted));
    is_match.then(|| match name.find(query) {
        Some(0) if name == query => Rank::Whole,
        Some(0) => Rank::Prefix,
        Some(_) => Rank::Part,
        None => Rank::Letters,
    })
}
