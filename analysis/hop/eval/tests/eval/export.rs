//! JSON export.

use hop_base::language::Interrupt;
use hop_eval::{Failure, Problem};
use hop_harness::for_cases;
use hop_terms::link_texts;

use crate::{LIBRARY, evaluator, failure};

fn export(text: &str, is_stressed: bool) -> Result<String, Failure> {
    let (program, terms) = link_texts(&[LIBRARY, text]);
    evaluator(&program, &Interrupt::default(), is_stressed).export(terms[0]).map_err(failure)
}

#[test]
fn every_kind_of_json_value_is_written() {
    let text =
        r#"{z = #[1, 2.5, #[], {}], "a/b" = "line\n", on = 1 < 2} << {+ none = [null], z2 = #[[false]]}"#;
    let expected = r#"{
  "z": [
    1,
    2.5,
    [],
    {}
  ],
  "a/b": "line\n",
  "on": true,
  "none": null,
  "z2": [
    false
  ]
}
"#;
    assert_eq!(export(text, true).unwrap(), expected);
}

/// Overlays of all widths, grouped in all ways, against a list of pairs.
#[test]
fn fields_keep_the_place_of_their_first_definition_and_the_value_of_their_last() {
    for_cases(60, |case| {
        let (mut layers, mut model) = (Vec::new(), Vec::<(usize, usize)>::new());
        for layer in 0..case.rng.usize(1..7) {
            let mut labels: Vec<usize> = (0..90).collect();
            case.rng.shuffle(&mut labels);
            labels.truncate(case.rng.choice([1, 3, 15, 24, 25, 70]).unwrap());
            for &label in &labels {
                match model.iter_mut().find(|field| field.0 == label) {
                    Some(field) => field.1 = layer,
                    None => model.push((label, layer)),
                }
            }
            let fields: String = labels.iter().map(|label| format!("f{label} = {layer}, ")).collect();
            let plus = if layer > 0 { "+" } else { "" };
            layers.push(format!("{}{{{plus} {fields}}}", if case.rng.bool() { "seq 0 " } else { "" }));
        }
        while layers.len() > 1 {
            let index = case.rng.usize(1..layers.len());
            let upper = layers.remove(index);
            layers[index - 1] = format!("({} << {upper})", layers[index - 1]);
        }
        case.trying(&layers[0]);
        let fields: Vec<_> = model.iter().map(|(label, value)| format!("  \"f{label}\": {value}")).collect();
        assert_eq!(export(&layers[0], true).unwrap(), format!("{{\n{}\n}}\n", fields.join(",\n")));
    });
}

#[test]
fn what_cannot_be_exported_is_reported_with_its_path() {
    for (text, problem, message) in [
        (
            r"{spec = {ports = #[1, 2, \x -> x]}}",
            Problem::NoJsonForm,
            "`spec.ports[2]` has no JSON form: it is a function",
        ),
        (
            r#"#[{"a.b" = [some 1]}]"#,
            Problem::NoJsonForm,
            r#"`[0]."a.b"` has no JSON form: it is the variant `[some …]`"#,
        ),
        ("{+ a = 1}", Problem::NoJsonForm, "the term has no JSON form: it is an extension"),
        ("{l = [cons 1 2]}", Problem::NoJsonForm, "`l` has no JSON form: it ends in an integer"),
        (r#"{a = #[error "unset"]}"#, Problem::Raised, "unset\nthis happened while exporting `a[0]`"),
        (
            "l = [cons 1 [cons 2 [cons 3 l]]];; {a = [cons 0 l]}",
            Problem::Endless,
            "cannot export an endless value: `a` is a list that repeats for ever",
        ),
        (
            "more n = {up = #[more (n + 1)]};; more 0",
            Problem::Endless,
            "cannot export an endless value: `up[0].up[0].up[0].up[0].up[0].up[0]…` nests more than 3000 levels",
        ),
    ] {
        let failure = export(text, false).unwrap_err();
        assert!(failure.problem == problem && failure.message.starts_with(message), "{text}: {failure:?}");
    }
}
