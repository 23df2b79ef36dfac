//! The hint that a hole gets.

use hop_base::{Diagnostic, Severity};
use hop_harness::Fixture;

use crate::fixture;

fn hole(fixture: &Fixture) -> Diagnostic {
    fixture.diagnostics().into_iter().find(|found| found.code == "hole").expect("no hole")
}

#[test]
fn a_hole_is_a_hint_with_its_type_and_a_fix_for_each_name_that_fits() {
    let fixture = fixture("word = \"w\";; rate = 3;; '(2 * ?);;");
    let hint = hole(&fixture);
    assert_eq!(hint.severity, Severity::Hint);
    assert!(hint.message.contains("`Int`") && !hint.message.contains("word"), "{}", hint.message);
    assert_eq!(fixture.edited(&hint.fixes[0].edits), "word = \"w\";; rate = 3;; '(2 * ^rate);;");
}

#[test]
fn a_hole_under_a_signature_meets_its_variables() {
    // Until its type is worked out, the hint ends in "a term".
    assert!(hole(&fixture("f :: a -> a;; f y = {k = y} ?;;")).message.contains("a term of type `"));
    assert!(
        hole(&fixture("f :: a -> Int -> a;; f y n = ?;;")).message.ends_with("`a`\nNames that fit: `y`.")
    );
}
