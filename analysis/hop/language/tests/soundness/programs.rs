//! What the checker accepts is safe, and it accepts what is simply typed.

use hop_base::language::TypeView;
use hop_harness::{for_cases, shrink};
use hop_testing::{Style, any_program, mutate_term, program};

use crate::checker::{Checker, reaches_epsilon, without_signatures};

#[test]
fn no_accepted_program_reaches_epsilon() {
    let mut checker = Checker::new();
    for_cases(50, |case| {
        let text = any_program(&mut case.rng);
        case.trying(&text);
        let text = checker.accepted_part(&text);
        let names = checker.names(&text);
        let text = checker.with_uses(&mut case.rng, &text, names);
        checker.assert_sound(&text);
    });
}

/// Each of these programs is wrong in one place only, so a single rule has to catch it.
#[test]
fn every_slip_that_leads_to_epsilon_is_caught() {
    let mut checker = Checker::new();
    for_cases(40, |case| {
        let text = any_program(&mut case.rng);
        case.trying(&text);
        let text = checker.accepted_part(&without_signatures(&text));
        let names = checker.names(&text);
        let mut signatures = String::new();
        for name in &names {
            if let Some(view) =
                case.rng.choice([None, None, Some(TypeView::Readable), Some(TypeView::Exact)]).flatten()
            {
                signatures += &format!("{name} :: {};;\n", checker.type_of(&text, name, view).unwrap());
            }
        }
        let text = checker.accepted_part(&(signatures + &text));
        let used = checker.with_uses(&mut case.rng, &text, names);
        checker.assert_sound(&used);
        let own = used.find("\nu").unwrap_or(used.len());
        for attempt in 0..30 {
            // The definitions get half of the slips, however many uses follow them.
            let (head, tail) = used.split_at(if attempt % 2 == 0 { own } else { used.len() });
            let slipped = mutate_term(&mut case.rng, head) + tail;
            case.trying(&slipped);
            if checker.errors(&slipped).is_empty() {
                checker.assert_sound(&slipped);
            }
        }
    });
}

/// A checker that rejected everything would be sound too.
#[test]
fn simply_typed_programs_are_accepted() {
    let mut checker = Checker::new();
    for_cases(200, |case| {
        let text = program(&mut case.rng, Style::Typed);
        case.trying(&text);
        if let Some((_, error)) = checker.errors(&text).pop() {
            let is_alike = |errors: Vec<(_, hop_base::Diagnostic)>| matches!(&errors[..], [(_, e)] if e.message == error.message);
            let small = shrink(&text, |text| is_alike(checker.errors(text)) && !reaches_epsilon(text));
            panic!("{}:\n{small}", error.message);
        }
    });
}
