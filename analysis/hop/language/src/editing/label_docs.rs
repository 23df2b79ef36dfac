//! The comment that documents a label, in HOP or in JSON.

use std::iter::successors;

use hop_base::{Db, Name, TextRange};
use hop_queries::{
    Source, is_json, items,
    typing::{Owner, links},
};

use super::{
    flow::{label_place, place_site, reachable},
    mentions::Mention,
    site::Site,
    things::{Role, Thing},
};

/// The comment above a label, or else above a place that supplies it.
pub(super) fn label_doc<'db>(site: Site<'db>, mention: Mention<'db>) -> Option<String> {
    let db = site.db;
    let own = doc_of_label(db, site.source, mention.range);
    if own.is_some() || matches!(mention.thing, Thing::Label(_, Role::Field) | Thing::TypeLabel(..)) {
        return own;
    }
    // Following the flow costs an inference, so first see whether any such label has a comment at all.
    let files = reachable(db, site.source.file, &[]);
    files
        .iter()
        .flat_map(|file| items(db, *file).iter())
        .find(|source| documents_label(db, *source, mention.name))?;
    let partners = links(db, &files, mention.name, label_place(site, mention)?, None).partners;
    partners.into_iter().find_map(|place| {
        let source = place_site(db, place)?.source;
        doc_of_label(db, source, Owner::span(db, place).range - source.extent.start())
    })
}

fn documents_label(db: &dyn Db, source: Source, name: Name) -> bool {
    source.item.labels().any(|(label, range)| label == name && doc_of_label(db, source, range).is_some())
}

fn doc_of_label(db: &dyn Db, source: Source, range: TextRange) -> Option<String> {
    let before = source.text(db)[..range.start().into()].trim_end_matches([' ', '\t']);
    let above = without_line_end(before)?;
    let mut lines = lines_backwards(above).map(str::trim);
    if is_json(db, source.file) {
        let mut comments: Vec<_> = lines.map_while(json_comment).collect();
        comments.reverse();
        return Some(comments.join("\n")).filter(|doc| !doc.is_empty());
    }
    // Finding the comment reads the item from its start, so look first at the line above.
    lines.next().filter(|line| line.starts_with("--") || line.ends_with("-}"))?;
    source.doc_at(db, range)
}

/// The text of a line that holds one comment and nothing else. A setting that is commented out is no documentation.
fn json_comment(line: &str) -> Option<&str> {
    let block = || line.strip_prefix("/*")?.strip_suffix("*/").filter(|inside| !inside.contains("*/"));
    let text = line.strip_prefix("//").or_else(block)?.trim_start_matches(['*', '/']).trim();
    (!text.starts_with('"')).then_some(text)
}

fn without_line_end(text: &str) -> Option<&str> {
    text.strip_suffix("\r\n").or_else(|| text.strip_suffix(['\n', '\r']))
}

fn lines_backwards(text: &str) -> impl Iterator<Item = &str> {
    let last_start = |text: &str| text.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let shorter = successors(Some(text), move |text| without_line_end(&text[..last_start(text)]));
    shorter.map(move |text| &text[last_start(text)..])
}
