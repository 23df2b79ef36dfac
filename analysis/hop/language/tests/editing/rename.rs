//! What a rename changes, and when it is refused.

use std::time::Duration;

use hop_base::{
    Position, Severity, TextRange,
    language::{Checking, Editing, NameKind, Task},
};
use hop_harness::{Fixture, for_cases};
use hop_language::HOP;
use hop_testing::{Style, program};

use crate::{examples, fixture};

fn renamed(marked: &str, name: &str) -> Result<String, String> {
    let fixture = fixture(marked);
    HOP.rename(&fixture.db, fixture.cursor(), name, &fixture.files).map(|edits| fixture.edited(&edits))
}

#[track_caller]
fn gives(marked: &str, name: &str, expected: &str) {
    assert_eq!(renamed(marked, name).as_deref(), Ok(expected));
}

#[track_caller]
fn refuses(marked: &str, name: &str, reason: &str) {
    let refusal = renamed(marked, name).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn names_change_everywhere() {
    gives("f $0n n = ^n + n;;", "m", "f m n = ^m + n;;");
    gives("f $0a@(n) = a@n;;", "top", "f top@(n) = top@n;;");
    gives("type $0T a = [t (T a)];;", "Chain", "type Chain a = [t (Chain a)];;");
    gives(
        "import \"m.hop\" as m;; m.$0k;;\n== m.hop\nk = 1;;",
        "map",
        "import \"m.hop\" as m;; m.map;;\n== m.hop\nmap = 1;;",
    );
}

#[test]
fn a_name_that_would_capture_or_collide_is_refused() {
    refuses("f $0n m = n + m;;", "m", "capture");
    refuses("k = 1;; f $0n = n + k;;", "k", "capture");
    refuses("$0k = 1;; f n = n + k;;", "n", "capture");
    refuses("$0k = 1;; length #[];;", "length", "capture");
    refuses("$0k = 1;; j = 2;;", "j", "already defines");
    refuses("let $0a = 1, b = 2 in 3;;", "b", "collide");
    refuses("import \"m.hop\";; $0k;;\n== m.hop\nk = 1;;", "_k", "private");
    refuses("import \"m.hop\";; id 1;;\n== m.hop\n$0k = 1;;", "id", "capture");
    refuses("f :: $0a -> b -> a;; f v _ = v;;", "b", "already mentions");
    refuses("$0k = 1;; j = 1) + k;;", "m", "does not parse");
    refuses("ma$0p;;", "mop", "prelude");
    refuses("$0k = 1;;", "if", "not a valid name");
    refuses("type $0T = Int;;", "t", "capital");
}

#[test]
fn a_label_changes_where_it_flows() {
    gives("a = {$0w = 1};; a.w;; {w = 2}.w;;", "wide", "a = {wide = 1};; a.wide;; {w = 2}.w;;");
    gives("{$0w = 1}.w;;", "\"a b\"", "{\"a b\" = 1}.\"a b\";;");
    gives(
        "import \"d.json\" as d;; d.$0w;;\n== d.json\n{\"w\": 1}",
        "v",
        "import \"d.json\" as d;; d.v;;\n== d.json\n{\"v\": 1}",
    );
    gives("{\"a-$0b\" = 1}.\"a-b\";;", "a-c", "{\"a-c\" = 1}.\"a-c\";;");
    gives("f (w) = w;; f ($0w = 1) (w = 2) !;;", "v", "f (v) = v;; f (v = 1) (v = 2) !;;");
    gives("'(w + w) {$0w = 1};;", "v", "'(v + v) {v = 1};;");
}

#[test]
fn a_label_that_would_collide_or_is_built_in_is_refused() {
    refuses("{$0w = 1, h = 2};;", "h", "collide");
    refuses("({$0w = 1} << {+ h = 2}).w;;", "h", "collide");
    refuses("{$0w = 1} << id {+ h = 2};;", "h", "collide");
    refuses("if [$0true] then 1 else 2;;", "yes", "relies on");
    refuses("(pair 1 2).$0fst;;", "first", "prelude");
    refuses("'(\\n -> w + n) {$0w = 1};;", "n", "capture");
    refuses("'(w) {$0w = 1};;", "\"a b\"", "not a valid name");
}

#[test]
fn an_override_is_followed_under_a_signature() {
    gives(
        "r :: {w: Int};; r = {$0w = 1} << {+ w = 2};; r.w;;",
        "v",
        "r :: {v: Int};; r = {v = 1} << {+ v = 2};; r.v;;",
    );
    refuses("r :: {h: Int};; r = {$0w = 1} << {+ h = 2};;", "h", "collide");
}

#[test]
fn a_field_that_only_one_side_of_a_union_has_is_still_followed() {
    let union = |first, second| format!("either = if 1 < 2 then {{{first} = 1}} else {{{second} = 2}};;");
    refuses(&format!("{} either << {{+ $0w = 3}};;", union("h", "k")), "h", "collide");
    refuses(&format!("{} either << {{+ h = 3}};;", union("$0w", "k")), "h", "collide");
    gives(
        &format!("{} either << {{+ w = 3}};;", union("$0w", "k")),
        "h",
        &format!("{} either << {{+ h = 3}};;", union("h", "k")),
    );
    gives(&union("$0w", "h"), "h", &union("h", "h"));
}

fn labels(fixture: &Fixture) -> Vec<TextRange> {
    use NameKind::{Case, Dynamic, Field, Parameter};
    let words = HOP.highlights(&fixture.db, fixture.whole()).into_iter();
    words
        .filter(|word| matches!(word.kind, Field | Case | Dynamic | Parameter))
        .map(|word| word.range)
        .collect()
}

/// The words that a run prints, sorted, since a new label may sort elsewhere.
fn printed_words(fixture: &Fixture, spell: impl Fn(&str) -> String) -> Vec<String> {
    let printed = fixture.run(Task::Run).success();
    let mut words: Vec<_> = printed.split(|c: char| !c.is_alphanumeric()).map(spell).collect();
    words.sort();
    words
}

#[test]
fn renaming_any_label_of_an_example_keeps_it_checking_and_printing_the_same() {
    const FRESH: &str = "renamedLabel";
    let examples = examples();
    let (mut tried, mut accepted) = (0, 0);
    for_cases(16, |case| {
        let before = fixture(case.rng.choice(&examples).unwrap());
        let label = case.rng.choice(labels(&before)).unwrap();
        tried += 1;
        let at = Position { offset: label.start(), ..before.cursor() };
        let edits = match HOP.rename(&before.db, at, FRESH, &before.files) {
            Ok(edits) => edits,
            Err(reason) => {
                return assert!(
                    ["prelude", "relies on", "JSON"].iter().any(|word| reason.contains(word)),
                    "{reason}"
                );
            }
        };
        accepted += 1;
        case.trying(&before.edited(&edits));
        let after = fixture(&before.edited(&edits));
        let diagnostics = after.files.iter().flat_map(|file| HOP.diagnostics(&after.db, *file));
        assert_eq!(
            diagnostics.filter(|found| found.severity == Severity::Error).map(|found| found.message).next(),
            None
        );
        let old = &before.text()[label];
        if hop_syntax::is_name(old) && old.chars().all(char::is_alphanumeric) {
            let mut printed = [
                printed_words(&after, |word| word.replace(FRESH, old)),
                printed_words(&before, str::to_owned),
            ];
            if matches!(old, "cons" | "nil") {
                // A list whose labels are renamed no longer prints as a list literal.
                for words in &mut printed {
                    words.retain(|word| !["", "cons", "nil"].contains(&word.as_str()));
                }
            }
            assert_eq!(printed[0], printed[1]);
        }
    });
    assert!(tried < 10 || accepted * 2 > tried, "only {accepted} of {tried} renames were accepted");
}

/// Random programs have few labels, so the new one is mostly in use already.
#[test]
fn a_rename_to_a_label_in_use_is_refused_or_changes_only_labels() {
    const NAMES: [&str; 4] = ["a", "b", "c", "x"];
    let behaviour = |fixture: &Fixture| {
        let outcome = fixture.run_within(Duration::from_secs(1));
        let words = outcome.printed.split(|c: char| !c.is_alphanumeric());
        let mut words: Vec<_> =
            words.map(|word| if NAMES.contains(&word) { "label" } else { word }).collect();
        words.sort_unstable();
        (!outcome.was_interrupted).then(|| (words.join(" "), outcome.error.map(|error| error.code)))
    };
    let (mut accepted, mut refused) = (0, 0);
    for_cases(60, |case| {
        let before = Fixture::verbatim(&HOP, &program(&mut case.rng, Style::Typed));
        let mut labels = labels(&before);
        labels.retain(|label| NAMES.contains(&&before.text()[*label]));
        let Some(expected) = before.errors().is_empty().then(|| behaviour(&before)).flatten() else { return };
        for label in case.rng.choose_multiple(labels, 4) {
            let (at, name) =
                (Position { file: before.file, offset: label.start() }, case.rng.choice(NAMES).unwrap());
            let Ok(edits) = HOP.rename(&before.db, at, name, &before.files) else {
                refused += 1;
                continue;
            };
            accepted += usize::from(!edits.is_empty());
            let after = Fixture::verbatim(&HOP, &before.edited(&edits));
            case.trying(&format!("{}\nto `{name}`", before.marked(edits.iter().map(|edit| edit.span))));
            assert_eq!(after.errors(), []);
            assert!(behaviour(&after).is_none_or(|found| found == expected));
        }
    });
    assert!(accepted * 10 > refused && refused * 10 > accepted, "{accepted} accepted, {refused} refused");
}
