//! What the checker accepts is safe, and it accepts what is simply typed.

use hop_testing::{Style, any_program, for_cases, program, shrink};

use crate::checker::{Checker, reaches_epsilon};

#[test]
fn no_accepted_program_reaches_epsilon() {
    let mut checker = Checker::new();
    for_cases(80, |case| {
        let text = any_program(&mut case.rng);
        case.trying(&text);
        let text = checker.accepted_part(&text);
        let names = checker.names(&text);
        let text = checker.with_uses(&mut case.rng, &text, names);
        checker.assert_sound(&text);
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
