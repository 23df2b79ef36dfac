//! Every type that is shown can be written, and no type that can be written lets a wrong program pass.

use hop_base::language::TypeView;
use hop_harness::{for_cases, shrink};
use hop_testing::{Style, any_program, mutate_type, program, written_type};

use crate::checker::{Checker, without_signatures};

const VIEWS: [TypeView; 2] = [TypeView::Readable, TypeView::Exact];

/// The errors in a signature and its definition. Other users may lose by what the signature hides.
fn objections(checker: &mut Checker, text: &str, name: &str, signature: &str) -> Vec<String> {
    let signed = format!("{name} :: {signature};;\n{text}");
    let lines: Vec<_> = signed.lines().collect();
    let errors = checker.errors(&signed).into_iter();
    let own = errors.filter(|(line, _)| lines[*line].starts_with(&format!("{name} ")));
    own.map(|(_, error)| error.message).collect()
}

/// What goes wrong when the shown type of `name` is pasted above it. A type that was cut short is not tried.
fn pasting_fault(checker: &mut Checker, text: &str, name: &str, view: TypeView) -> Option<String> {
    let shown = checker.type_of(text, name, view).filter(|shown| !shown.contains('…'))?;
    let objection = objections(checker, text, name, &shown).pop()?;
    Some(format!("{view:?}: {objection}\n{name} :: {shown};;\n{text}"))
}

fn accepted_definitions(checker: &mut Checker, text: &str) -> String {
    let is_definition = |line: &&str| {
        hop_terms::lower_text(line)
            .iter()
            .any(|(_, item)| matches!(item.kind, hop_terms::ItemKind::Value { name: Some(_), .. }))
    };
    checker.accepted_part(&String::from_iter(text.split_inclusive('\n').filter(is_definition)))
}

#[test]
fn every_shown_type_is_accepted_as_a_signature() {
    let mut checker = Checker::new();
    for_cases(150, |case| {
        let text = any_program(&mut case.rng);
        case.trying(&text);
        let text = accepted_definitions(&mut checker, &text);
        for (name, view) in checker.names(&text).iter().flat_map(|name| VIEWS.map(|view| (name, view))) {
            if pasting_fault(&mut checker, &text, name, view).is_some() {
                let fails = |text: &str| {
                    checker.errors(text).is_empty() && pasting_fault(&mut checker, text, name, view).is_some()
                };
                let small = shrink(&text, fails);
                panic!("{}", pasting_fault(&mut checker, &small, name, view).unwrap());
            }
        }
    });
}

#[test]
fn no_signature_lets_an_accepted_program_reach_epsilon() {
    let mut checker = Checker::new();
    for_cases(50, |case| {
        let style = if case.rng.u8(..4) == 0 { Style::Typed } else { Style::Wild };
        // Definitions with errors stay: a signature must not make them pass either.
        let text = without_signatures(&program(&mut case.rng, style));
        let Some(name) = case.rng.choice(checker.names(&text)) else { return };
        let shown = VIEWS.map(|view| checker.type_of(&text, &name, view).unwrap());
        for attempt in 0..8 {
            let rng = &mut case.rng;
            let signature = match attempt {
                0 | 1 => written_type(rng, 1 + attempt),
                _ => {
                    (0..rng.u8(1..=2)).fold(rng.choice(&shown).unwrap().clone(), |s, _| mutate_type(rng, &s))
                }
            };
            let signed = format!("{name} :: {signature};;\n{text}");
            case.trying(&signed);
            if objections(&mut checker, &text, &name, &signature).is_empty() {
                let accepted = checker.accepted_part(&signed);
                let used = checker.with_uses(&mut case.rng, &accepted, vec![name.clone()]);
                checker.assert_sound(&used);
            }
        }
    });
}
