//! The readable view.

use hop_base::language::TypeView;

fn shows(source: &str) {
    super::shows(TypeView::Readable, source);
}

#[test]
fn combinators_have_their_ml_types() {
    shows(
        r"substitute f g x = f x (g x);; -- (a -> b -> c) -> (a -> b) -> a -> c
        thrice f x = f (f (f x));; -- (a -> a) -> a -> a
        repeatWhile p f x = if p x then repeatWhile p f (f x) else x;; -- (a -> Bool) -> (a -> a) -> a -> a
        escape f k = f (\x _ -> k x) k;; -- ((a -> b -> c) -> (a -> c) -> d) -> (a -> c) -> d
        conjunction a b = a && b;; -- Bool -> Bool -> Bool
        stuck x = stuck x;; -- a -> b",
    );
}

#[test]
fn variants_become_the_aliases_in_scope() {
    shows(
        r"type Result e a = [failed e] | [fine a];;
        type Rose a = [rose a (List (Rose a))];;
        backwards l = let go acc r = {nil = acc, cons h t = go [cons h acc] t} r in go #[] l;; -- List a -> List a
        final l = {nil = [none], cons h t = {nil = [some h], cons _ _ = final t} t} l;; -- List a -> Maybe a
        unfold f s = {none = #[], some p = [cons p.item (unfold f p.seed)]} (f s);; -- (a -> Maybe {item: b, seed: a}) -> a -> List b
        orbit f x = [cons x (orbit f (f x))];; -- (a -> a) -> a -> List a
        faults l = concatMap (\r -> {failed e = #[e], fine _ = #[]} r) l;; -- List (Result a b) -> List a
        labels r = {rose x kids = [cons x (concatMap labels kids)]} r;; -- Rose a -> List a
        singletons l = map (\x -> [cons x #[]]) l;; -- List a -> List (List a)
        ragged = #[{id = 1, tag = 2.0}, {id = 2}];; -- List {id: Int}",
    );
}

#[test]
fn recursion_is_named_once_and_not_at_an_arrow() {
    shows(
        "plus a b = {zero = b, next m = [next (plus m b)]} a;; -- A -> A -> A where A = [next A] | [zero]
        ticks n = {now = n, later d = ticks (n + d)};; -- Int -> A where A = {later: Int -> A, now: Int}
        tidy e = {unit = [unit], pair a b = [pair (tidy b) [unit]], wrap a = tidy a} e;; -- A -> A where A = [pair A A] | [unit] | [wrap A]",
    );
}

#[test]
fn a_function_that_does_not_recur_can_still_have_a_recursive_type() {
    shows(
        "turn t = {tip = t, fork l r = {tip = t, fork a b = [fork a [fork b r]]} l} t;; -- A -> A where A = [fork A A] | [tip]
        wrapped n x = if n < 1 then x else wrapped (n - 1) {inner = x};; -- Int -> a -> A where A = a | {inner: A}",
    );
}

#[test]
fn what_is_returned_stays_a_variable() {
    shows(
        "heavier a b = if a.mass > b.mass then a else b;; -- a -> a -> a where a <: {mass: Int}
        skipLight l = dropWhile (\\p -> p.mass < 1) l;; -- List a -> List a where a <: {mass: Int}
        unless c x = if c then [skipped] else x;; -- Bool -> a -> a | [skipped]
        aged p = p << {+ years = p.years + 1};; -- a -> a << {+ years: Int} where a <: {years: Int}
        flagged p = if p.late then p << {+ fee = 5} else p;; -- a -> a << {+ fee?: Int} where a <: {late: Bool}",
    );
}

#[test]
fn the_right_of_an_overlay_reads_as_an_extension() {
    shows(
        r#"options o = {depth = 1, label = "x"} << o;; -- {+ depth?: Int, label?: String} -> {depth: Int, label: String}
        deeper o = ({depth = 1} << o).depth + 1;; -- {+ depth?: Int} -> Int
        named o = ({depth = 1} << o).label ++ "!";; -- {+ depth?: a, label: String} -> String
        width = (\n -> n * 8) << stringLength;; -- String -> Int"#,
    );
}

#[test]
fn payloads_are_counted_in_cases_written_with_lambdas() {
    shows(
        r"pipeline l = {nil = \x -> x, cons = \f rest x -> f (pipeline rest x)} l;; -- List (a -> a) -> a -> a
        value e = {lit = \n _ -> n, both = \a b env -> value a env + value b env} e;; -- A -> a -> Int where A = [both A A] | [lit Int]
        whenever fallback f m = {none = fallback, some = f} m;; -- a -> (b -> a) -> Maybe b -> a",
    );
}

#[test]
fn a_record_that_supplies_parameters_is_no_case() {
    shows(
        r#"banner (title columns) = title ++ show (columns + 1);;
        render page = {title = "t", columns = 80} page ++ "!";; -- ((columns: Int, title: String) -> String) -> String
        hue c = {red = 0, green = 120} c;; -- [green] | [red] -> Int"#,
    );
}

#[test]
fn what_is_compared_with_a_literal_has_its_type() {
    shows(
        r#"isOne n = n == 1;; -- Int -> Bool
        isRoot u = u.login == "root";; -- {login: String} -> Bool
        same a b = a == b;; -- Int | String -> Int | String -> Bool"#,
    );
}

#[test]
fn a_long_type_wraps_with_every_further_line_indented() {
    let fields: Vec<_> = (0..30).map(|index| format!("field{index} = {index}")).collect();
    let fixture = super::program(&format!("wide x = {{{}, self = wide x}}", fields.join(", ")));
    let text = fixture.type_of("wide", TypeView::Readable);
    assert!(text.lines().count() > 30 && text.lines().all(|line| line.len() <= 100), "{text}");
    assert!(text.lines().skip(1).all(|line| line.starts_with(' ')), "{text}");
}

#[test]
fn a_result_like_an_argument_has_variables_of_its_own() {
    shows(
        "graft t f = {bud x = f x, fork l r = [fork (graft l f) (graft r f)]} t;; -- A -> (a -> B) -> B where A = [bud a] | [fork A A], B = [bud b] | [fork B B]
        when c e = if c then e else {+};; -- Bool -> a -> a | {+}",
    );
}

#[test]
fn a_part_that_occurs_three_times_is_named() {
    shows(
        "later a b = if a.day > 1 then a else if b.day > 1 then b else {day = 1, hour = 1, minute = 1, month = 1, year = 1, zone = 1};; -- A -> A -> A where A = {day: Int, hour: Int, minute: Int, month: Int, year: Int, zone: Int}",
    );
}
