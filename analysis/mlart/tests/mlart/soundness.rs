//! A program that checks never meets a value of the wrong type.

use hop_harness::Outcome;

use crate::{
    generator::program,
    mutation::mutated,
    support::{Answers, accepted, for_programs, output, source},
};

#[test]
fn accepted_programs_never_get_stuck() {
    let (mut programs, mut printing) = (0, 0);
    for_programs(40, program, |text, rng| {
        let mutants = (0..6).map(|_| source(&mutated(text, rng))).filter(|mutant| mutant.errors().is_empty());
        for fixture in [accepted(text)].into_iter().chain(mutants) {
            let Outcome { printed, error, .. } = fixture.run_briefly();
            assert!(
                error.as_ref().is_none_or(|error| error.code != "stuck"),
                "{error:?} in\n{}",
                fixture.text()
            );
            (programs, printing) = (programs + 1, printing + usize::from(!printed.is_empty()));
        }
    });
    assert!(printing * 2 > programs, "only {printing} of {programs} programs do anything");
}

#[test]
fn exact_types_can_be_pasted_back() {
    for_programs(30, program, |text, _| {
        let types = accepted(text).typings();
        let annotate = |line: &String| format!("let _ = ({});;\n", line.replacen(" :: ", " : ", 1));
        let annotated = text.to_owned() + &types.iter().map(annotate).collect::<String>();
        assert_eq!(accepted(&annotated).typings(), types);
    });
}

#[test]
fn each_way_to_lie_about_a_type_is_refused() {
    let prelude =
        "type 'a pack = Pack of Exist ('s) 's * ('s -> 'a);; type all = All of All ('a) 'a list ref;;
        type same = Same of All ('a) 'a -> 'a;; let p = Pack (1, succ);; let cell = ref [];;\n";
    for (code, phrase) in [
        ("type-mismatch", "let c = ref [] in c := [1]; c := [true];;"),
        ("type-mismatch", "let Pack (a, _) = p and Pack (_, f) = p in f a;;"),
        ("escaping-type", "let Pack (a, _) = p in cell := [a]; ();;"),
        ("escaping-type", "let last = ref [] in fun (Pack (a, _)) -> last := [a]; ();;"),
        ("escaping-type", "let Pack (state, _) = p;;"),
        ("escaping-type", "fun (Pack (a, _)) b -> a = b;;"),
        ("escaping-type", "fun (Pack (q : 'c * ('c -> 'c))) -> ();;"),
        ("escaping-type", "function exists 'a. dynamic (x : 'a) -> cell := [x]; ();;"),
        (
            "type-mismatch",
            "let Pack (a, f) = Pack ([], hd) in (f a + 1, f a ^ \"\", fun b -> (f b + 1, f b ^ \"\"));;",
        ),
        ("not-generalisable", "All (ref []);;"),
        ("rigid-variable", "All cell;;"),
        ("rigid-variable", "fun y -> Same (fun x -> y);;"),
        ("rigid-variable", "function dynamic (1 :: _ : 'a list) -> ();;"),
        ("missing-field", "function exists 'r. dynamic (r : {'r}) -> r.x + 1;;"),
        ("open-dynamic", "dynamic (ref []);;"),
        ("open-dynamic", "fun (Pack (a, _)) -> dynamic a;;"),
        ("open-dynamic", "Same (fun x -> dynamic x; x);;"),
        ("open-dynamic", "dynamic (fun x -> dynamic x);;"),
        ("open-dynamic", "dynamic (fst ({a = 1}, 2));;"),
    ] {
        assert_eq!(source(&format!("{prelude}{phrase}")).codes(), [code], "for {phrase}");
    }
}

#[test]
fn a_leftover_variable_is_quantified_again_only_when_nothing_can_know_it() {
    let is_general = |repack: &str| {
        output(&format!(
            "let again = function exists 'a. dynamic (x : 'a) -> {repack};;
            print_string (match again (dynamic []) with dynamic (_ : int list) -> \"yes\" | _ -> \"no\");;"
        )) == "yes"
    };
    assert!(is_general("dynamic x"));
    assert!(is_general("let same y = y in dynamic (same x)"));
    assert!(!is_general("dynamic !(ref x)"));
    assert!(!is_general("ref 0; dynamic x"));
    assert!(!is_general("(fun () -> dynamic x) ()"));
    assert!(!is_general("let later () = dynamic [x] in dynamic x"));
}
