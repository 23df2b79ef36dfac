//! The two reducers, the core types and the generator, each tried against the others on random programs.

use hop_calculus::{BuiltIns, Node, Term, core_types, step, translate_global};
use hop_harness::for_cases;
use hop_terms::{GlobalId, Program, lower_text};
use hop_testing::{Halt, Observed, Style, any_program, observe, program, term_over};

use crate::link;

/// The term after some steps of substitution, which also reduces under lambdas.
fn reduced(program: &Program, id: GlobalId) -> Term {
    let mut term = translate_global(&program.globals[id]).unwrap();
    for _ in 0..60 {
        match step(program, &term) {
            Ok((_, next)) if next.nodes.len() < 1000 => term = next,
            _ => break,
        }
    }
    term
}

#[test]
fn no_term_with_a_core_type_reaches_epsilon() {
    let built_ins = BuiltIns::default();
    let (mut typed, mut erroneous) = (0, 0);
    for_cases(300, |case| {
        let mut text = any_program(&mut case.rng);
        let (program, parts) = link(&text);
        let names: Vec<_> =
            parts.iter().filter_map(|&id| Some(program.globals[id].name?.to_string())).collect();
        text.extend((0..8).map(|_| term_over(&mut case.rng, &names) + ";;\n"));
        case.trying(&text);
        let (program, parts) = link(&text);
        let types = core_types(&program, &built_ins, &|| ());
        for (index, id) in parts.into_iter().enumerate() {
            let is_epsilon = observe(&program, id) == Observed::Halted(Halt::Epsilon);
            erroneous += usize::from(is_epsilon);
            if !types[id].is_top() {
                typed += 1;
                let (term, shown) = (reduced(&program, id), types[id].to_string());
                assert!(!is_epsilon && term[term.root] != Node::Error, "term {index} has the type {shown}");
            }
        }
    });
    assert!(typed > erroneous / 2 && erroneous > typed / 20, "{typed} typed and {erroneous} erroneous terms");
}

#[test]
fn substitution_and_environments_agree() {
    for_cases(200, |case| {
        let text = any_program(&mut case.rng);
        case.trying(&text);
        let (program, parts) = link(&text);
        for id in parts {
            let (observed, term) = (observe(&program, id), reduced(&program, id));
            match (&observed, &term[term.root]) {
                (Observed::Constant(a), Node::Constant(b)) => assert_eq!(a, b),
                (Observed::Halted(Halt::Unknown), _) => {}
                (_, Node::Constant(_)) | (Observed::Constant(_), Node::Error | Node::Lambda { .. }) => {
                    panic!("{observed:?} against {term}")
                }
                _ => {}
            }
        }
    });
}

#[test]
fn generated_programs_parse_and_the_typed_ones_never_reach_epsilon() {
    for_cases(300, |case| {
        for style in [Style::Typed, Style::Slipped, Style::Wild, Style::Layered] {
            let text = program(&mut case.rng, style);
            case.trying(&text);
            assert!(lower_text(&text).iter().all(|(_, item)| !item.is_broken));
            let (program, parts) = link(&text);
            let reaches_epsilon = |id| observe(&program, id).reaches_epsilon();
            assert!(style != Style::Typed || !parts.into_iter().any(reaches_epsilon));
        }
    });
}
