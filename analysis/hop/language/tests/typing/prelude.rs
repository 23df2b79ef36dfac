//! The prelude's signatures hold, and are what would be inferred without them.

use hop_base::{Name, language::TypeView};
use hop_harness::Fixture;
use hop_queries::{items, outline, prelude};
use hop_terms::ItemKind;

use super::{findings, program, types};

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

fn the_prelude() -> Fixture {
    let mut fixture = program("");
    fixture.file = prelude(&fixture.db);
    fixture
}

#[test]
fn the_prelude_keeps_its_signatures() {
    assert_eq!(findings(&the_prelude()), []);
}

#[test]
fn without_its_signatures_the_prelude_has_the_same_types() {
    let signed = the_prelude();
    let (db, file) = (&signed.db, signed.file);
    // A built-in has a signature and no body.
    let defined: Vec<_> = outline(db, file)
        .defs
        .iter()
        .filter(|def| def.body(db).is_some())
        .filter_map(|def| def.name(db))
        .collect();
    let is_kept =
        |kind: &ItemKind| !matches!(kind, ItemKind::Signature { name, .. } if defined.contains(name));
    let bare: String =
        items(db, file).iter().filter(|it| is_kept(&it.item.kind)).map(|it| it.text(db)).collect();
    let [written, inferred] = [&signed, &program(&bare)].map(|fixture| {
        let mut types = types(fixture, TypeView::Readable);
        types.retain(|(name, _)| !name.starts_with('_') && defined.contains(&Name::new(name)));
        types
    });
    assert!(written.len() > 100 && written.len() == inferred.len());
    for ((name, written), (_, inferred)) in written.iter().zip(&inferred) {
        assert!(canonical(written) == canonical(inferred), "{name} :: {written} is inferred as {inferred}");
    }
}
