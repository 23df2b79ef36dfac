//! Which call is shown, and which of its parameters is active.

use hop_base::language::Editing;
use hop_language::HOP;

use crate::fixture;

const DEFINITIONS: &str = "pad n s = show (n + 1) ++ s;; span (from to) k = to - from + k;; inc n = n + 1;;";

/// `expected` is the label with `«»` around the active parameter.
#[track_caller]
fn helps(call: &str, expected: &str) {
    let fixture = fixture(&format!("{DEFINITIONS}\n{call}"));
    let mut help = HOP.call_at(&fixture.db, fixture.cursor()).expect("no help");
    if let Some(range) = help.active.map(|active| help.parameters[active]) {
        help.label.insert(range.end().into(), '»');
        help.label.insert(range.start().into(), '«');
    }
    assert_eq!(help.label, expected);
}

#[test]
fn the_active_positional_parameter_is_marked() {
    helps("pad $0", "pad :: «Int» -> String -> String");
    helps("pad 1$0 \"s\";;", "pad :: «Int» -> String -> String");
    helps("pad 1 $0", "pad :: Int -> «String» -> String");
    helps("pad (inc $0)", "inc :: «Int» -> Int");
    helps("pad (inc 1) $0;;", "pad :: Int -> «String» -> String");
    helps("f g = g 1 + g $0", "g :: «Int» -> Int");
}

#[test]
fn the_active_named_parameter_is_marked() {
    helps("span (to = $0", "span :: (from: Int, «to: Int») -> Int -> Int");
    helps("span (from = 1) $0", "span :: (from: Int, «to: Int») -> Int -> Int");
    helps("span (from = 1) (to = 2) ! $0", "span :: (from: Int, to: Int) -> «Int» -> Int");
}
