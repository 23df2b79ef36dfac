//! Where errors land, what they say, and their quick fixes.

use super::{findings, program, rejects};

/// The first fix of the program's one finding turns it into `mended`.
#[track_caller]
fn mends(text: &str, expected: &str, mended: &str) {
    rejects(text, expected);
    let fixture = program(text);
    assert_eq!(fixture.edited(&findings(&fixture)[0].fixes[0].edits), mended);
    assert!(findings(&program(mended)).iter().all(|it| it.code == "hole"), "{mended}");
}

#[test]
fn a_trace_leads_from_origin_to_use_across_files() {
    let fixture = program(
        r#"import "shop.hop";; import "item.json" as item;; gross item
== shop.hop
taxed cents = cents * 2;; gross order = taxed order.net
== item.json
{"net": "12"}"#,
    );
    let [error] = &findings(&fixture)[..] else { panic!("one error") };
    assert_eq!(error.message, "`item.net` is a String, but `gross` needs an Int there");

    let steps: Vec<_> =
        error.related.iter().map(|step| (fixture.text_at(step.span), step.message.as_str())).collect();
    let later =
        [("order.net", "selected here and passed to `taxed`"), ("cents * 2", "`*` needs an Int here")];
    assert_eq!(steps[1..], later);
    assert!(steps[0].0.contains("net") && steps[0].1 == "the String is written here", "{steps:?}");
}

#[test]
fn messages_say_where_in_an_argument_the_value_lies() {
    rejects(
        r#"words = #["a"];; sum words"#,
        "mismatch <words> an element of `words` is a String, but `sum` needs an Int",
    );
    rejects(
        r#"name _ = "n";; tally f = f 0 + 1;; tally name"#,
        "mismatch <name> the result of `name` is a String",
    );
    rejects(
        r#"next n = n + 1;; greet f = f "hi";; greet next"#,
        "mismatch <next> `next` needs an Int, but `greet` gives it a String",
    );
    rejects("r = 7 << {+ x = 1};; r.x", "mismatch <r> what lies beneath the overlays of `r` is an Int");
    rejects("next n = n + 1;; next 1 2", "mismatch <next 1 2> `next` is given too many arguments");
    rejects("plus a b = a + b;; (plus 1).total", "mismatch <plus 1> `plus 1` is a function, but");
}

#[test]
fn misspelt_labels_get_the_nearest_name() {
    mends("box = {height = 1};; box.hieght", "missing-field <hieght>", "box = {height = 1};; box.height");
    mends(
        "r = {a = 1} << {+ depth = 2};; r.dept",
        "missing-field <dept>",
        "r = {a = 1} << {+ depth = 2};; r.depth",
    );
    mends("up r = r.level + 1;; up {levle = 1}", "missing-field", "up r = r.level + 1;; up {level = 1}");
    mends("c = {circle r = r};; c [cirlce 1]", "missing-case", "c = {circle r = r};; c [circle 1]");
    mends("f (width) = width;; f (widht = 1) !", "missing-parameter", "f (width) = width;; f (width = 1) !");
}

#[test]
fn what_is_missing_can_be_added() {
    mends("r = {a = (1)};; r.total", "missing-field", "r = {a = (1), total = ?};; r.total");
    mends("{on = 1} [dim 3]", "missing-case", "{on = 1, dim _x = ?} [dim 3]");
    mends("f (p q) = p + q;; f (p = 1) !", "missing-parameter", "f (p q) = p + q;; f (p = 1) (q = ?) !");
}

#[test]
fn the_slips_that_the_language_invites_are_recognised() {
    mends("r = {a = 1} << {b = 2};; r.b + 1", "mismatch", "r = {a = 1} << {+ b = 2};; r.b + 1");
    mends(
        "f (n) = n;; f (n = 1) + 2",
        "mismatch <f (n = 1)> `f (n = 1)` is a function that waits for `!`",
        "f (n) = n;; f (n = 1) ! + 2",
    );
    mends(
        r"triple n = 3 * n;; '(map (\v -> triple v) l) {l = #[], map = map}",
        "missing-field",
        r"triple n = 3 * n;; '(map (\v -> ^^triple v) l) {l = #[], map = map}",
    );
    assert!(
        rejects("plus a b = a + b;; plus 1 * 2", "mismatch <plus 1>")
            .message
            .ends_with("An argument may be missing.")
    );
    rejects(
        "{pair a = a + 1} [pair 1 2]",
        "payload-count <[pair 1 2]> `pair` has 2 payloads here, but its case takes 1 payload",
    );
    rejects(
        "{pair a b = a + b} [pair 1] + 1",
        "payload-count <[pair 1]> `pair` has 1 payload here, but its case takes 2",
    );
}

#[test]
fn an_error_says_what_settling_assumed() {
    let guessed =
        rejects(r"walk l = {stop = 0, go = \rest -> walk rest} l;; walk [go 1 [stop]]", "payload-count");
    assert!(guessed.message.contains("assumed to take 1 payload"), "{}", guessed.message);
    let cases: Vec<_> = (0..9).map(|index| format!("{{k = {index}}} f")).collect();
    let crowded = rejects(&format!(r"many f = {};; many (\(k) -> k)", cases.join(" + ")), "mismatch");
    assert!(crowded.message.contains("more than 8 cases"), "{}", crowded.message);
}

#[test]
fn a_slip_in_one_call_or_operator_gives_one_error() {
    let swapped = rejects(r"map #[1] (\n -> n)", "mismatch <#[1]>");
    assert!(swapped.message.ends_with("in the wrong order."), "{}", swapped.message);
    rejects(r#"pad n s = s ++ show (n + 1);; pad "x" ++ "!""#, r#"mismatch <"x">"#);
    assert!(rejects("#[1] ++ #[2]", "mismatch <#[1]>").message.ends_with("`append` joins lists."));
    assert!(rejects("0.5 + 1.5", "mismatch <0.5>").message.contains("`addFloat`"));
}

#[test]
fn independent_slips_in_one_definition_each_get_an_error() {
    let fixture = program(r#"r = {a = 1};; all = {p = r.x, q = r.y, s = 1 + "s"}"#);
    assert_eq!(findings(&fixture).len(), 3);
}

#[test]
fn the_extensions_that_a_missing_field_might_come_from_are_shown() {
    let text = "late r = r << {+ finee = 1};; loan = late {days = 2};; loan.fine";
    let error = rejects(text, "missing-field <fine>");
    assert!(error.related.iter().any(|step| &text[step.span.range] == "{+ finee = 1}"), "{error:?}");
}

#[test]
fn a_parameter_that_nothing_fits_gets_one_warning() {
    let expected = "impossible-parameter <n> `n` is used as an Int and as a String";
    rejects(r#"f n = {a = n + 1, b = n ++ "s"};; g m = f m"#, expected);
    rejects("f r = r.x + r", "impossible-parameter <r>");
}

#[test]
fn lists_are_spoken_of_as_lists() {
    rejects("odd = [cons 1 2];; sum odd", "mismatch <odd> the tail of `odd` is an Int");
    rejects(
        "first :: List a -> a;; first l = {cons h _ = h} l",
        "missing-case <l> there is no case for `nil`",
    );
}

/// The texts that the related locations of the one finding underline.
#[track_caller]
fn trace(text: &str, expected: &str) -> Vec<String> {
    rejects(text, expected).related.iter().map(|step| text[step.span.range].to_owned()).collect()
}

#[test]
fn a_function_that_is_left_over_leads_back_to_the_call_that_is_short() {
    let text = "above low high n = n > low + high;; large = above 1;;
        count test = if test 0 then 1 else 0;; count large";
    let error = rejects(text, "mismatch <large>");
    let short = error.related.iter().find(|step| &text[step.span.range] == "above 1");
    assert_eq!(short.unwrap().message, "`above 1` still takes 2 arguments");
}

#[test]
fn a_trace_enters_definitions_whose_cases_are_settled() {
    let size = "size t = {tip = 1, fork l r = size l + size r} t;;";
    // No tree here has a fork, so only settling takes that case.
    let text =
        format!("{size} grow t = {{tip = [tip], fork l _ = [frok (grow l) [tip]]}} t;; size (grow [tip])");
    assert!(trace(&text, "missing-case").contains(&"[frok (grow l) [tip]]".into()));
    let text = format!("{size} stump = [fork [tip]];; size stump");
    assert!(trace(&text, "payload-count").contains(&"[fork [tip]]".into()));
    let text = "count t = {end = 0, link (to) = count to} t;; one = [link (too = [end]) !];; count one";
    assert!(trace(text, "missing-parameter").contains(&"[link (too = [end]) !]".into()));
}

#[test]
fn each_use_of_a_faulty_case_is_traced_to_it() {
    let text = "size t = {tip = 0, fork n _ _ = n} t;; join l r = [fork (size l + size r) l r];;
        turn l r = {tip = join l, fork _ a b = join a (join b r)} l;;
        even l r = if size l > size r then turn l r else join l r;;
        grow n t = {tip = [tip], fork _ l r =
            {lt = even (grow n l) r, eq = t, gt = even l (grow n r)} (compare n 0)} t;;";
    let errors = findings(&program(text));
    assert_eq!(errors.len(), 2);
    for error in errors {
        assert!(error.related.iter().any(|step| &text[step.span.range] == "join l"), "{error:?}");
    }
}

#[test]
fn an_error_around_another_is_not_reported() {
    let text = "cell x = {vaule = x};; again c = cell c.value;; read c = c.value;; read (again (cell 1))";
    rejects(text, "missing-field <cell 1>");
}

#[test]
fn the_arguments_of_a_call_that_is_short_ask_nothing_of_its_users() {
    rejects("ids r = sum (map r.items);; ids {items = #[1]}", "mismatch <map r.items>");
}

#[test]
fn a_selection_from_a_function_is_blamed_and_not_what_the_function_does_with_it() {
    let text = "queue a b = {size = length a + length b, rest = (queue b).size}";
    rejects(text, "mismatch <queue b> `queue b` is a function, but a record with the field `size` is needed");
}

#[test]
fn a_record_laid_over_a_record_gets_a_warning_where_it_is_printed() {
    mends("{a = 1} << {b = 2}", "record-as-overlay <{b = 2}>", "{a = 1} << {+ b = 2}");
    mends(
        "tuned r = r << {+ db = r.db << {port = 2}};; tuned {db = {port = 1}}",
        "record-as-overlay",
        "tuned r = r << {+ db = r.db << {+ port = 2}};; tuned {db = {port = 1}}",
    );
    super::accepts("{on = 1, off = 0} << {yes = [on], no = [off]};; succ << {yes = 1, no = 0}");
}
