//! What is inferred, and how it reads.

use hop_base::language::{Checking, TypeView};
use hop_harness::Fixture;
use hop_tinybang::TINYBANG;

use crate::fixture::{SHAPES, Shown, program};

/// The type of `it`, in statements that have no errors.
#[track_caller]
fn check(statements: &str, expected: &str) {
    let fixture = program(&format!("{statements} ()"));
    assert_eq!(fixture.errors(), []);
    assert_eq!(fixture.type_of("it", TypeView::Readable), expected);
}

#[test]
fn an_onion_shows_only_the_first_part_of_each_kind() {
    check(
        "let it = 'p 1 & 5 & ref () & 'p () & 6 & 'q ('r 1 & 2) in",
        "'p int & int & ref () & 'q ('r int & int)",
    );
}

#[test]
fn unions_are_multiplied_out_and_ordered() {
    let pick = "let pick = a -> b -> if 1 < 2 then a else b in";
    check(&format!("{pick} let it = pick 'z 1 (pick () (pick (2 < 3) 4)) in"), "int | bool | () | 'z int");
    check(&format!("{pick} let it = pick 'p 1 'q 1 & 'q () in"), "('p int & 'q ()) | 'q int");
}

#[test]
fn the_order_of_fields_makes_no_case_of_a_union_but_that_of_clauses_does() {
    check("let it = if 1 < 2 then 'p 1 & 'q 1 else 'q () & 'p 1 in", "'p int & 'q (int | ())");
    check("let it = v -> 1 in let a = it ('p 1 & 'q 1) + it ('q 1 & 'p 1) in", "'p int & 'q int -> int");
    check(
        "let f = _ -> 1 in let g = _ -> 1 < 2 in let it = if 1 < 2 then f & g else g & f in",
        "((_ -> bool) & (_ -> int)) | ((_ -> int) & (_ -> bool))",
    );
    let grow = "('Tip _ -> 'Fork ('l 'Tip () & 'r 'Tip ())) \
        & ('Fork f -> if 1 < 2 then 'Fork ('l (grow f.l) & f) else 'Fork ('r (grow f.r) & f))";
    check(
        &format!(
            "@ let grow = fix (grow -> {grow}) in let it = ref 'Tip () in it := grow !it in let it = !it in"
        ),
        "A where A = 'Fork ('l A & 'r A) | 'Tip ()",
    );
}

#[test]
fn a_function_that_only_seals_has_one_arrow_for_all_its_objects() {
    let objects = "let a = seal ('p 1 & ('go _ -> 1)) in let b = seal ('q () & a) in let c = b 'go () in";
    check(&format!("@ {objects} let it = seal in"), "a -> sealed a");
    check("@ let it = o -> seal ('p 1 & o) in let a = it 'q 1 in", "'q int -> sealed ('p int & 'q int)");
}

/// Long walks are remembered, so the types are asked for in both orders.
#[test]
fn a_type_does_not_depend_on_which_were_asked_for_before() {
    let definition = |n: usize| match n % 3 {
        0 => format!("let v = v & 'f{} 1 in\n", n % 400),
        1 => format!("let v = 'f{} () & v in\n", n % 7),
        _ => "let v = v & v in\n".into(),
    };
    let source = format!("let v = () in {} v", (0..900).map(definition).collect::<String>());
    let (forwards, fresh) = (program(&source), program(&source));
    let type_at = |fixture: &Fixture, index| {
        TINYBANG.type_of(&fixture.db, fixture.file, index, TypeView::Readable).unwrap()
    };
    let types: Vec<_> = (0..=900).step_by(30).map(|index| type_at(&forwards, index)).collect();
    let mut backwards: Vec<_> = (0..=30).rev().map(|step| type_at(&fresh, 30 * step)).collect();
    backwards.reverse();
    assert_eq!(types, backwards);
    assert!(types[1].starts_with("'f0 ()") && types[30].ends_with("..."), "{}", types[1]);
}

#[test]
fn a_result_depends_on_the_message() {
    check(
        "let o = ('n _ -> 1) & ('b _ -> 1 < 2) in let it = 'x (o 'n ()) & 'y (o 'b ()) in",
        "'x int & 'y bool",
    );
}

#[test]
fn each_call_has_its_own_arrow_and_its_own_cell() {
    check("let it = v -> 'got v in let a = it 1 in let b = it () in", "(() -> 'got ()) & (int -> 'got int)");
    check("let new = v -> ref v in let it = new 1 in let other = new () in other := 'p 1 in", "ref int");
}

#[test]
fn a_pattern_narrows_what_it_binds_and_what_it_leaves() {
    let maybe = "let v = if 1 < 2 then 'Some 1 else 'None () in";
    check(&format!("{maybe} let it = (('None _ -> 0) & (rest -> 'kept rest)) v in"), "int | 'kept 'Some int");
    check("let it = ('k (n & int) -> n) ('k () & 'k 1) in", "int");
}

#[test]
fn a_clause_that_is_never_called_gets_a_guess() {
    check(
        "let it = ('less n -> n < 1) & ('same v -> v) & (_ -> 0) in",
        "('less int -> bool) & ('same _ -> ?) & (_ -> int)",
    );
    check("let it = (w -> w w) (w -> w w) in", "never");
}

#[test]
fn a_recursive_type_is_named_once() {
    let tree = "fix (tree -> n -> if n == 0 then 'Tip () else 'Fork ('l (tree (n - 1)) & 'r (tree (n - 1))))";
    check(&format!("@ let it = {tree} 3 in"), "A where A = 'Fork ('l A & 'r A) | 'Tip ()");
    check("let it = ref () in it := 'next it in", "A where A = ref (() | 'next A)");
}

#[test]
fn an_onion_that_contains_itself_gathers_every_label() {
    let gather =
        "fix (go -> n -> v -> if n == 0 then v else go (n - 1) (v & (if n == 1 then 'p 1 else 'q 1))) 9 ()";
    check(&format!("@ let it = (('p _ & 'q _ -> 'Both ()) & (_ -> 0)) ({gather}) in"), "int | 'Both ()");
}

#[test]
fn a_sealed_object_shows_its_methods_and_hides_its_seal() {
    let object = "seal ('n ref 0 & ('add k & 'self me -> me.n = me.n + k in me))";
    check(
        &format!("@ let it = {object} in let a = it 'add 1 in"),
        "A where A = sealed ('n ref int & ('add int -> A))",
    );
    check("@ let it = ('new _ -> 1) & seal ('old _ -> 2) in", "('new _ -> int) & sealed ('old _ -> int)");
}

#[test]
fn a_union_of_recursive_objects_refers_to_them_by_name() {
    let objects = "let me = 'me _ & 'self s -> s in let it = if 1 < 2 then seal me else seal ('p 1 & me) in";
    check(&format!("@ {objects}"), "A | B where A = sealed ('me _ -> A), B = sealed ('p int & ('me _ -> B))");
}

#[test]
fn each_object_in_a_list_keeps_its_own_self() {
    let end = "let end = seal ('weight _ -> 0) in";
    let link = "let link = rest -> seal ('rest rest & ('weight _ & 'self me -> 1 + me.rest 'weight ())) in";
    let chain = "fix (chain -> n -> if n == 0 then end else link (chain (n - 1))) 5";
    check(&format!("@ {end} {link} let it = {chain} 'weight () in"), "int");
}

#[test]
fn each_object_in_a_union_keeps_its_own_self_through_a_chain_of_sends() {
    let pet = |noise| {
        format!(
            "seal (('me _ & 'self s -> s) & ('go _ & 'self s -> s '{noise} ()) & ('{noise} _ -> '{noise} ()))"
        )
    };
    let either = format!("if 1 < 2 then {} else {}", pet("purr"), pet("bark"));
    check(&format!("@ let it = ({either}) 'me () 'go () in"), "'bark () | 'purr ()");
    let resealed = format!("if 1 < 2 then seal ('p 1 & {}) else seal ('q 1 & {})", pet("purr"), pet("bark"));
    let keeper = "seal ('r 1 & seal ('ask pet -> pet 'go ()))";
    check(&format!("@ let it = {keeper} 'ask ({resealed}) in"), "'bark () | 'purr ()");
}

#[test]
fn a_long_type_wraps() {
    let expected = "A where
  A = sealed (
    'side ref int
    & ('perimeter _ -> int)
    & ('grow ('by int & int) -> A)
    & ('spare int -> int))";
    assert_eq!(program(SHAPES).type_of("small", TypeView::Readable), expected);
}

#[test]
fn the_exact_view_lists_the_constraints() {
    let fixture =
        program("let n = if 1 < 2 then 1 else () in let unrelated = 1 in let it = 'p n & 'q ref 1 in it");
    assert_eq!(
        fixture.type_of("it", TypeView::Exact),
        "it where\n  'p n & 'q ref int <: it\n  int <: n\n  () <: n"
    );
}

#[test]
fn the_translation_defines_each_variable_once() {
    let fixture = program("let k = 1 in let k = 'p k & int -> k + 2 in k");
    let function = "k%2 = { k%3 = (); %1 = 'p k%3; %2 = int; %3 = %1 & %2 } -> {\n  %4 = k%3\n  %5 = 2\n  %6 = %4 + %5\n}\n";
    assert_eq!(fixture.translation(), format!("k = 1\n{function}%7 = k%2\n"));
    assert_eq!(TINYBANG.translate(&fixture.db, fixture.file, Some(1)).unwrap(), function);
}

#[test]
fn sugar_translates_as_its_expansion_does() {
    for (sugar, expansion) in [
        ("if 1 then 2 else 3", "(('True () -> 2) & ('False () -> 3)) 1"),
        ("if 1 then 2 else if 3 then 4 else 5", "if 1 then 2 else (if 3 then 4 else 5)"),
        ("1 and 2 and 3", "if (if 1 then 2 else 'False ()) then 3 else 'False ()"),
        ("().p.q", "(().p).q"),
    ] {
        assert_eq!(program(sugar).translation(), program(expansion).translation());
    }
}
