//! Semantic tokens: what each name and label stands for.

use hop_base::{Db, Span, language::Highlight};

use super::{site::Site, things::Thing};

pub(super) fn highlights(db: &dyn Db, span: Span) -> Vec<Highlight> {
    let mut highlights = Vec::new();
    for site in Site::touching(db, span).filter(|site| !site.is_json()) {
        let Some(range) = site.within(span.range) else { continue };
        highlights.extend(site.mentions_in(range).into_iter().map(|mention| Highlight {
            range: site.in_file(mention.range),
            kind: site.kind_of(mention.thing),
            is_definition: mention.is_definition,
            is_builtin: match mention.thing {
                Thing::Def(def) => def.file(db).is_embedded(db),
                Thing::Alias(alias) => alias.file(db).is_embedded(db),
                other => other == Thing::BaseType,
            },
        }));
    }
    highlights
}
