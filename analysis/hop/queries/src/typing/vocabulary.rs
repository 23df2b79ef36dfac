//! How a file uses its labels. `{w = 2, h = 3} f` may be a case or may supply parameters, and only that tells.

use hop_base::{Db, File, Name};
use hop_terms::{Expr, LevelKind};
use rustc_hash::FxHashSet;

use super::order::needed_files;
use crate::{is_json, outline};

#[derive(Debug, Default, PartialEq, Eq)]
struct Vocabulary {
    variants: FxHashSet<Name>,
    parameters: FxHashSet<Name>,
}

#[salsa::tracked]
fn vocabulary(db: &dyn Db, file: File) -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    for body in outline(db, file).defs.iter().filter_map(|def| def.body(db).as_deref()) {
        let label =
            |expr: &Expr| if let Expr::Variant { label, .. } = expr { Some(body[*label]) } else { None };
        vocabulary.variants.extend(body.exprs.values().filter_map(label));
        let named =
            body.levels.values().filter(|level| matches!(level.kind, LevelKind::Named | LevelKind::Open));
        vocabulary.parameters.extend(named.flat_map(|level| &level.binders).map(|&binder| body[binder].name));
    }
    vocabulary
}

/// Whether, in a file and its imports, some of the labels name a parameter and none names a variant.
pub(super) fn are_parameters(db: &dyn Db, file: File, labels: &[Name]) -> bool {
    if labels.iter().any(|label| matches!(label.as_str(), "true" | "false" | "nil" | "none")) {
        return false;
    }
    let files = needed_files(db, file).filter(|&needed| !is_json(db, needed)).chain([file]);
    let vocabularies: Vec<_> = files.map(|file| vocabulary(db, file)).collect();
    let is_in = |set: fn(&Vocabulary) -> &FxHashSet<Name>| {
        vocabularies.iter().any(|it| labels.iter().any(|label| set(it).contains(label)))
    };
    is_in(|it| &it.parameters) && !is_in(|it| &it.variants)
}
