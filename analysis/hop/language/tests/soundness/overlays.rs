//! The rules for optional fields and for `<<` are safe, on programs that are dense with both.

use hop_harness::for_cases;
use hop_testing::{Style, program};

use crate::checker::Checker;

#[test]
fn no_accepted_overlay_reaches_epsilon() {
    let mut checker = Checker::new();
    let (mut written, mut kept) = (0, 0);
    for_cases(200, |case| {
        let text = program(&mut case.rng, Style::Layered);
        case.trying(&text);
        let accepted = checker.accepted_part(&text);
        checker.assert_sound(&accepted);
        written += text.lines().count();
        kept += accepted.lines().count();
    });
    assert!(kept > written / 20, "only {kept} of {written} lines were accepted");
}
