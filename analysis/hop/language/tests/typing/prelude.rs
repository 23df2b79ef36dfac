use hop_base::language::TypeView;
use hop_queries::{items, outline, prelude};
use hop_terms::ItemKind;

use super::{findings, program, types};

/// The types that are not inferred as they are written. `docs/types.md` lists them.
const DIFFERENT: [&str; 0] = [];

/// Numbers the variables in order of appearance.
fn canonical(text: &str) -> Vec<String> {
    let mut seen = Vec::new();
    let words = text.split_inclusive(|c: char| !c.is_alphanumeric());
    let word = |word: &str| {
        let (name, rest) = word.split_at(word.find(|c: char| !c.is_alphanumeric()).unwrap_or(word.len()));
        if name.len() != 1 || rest == ":" {
            return word.to_owned();
        }
        if !seen.contains(&name.to_owned()) {
            seen.push(name.to_owned());
        }
        format!("{}{rest}", seen.iter().position(|known| known == name).unwrap())
    };
    words.map(word).collect()
}

#[test]
fn the_prelude_keeps_its_signatures() {
    let (db, _) = program("");
    assert_eq!(findings(&db, prelude(&db)), []);
}

#[test]
fn without_its_signatures_the_prelude_has_the_same_types() {
    let (db, _) = program("");
    let file = prelude(&db);
    let defined: Vec<_> = outline(&db, file)
        .defs
        .iter()
        .filter(|def| def.body(&db).is_some())
        .filter_map(|def| def.name(&db))
        .collect();
    let is_kept =
        |kind: &ItemKind| !matches!(kind, ItemKind::Signature { name, .. } if defined.contains(name));
    let bare: String = items(&db, file)
        .iter()
        .filter(|source| is_kept(&source.item.kind))
        .map(|source| source.text(&db))
        .collect();
    let (bare_db, bare_file) = program(&bare);
    let (written, inferred) =
        (types(&db, file, TypeView::Readable), types(&bare_db, bare_file, TypeView::Readable));
    let functions: Vec<_> = written
        .iter()
        .zip(&inferred)
        .filter(|((name, _), _)| !name.starts_with('_') && defined.iter().any(|it| it.as_str() == name))
        .collect();
    let different: Vec<_> = functions
        .iter()
        .filter(|(written, inferred)| canonical(&written.1) != canonical(&inferred.1))
        .collect();
    assert!(functions.len() > 100);
    assert!(
        different.iter().map(|((name, _), _)| name).eq(DIFFERENT),
        "{different:#?} of {}",
        functions.len()
    );
}
