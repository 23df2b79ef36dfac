//! Folding and selection ranges.

use hop_base::language::FoldKind;
use tower_lsp::lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};

use crate::lsp::subject::Subject;

pub(in crate::lsp) fn folds(subject: &Subject<'_>) -> Option<Vec<FoldingRange>> {
    let limit = subject.snapshot.abilities.at("textDocument/foldingRange/rangeLimit").as_u64();
    let folds =
        hop_ide::folding::folds(subject.analysis, subject.file).into_iter().map(|fold| FoldingRange {
            start_line: fold.first,
            end_line: fold.last,
            kind: match fold.kind {
                FoldKind::Code => None,
                FoldKind::Comment => Some(FoldingRangeKind::Comment),
                FoldKind::Imports => Some(FoldingRangeKind::Imports),
            },
            ..Default::default()
        });
    Some(folds.take(limit.map_or(usize::MAX, |limit| limit as usize)).collect())
}

pub(in crate::lsp) fn selections(
    subject: &Subject<'_>,
    positions: &[Position],
) -> Option<Vec<SelectionRange>> {
    let selection = |&position: &Position| {
        let ranges = hop_ide::selection::selection_ranges(subject.analysis, subject.at(position));
        ranges.into_iter().rev().fold(None, |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range: subject.range(range), parent: parent.map(Box::new) })
        })
    };
    positions.iter().map(selection).collect()
}
