//! The evaluator agrees with the reference reducer, on random programs that are well typed or not.

use std::collections::BTreeMap;

use hop_eval::Problem;
use hop_harness::{for_cases, shrink};
use hop_syntax::quote_label;
use hop_terms::{Name, link_texts};
use hop_testing::{Halt, Observed, Payload, any_program, observe};

use crate::{LIBRARY, print_terms};

#[test]
fn the_evaluator_equals_the_reference_reducer() {
    let mut counts = Counts::default();
    for_cases(600, |case| {
        let text = any_program(&mut case.rng);
        case.trying(&text);
        if disagreement(&text, &mut counts).is_some() {
            let smallest = shrink(&text, |text| disagreement(text, &mut Counts::default()).is_some());
            panic!("{}\nin:\n{smallest}", disagreement(&smallest, &mut counts).unwrap());
        }
    });
    println!("{counts:?}");
    assert!(
        counts.undecided <= 20 + (counts.values + counts.failures) / 10,
        "too few were compared: {counts:?}"
    );
}

#[derive(Debug, Default)]
struct Counts {
    values: usize,
    failures: usize,
    /// The reducer ran out of steps.
    undecided: usize,
}

/// Compares every definition and bare term.
fn disagreement(text: &str, counts: &mut Counts) -> Option<String> {
    let (program, _) = link_texts(&[LIBRARY, text]);
    for (global, _) in program.globals.iter().filter(|(_, global)| global.body.is_some()) {
        let observed = observe(&program, global);
        let halts = observed.halts();
        if halts.contains(&Halt::Unknown) {
            counts.undecided += 1;
            continue;
        }
        *if halts.is_empty() { &mut counts.values } else { &mut counts.failures } += 1;
        for is_stressed in [false, true] {
            let outcome = print_terms(&program, &[global], is_stressed);
            let agrees = match &outcome {
                Ok(text) => halts.is_empty() && *text == written(&observed),
                // A list's cells are evaluated before its elements, so any part may be the first to fail.
                Err(failure) => halts.contains(&match failure.problem {
                    Problem::Stuck => Halt::Epsilon,
                    Problem::Circular => Halt::Loops,
                    _ => Halt::Failed,
                }),
            };
            if !agrees {
                let name = program.globals[global].name;
                return Some(format!(
                    "for {name:?} the evaluator gives {outcome:?}, and the reducer {observed:?}"
                ));
            }
        }
    }
    None
}

/// As `hop run` should print it.
fn written(value: &Observed) -> String {
    let fields = |fields: &BTreeMap<Name, Observed>| {
        let field =
            |(label, value): (&Name, _)| format!("{} = {}", quote_label(label.as_str()), written(value));
        fields.iter().map(field).collect::<Vec<_>>()
    };
    if let Some(elements) = elements(value) {
        return format!("#[{}]", elements.into_iter().rev().map(written).collect::<Vec<_>>().join(", "));
    }
    match value {
        Observed::Constant(constant) => constant.to_string(),
        Observed::Record(record) => format!("{{{}}}", fields(record).join(", ")),
        Observed::Extension(extension) if extension.is_empty() => "{+}".into(),
        Observed::Extension(extension) => format!("{{+ {}}}", fields(extension).join(", ")),
        Observed::Variant(label, payloads) => {
            let mut words = vec![quote_label(label.as_str()).into_owned()];
            for payload in payloads {
                words.extend(fields(&payload.named).iter().map(|bind| format!("({bind})")));
                let last = payload.positional.as_ref().map_or("!".into(), written);
                words.push(if last.starts_with('-') { format!("({last})") } else { last });
            }
            format!("[{}]", words.join(" "))
        }
        Observed::Function => "<function>".into(),
        Observed::Halted(_) => unreachable!("it has a value"),
    }
}

/// Those of a list, from last to first.
fn elements(value: &Observed) -> Option<Vec<&Observed>> {
    fn plain(payload: &Payload) -> Option<&Observed> {
        payload.positional.as_ref().filter(|_| payload.named.is_empty())
    }
    let Observed::Variant(label, payloads) = value else { return None };
    match (label.as_str(), &payloads[..]) {
        ("nil", []) => Some(Vec::new()),
        ("cons", [head, tail]) => Some([elements(plain(tail)?)?, vec![plain(head)?]].concat()),
        _ => None,
    }
}
