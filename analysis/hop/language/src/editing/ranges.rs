//! The ranges that an editor folds and selects. Only the items concerned are parsed again.

use hop_base::{
    Db, File, Position, TextRange, TextSize,
    language::{Fold, FoldKind},
};
use hop_queries::{is_json, items};
use hop_syntax::{SyntaxKind as K, parse};
use hop_terms::{Expr, ItemKind};

use super::site::Site;

pub(super) fn folds(db: &dyn Db, file: File) -> Vec<Fold> {
    let (mut folds, mut imports) = (Vec::new(), Vec::<TextRange>::new());
    let mut follows_import = false;
    for source in items(db, file).iter() {
        let is_import = matches!(source.item.kind, ItemKind::Import { .. });
        let range = source.item_span().range;
        match imports.last_mut() {
            Some(run) if is_import && follows_import => *run = run.cover(range),
            _ => imports.extend(is_import.then_some(range)),
        }
        follows_import = is_import;
        if let Some((body, map)) = source.item.term().filter(|_| is_json(db, file)) {
            let brackets =
                body.exprs.iter().filter(|(_, expr)| matches!(expr, Expr::Record(_) | Expr::List(_)));
            folds.extend(brackets.map(|(id, _)| Fold { range: map.exprs[id], kind: FoldKind::Code }));
        } else if source.text(db).trim().contains(['\n', '\r']) {
            let own = hop_syntax_core::folds(&parse(source.text(db)).root(), is_foldable);
            folds.extend(own.into_iter().map(|fold| Fold { range: source.span(fold.range).range, ..fold }));
        }
    }
    folds.extend(imports.into_iter().map(|range| Fold { range, kind: FoldKind::Imports }));
    folds
}

fn is_foldable(kind: K) -> bool {
    let is_item = matches!(kind, K::Definition | K::Signature | K::Alias | K::BareTerm | K::Field);
    let is_bracket =
        matches!(kind, K::Record | K::Extension | K::List | K::Variant | K::Quote | K::Parenthesized);
    is_item || is_bracket || matches!(kind, K::LetClause | K::RecordType | K::ExtensionType)
}

pub(super) fn enclosing(db: &dyn Db, at: Position) -> Vec<TextRange> {
    let Some((site, offset)) = Site::at(db, at) else { return Vec::new() };
    let mut ranges = match site.term().filter(|_| site.is_json()) {
        Some(term) => {
            let parts = term.map.labels.values().chain(term.map.exprs.values());
            parts.copied().filter(|range| range.contains(offset)).collect()
        }
        None => hop_syntax_core::enclosing_ranges(&parse(site.text()).root::<K>(), offset),
    };
    ranges.iter_mut().for_each(|range| *range = site.in_file(*range));
    ranges.push(TextRange::up_to(TextSize::of(at.file.text(db))));
    ranges.dedup();
    ranges
}
