//! On random programs that check, whatever rename or rewrite is offered keeps what they compute.

use hop_base::{
    Position,
    language::{ActionKind, Checking, Editing},
};
use hop_harness::for_cases;
use hop_language::HOP;
use hop_terms::link_texts;
use hop_testing::{Halt, Style, observe, program};

use crate::fixture;

/// The sorted words of each bare term's value, without the `ignored` ones. `None` if one is too long to tell.
fn results(text: &str, ignored: &[&str]) -> Option<Vec<Vec<String>>> {
    let (program, terms) = link_texts(&[text]);
    let words = |term| {
        let observed = observe(&program, term);
        let shown = format!("{observed:?}");
        let spell = |word: &str| if ignored.contains(&word) { "renamed".into() } else { word.to_owned() };
        let mut words: Vec<_> =
            shown.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(spell).collect();
        words.sort();
        (!observed.halts().iter().any(|halt| matches!(halt, Halt::Unknown | Halt::Loops))).then_some(words)
    };
    terms.into_iter().map(words).collect()
}

#[track_caller]
fn assert_same_results(before: &str, after: &str, ignored: &[&str]) {
    if let (Some(before), Some(after)) = (results(before, ignored), results(after, ignored)) {
        assert_eq!(before, after);
    }
}

#[test]
fn an_accepted_rename_keeps_a_program_checking_and_its_results() {
    for_cases(40, |case| {
        let text = program(&mut case.rng, Style::Typed);
        let before = fixture(&text);
        let names = HOP.highlights(&before.db, before.whole());
        if !before.errors().is_empty() || names.is_empty() {
            return;
        }
        for _ in 0..4 {
            let [old, other] = [(); 2].map(|()| case.rng.choice(&names).unwrap().range);
            let new = if case.rng.bool() { "fresh" } else { &before.text()[other] };
            let at = Position { offset: old.start(), ..before.cursor() };
            let Ok(edits) = HOP.rename(&before.db, at, new, &before.files) else { continue };
            let renamed = before.edited(&edits);
            case.trying(&format!(
                "{old:?} to `{new}` in\n{}",
                before.marked(edits.iter().map(|edit| edit.span))
            ));
            assert_eq!(fixture(&renamed).errors(), []);
            assert_same_results(&text, &renamed, &[&before.text()[old], new]);
        }
    });
}

#[test]
fn an_added_exact_signature_keeps_a_program_checking() {
    for_cases(20, |case| {
        let before = fixture(&program(&mut case.rng, Style::Typed));
        if !before.errors().is_empty() {
            return;
        }
        for definition in HOP.definitions(&before.db, before.file) {
            let actions = HOP.actions(&before.db, before.span(definition.range));
            // The last is the exact one. The readable one may promise less than a caller needs.
            if let Some(action) = actions.iter().rfind(|action| action.kind == ActionKind::Rewrite) {
                let signed = before.edited(&action.fix.edits);
                case.trying(&signed);
                assert_eq!(fixture(&signed).errors(), []);
            }
        }
    });
}

#[test]
fn extracting_and_inlining_keep_the_results() {
    for_cases(20, |case| {
        let text = program(&mut case.rng, Style::Typed);
        let before = fixture(&text);
        for name in case.rng.choose_multiple(HOP.highlights(&before.db, before.whole()), 4) {
            let around =
                HOP.enclosing_ranges(&before.db, Position { offset: name.range.start(), ..before.cursor() });
            for range in around.into_iter().take(3) {
                let actions = HOP.actions(&before.db, before.span(range));
                for action in actions.iter().filter(|action| action.kind != ActionKind::Rewrite) {
                    let changed = before.edited(&action.fix.edits);
                    case.trying(&format!("{text}\nafter `{}`:\n{changed}", action.fix.title));
                    assert_eq!(hop_syntax::parse(&changed).errors, []);
                    assert_same_results(&text, &changed, &[]);
                }
            }
        }
    });
}
