//! JSON files as terms.

use hop_harness::project;
use hop_queries::module_record;
use hop_terms::Expr;

use crate::reports;

#[track_caller]
fn json_says(text: &str, expected: &[&str]) {
    reports(&[("data.JSON", text)], expected);
}

#[test]
fn values_keep_their_meaning_and_their_place() {
    let text = "// Head\r\n{\"a b\": [-9223372036854775808, 25e-1, \"\\ud83d\\ude00\\n\", null,], /* end */}";
    json_says(text, &[]);
    let (db, file) = project(&[("data.json", text)]);
    let (body, map) = module_record(&db, file).source(&db).item.term().unwrap();
    let scalars = [Expr::Int(i64::MIN), Expr::Float(2.5_f64.to_bits()), Expr::String("😀\n".into())];
    assert!(body.exprs.values().take(3).eq(&scalars));
    let labels: Vec<_> =
        body.labels.iter().map(|(id, label)| (label.as_str(), &text[map.labels[id]])).collect();
    assert_eq!(labels, [("a b", "\"a b\""), ("null", "null")]);
}

#[test]
fn broken_json_is_located() {
    json_says("{\"k\": }", &["invalid-json <}> expected a JSON value"]);
    json_says("{k: 1}", &["invalid-json <k> expected a key"]);
    json_says("[1 2]", &["invalid-json <2> expected `,` or `]`"]);
    json_says("[01]", &["invalid-json <01>"]);
    json_says("[1,,]", &["invalid-json <,>"]);
    json_says("1 1", &["invalid-json <1> expected the end"]);
    json_says("[“k”]", &["invalid-json <“> expected a JSON value, found a typographic quote"]);
    json_says("[\"k]\n", &["invalid-json <\"k]> this string is not closed"]);
    json_says("", &["invalid-json <> expected a JSON value, but the file ends"]);
}

#[test]
fn what_would_be_lost_is_refused_by_name() {
    json_says("{\"k\": 1, \"\\u006b\": 2}", &["duplicate-label <\"\\u006b\"> the key \"k\""]);
    json_says("[9223372036854775808, 1e400, 1e-400, 0e-400]", &["inexact-number"; 3]);
    json_says("[0.12345678901234567, 0.1234567890123456789]", &["inexact-number <0.1234567890123456789>"]);
}
