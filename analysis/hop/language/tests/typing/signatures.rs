//! Signatures and aliases.

use hop_base::language::TypeView;

use super::{accepts, findings, program, rejects};

#[test]
fn signatures_are_polymorphic_in_their_own_recursion() {
    accepts("nest :: Int -> a -> Int;; nest n x = if n == 0 then 0 else nest (n - 1) {inner = x}");
}

#[test]
fn a_signature_may_stand_in_a_mutually_recursive_group() {
    let group = "ping n = if n == 0 then [true] else pong (n - 1);; pong n = ping n;;";
    accepts(&format!("{group} ping :: Int -> Bool"));
    rejects(&format!("{group} ping :: Int -> Int"), "mismatch <[true]>");
}

#[test]
fn a_failure_points_at_the_part_that_breaks_the_promise() {
    rejects(
        r#"f :: Bool -> Int;; f c = if c then 1 else "one""#,
        r#"mismatch <"one"> `"one"` is a String, but the signature"#,
    );
    rejects("f :: {x: Int} -> Int;; f r = r.y", "missing-field <y> `r` has no field `y`");
    rejects("f :: a -> b -> a;; f _ y = y", "mismatch <y>");
    rejects("f :: Maybe Int -> Int;; f m = {some n = n} m", "missing-case <m> there is no case for `none`");
}

#[test]
fn bounds_and_unions_are_tried_in_turn() {
    accepts("f :: a -> Int where a <: {x: Int}, a <: {y: Int};; f r = r.x + r.y");
    accepts("f :: a -> b where a <: b;; f x = x");
    accepts("f :: a -> a where a :> Int;; f _ = 1");
    accepts(r#"f :: Bool -> {x: Int} | {y: String};; f c = if c then {x = 1} else {y = ""}"#);
    accepts(r#"f :: (Int -> Int) & (String -> String) -> {n: Int, s: String};; f g = {n = g 1, s = g ""}"#);
    rejects("f :: {x: Int} | {y: Int};; f = {z = 1}", "missing-field");
}

#[test]
fn overlays_are_peeled() {
    accepts("f :: a -> a << {+ x: Int, y: Int};; f r = r << {+ x = [old]} << {+ y = 1, x = 2}");
    accepts(
        "f :: ({x: Int} >> {x: Int, y: Int}) -> Int;; f e = g ({x = 1} << e);; g :: {x: Int, y: Int} -> Int;; g r = r.y",
    );
    accepts("r :: {x: Int} << {+ y: Int};; r = {x = 1, y = 2};; r.y");
    rejects("f :: a -> a << {+ x: Int};; f r = r << {+ x = 1, y = 2}", "extra-field");
    rejects(r#"r :: {x: Int};; r = 7 << error "never comes""#, "mismatch <7>");
    rejects("r :: A where A = A << {+ x: Int};; r = {x = 1}", "mismatch");
}

#[test]
fn malformed_types_are_refused_where_they_are_written() {
    rejects("x :: Int & String;; x = x", "invalid-type <Int & String> `&` can stand only");
    rejects("f :: a << {+ x: Int} -> Int;; f _ = 1", "invalid-type <a << {+ x: Int}> `<<` can stand only");
    rejects(
        "f :: {x: Int} | {y: Int} -> Int;; f _ = 1",
        "invalid-type <{x: Int} | {y: Int}> where a type takes",
    );
    rejects("x :: A where A = A | Int;; x = 1", "invalid-type");
    rejects("x :: List;; x = #[]", "invalid-type <List> `List` takes 1 argument, but is given 0");
    rejects("f :: a -> a where a <: Int, a :> String;; f x = x", "invalid-type");
    rejects("type Box = [box a];; x :: Box;; x = [box 1]", "invalid-type <a> `a` is not a parameter");
    rejects("type Nest a = [more (Nest (List a))]", "invalid-type <Nest (List a)> `Nest` may recur only");
}

#[test]
fn aliases_may_be_mutually_recursive_and_imported() {
    accepts(
        "type Wood a = List (Trunk a);; type Trunk a = [trunk a (Wood a)];; t :: Trunk Int;; t = [trunk 1 #[[trunk 2 #[]]]]",
    );
    let main = r#"import "geo.hop" as geo;; origin :: geo.Spot;; origin = {x = 0};; east = {x = 1}"#;
    let fixture = program(&format!("{main}\n== geo.hop\ntype Spot = {{x: Int}}"));
    assert_eq!(findings(&fixture), []);
    assert_eq!(fixture.type_of("east", TypeView::Readable), "geo.Spot");
}

#[test]
fn a_hole_may_be_matched_on_under_a_signature() {
    rejects("f :: a -> a;; f y = {x = y} ?", "hole");
}
