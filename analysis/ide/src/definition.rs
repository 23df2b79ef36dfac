//! Go to definition: where a name is bound, a label is supplied, or an import leads.

use hop_base::{File, Position, Span, TextRange};

use crate::{Analysis, imports};

pub fn definitions(analysis: Analysis<'_>, at: Position, workspace: &[File]) -> Vec<Span> {
    let links = imports::links(analysis, at.file);
    if let Some(link) = links.iter().find(|link| link.range.contains_inclusive(at.offset)) {
        return vec![Span { file: link.target, range: TextRange::default() }];
    }
    let mut origins = analysis.language.origins(analysis.db, at, workspace);
    analysis.sort_by_place(&mut origins, |span| *span);
    origins.dedup();
    origins
}
