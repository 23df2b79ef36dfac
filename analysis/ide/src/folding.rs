//! Folding: the runs of lines that can be hidden.

use std::cmp::Reverse;

use hop_base::{File, TextSize, language::FoldKind};

use crate::{Analysis, line_index};

pub struct FoldedLines {
    pub first: u32,
    pub last: u32,
    pub kind: FoldKind,
}

/// In order. Of the folds that start on one line only the longest is kept, since a line has one handle.
pub fn folds(analysis: Analysis<'_>, file: File) -> Vec<FoldedLines> {
    let lines = line_index(analysis.db, file);
    let mut folds: Vec<_> = (analysis.language.folds(analysis.db, file).into_iter())
        .map(|fold| {
            let end = fold.range.start() + TextSize::of(lines.text()[fold.range].trim_end());
            FoldedLines {
                first: lines.line_of(fold.range.start()),
                last: lines.line_of(end),
                kind: fold.kind,
            }
        })
        .filter(|fold| fold.first < fold.last)
        .collect();
    folds.sort_by_key(|fold| (fold.first, Reverse(fold.last)));
    folds.dedup_by_key(|fold| fold.first);
    folds
}
