//! The types that the papers' inference gives.

use hop_calculus::{BuiltIns, core_types};
use hop_terms::GlobalId;
use insta::assert_snapshot;

fn types(text: &str) -> String {
    let (program, parts) = crate::link(text);
    let types = core_types(&program, &BuiltIns::declared_in(crate::BUILT_INS), &|| ());
    let line = |&id: &GlobalId| format!("{} :: {}", program.globals[id].name.unwrap(), types[id]);
    parts.iter().map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn truth_values_are_told_apart_by_name() {
    assert_snapshot!(types("
        yes = [true];;
        no = [false];;
        flip b = {true = no, false = yes} b;;
        small n = n < 10;;
    "), @r"
    yes :: (true: X) -> X
    no :: (false: X) -> X
    flip :: ((false: (true: X) -> X, true: (false: Y) -> Y) -> Z) -> Z
    small :: Int -> (false: X, true: X) -> X
    ");
}

#[test]
fn open_binds_have_families() {
    assert_snapshot!(types(r#"
        wide = {+ l = 1};;
        both = wide << {+ m = "s"};;
        closed = {k = 0.5} << both;;
        partial = (\(l m) -> l + m) (l = 1);;
        either c f = if c then f (l = 1) else f (m = 2);;
        done = wide (\(l n) -> n) (n = "s") !;;
    "#), @r"
    wide :: ((l: Int, *: X*) -> Y) -> (*: X*) -> Y
    both :: ((l: Int, m: String, *: X*) -> Y) -> (*: X*) -> Y
    closed :: ((k: Float, l: Int, m: String) -> X) -> X
    partial :: (m: Int) -> Int
    either :: ((false: (l: X, *: Y*) -> Z, true: (m: U, *: Y*) -> Z) -> V) -> ((l: X, m: U, *: Y*) -> Z) -> V
      where X :> Int, U :> Int
    done :: String
    ");
}

#[test]
fn recursion_needs_no_rule_of_its_own() {
    assert_snapshot!(types(r"
        knot f = (\s -> s s) (\s -> f (s s));;
        power = knot (\again n -> if n == 0 then 1 else 2 * again (n - 1));;
        count xs = {nil = 0, cons _ rest = count rest + 1} xs;;
        ones = [cons 1 ones];;
        tick n = if n == 0 then 0 else tock n;;
        tock n = tick (n - 1);;
        again f x = f (f x);;
    "), @r"
    knot :: (X -> X) -> X
    power :: Int -> Int
    count :: X -> Int where X <: (cons: ⊤ -> X -> Int, nil: Int) -> Int
    ones :: X where X :> (cons: Int -> X -> Y) -> Y
    tick :: Int -> Int
    tock :: Int -> Int
    again :: (X -> Y) -> X -> Y where Y <: X
    ");
}

#[test]
fn definitions_are_polymorphic() {
    assert_snapshot!(types(r#"
        keep v = v;;
        global = {a = keep 1 + 1, b = keep "s" ++ ""};;
        local = let pass v = v in {a = pass 1 + 1, b = pass "s" ++ ""};;
    "#), @r"
    keep :: X -> X
    global :: ((a: Int, b: String) -> X) -> X
    local :: ((a: Int, b: String) -> X) -> X
    ");
}

#[test]
fn lets_that_would_double_the_work_turn_monomorphic() {
    let doubling: String = (0..40).map(|n| format!("let v{} = v{n} + v{n} in ", n + 1)).collect();
    assert_eq!(types(&format!("big v0 = {doubling} v40")), "big :: Int -> Int");
}

#[test]
fn built_ins_take_their_signatures() {
    assert_snapshot!(types(r#"
        stop = error "no";;
        strict = seq;;
        split = words;;
        forced = seq (1 2) 3;;
    "#), @r"
    stop :: X
    strict :: Value -> X -> X
    split :: String -> X where X :> (cons: String -> X -> Y, nil: Y) -> Y
    forced :: ⊤ -- no core type: its constraints need ⊤ <: Value
    ");
}

#[test]
fn a_definition_without_a_type_says_why_and_spoils_only_its_users() {
    assert_snapshot!(types(r#"
        mixed = (\p -> {age = p.age + 1, name = p.name ++ "!"}) {age = 3, name = "Bo"};;
        user = mixed.age;;
        lacking = {a = 1}.b;;
        lazy = {a = 1, b = lacking}.a;;
    "#), @r"
    mixed :: ⊤ -- no core type: its constraints need String <: Int
    user :: ⊤ -- no core type: it uses `mixed`, which has none
    lacking :: ⊤ -- no core type: the core rules cannot show that it never gives ε
    lazy :: Int
    ");
}
