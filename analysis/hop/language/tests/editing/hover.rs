//! What hover says of names, labels and expressions.

use hop_base::language::{Description, Editing};
use hop_language::HOP;

use crate::fixture;

fn described(marked: &str) -> Description {
    let fixture = fixture(marked);
    HOP.describe(&fixture.db, fixture.selection()).expect("no hover")
}

#[track_caller]
fn shows(marked: &str, headline: &str) {
    assert_eq!(described(marked).headline, headline);
}

#[test]
fn a_definition_shows_its_type_and_its_doc() {
    let hover = described("-- Counts links.\nde$0pth c = {end = 0, link rest = 1 + depth rest} c;;");
    assert_eq!(hover.headline, "depth :: A -> Int where A = [end] | [link A]");
    assert_eq!(hover.doc.as_deref(), Some("Counts links."));
}

#[test]
fn a_use_also_shows_its_instance() {
    let hover = described("keep v = v;; n = ke$0ep 1 + 1;;");
    assert_eq!((&*hover.headline, &*hover.details[0].code), ("keep :: a -> a", "keep :: Int -> Int"));
    assert_eq!(described("keep v = v;; f a b = {x = a, y = ke$0ep b};;").details, []);
}

#[test]
fn a_type_survives_errors_beside_it_and_in_it() {
    shows("broken = (1 +\ninc$0 n = n + 1;;", "inc :: Int -> Int");
    shows("in$0c n = n + \"one\";;", "inc :: Int -> Int");
}

#[test]
fn locals_labels_and_expressions_have_types() {
    shows("f $0n = n + 1;;", "n :: Int");
    shows("f = let $0word = \"w\" in word;;", "word :: String");
    shows("r = {$0size = 1};;", "size :: Int");
    shows("f n = n $0< 1;;", "Bool");
    shows("f n = show $0(n + 1) $1++ \"\";;", "Int");
    shows("import \"d.json\" as d;;\n== d.json\n{\"a$0 b\": 1.5}", "\"a b\" :: Float");
    shows("import \"m.hop\" as m;; m.t$0wo;;\n== m.hop\ntwo = 2", "two :: Int");
    shows("f :: Bo$0ol;; f = True;;", "type Bool = [false] | [true]");
}

#[test]
fn a_selection_shows_the_doc_of_the_field_that_supplies_it() {
    let hover = described(
        "other = {\n  -- No.\n  side = 1};;\nbox = {\n  -- In metres.\n  side = 2};;\nbox.si$0de;;",
    );
    assert_eq!((&*hover.headline, hover.doc.as_deref()), ("side :: Int", Some("In metres.")));
}

#[test]
fn a_json_key_shows_the_comment_above_it() {
    for line_end in ["\n", "\r\n", "\r"] {
        let json = "{\n  // \"old\": 1,\n  // In seconds.\n  /* At most 9. */\n  \"wait\": 2,\n  // Apart.\n\n  \"tries\": 3}";
        let doc = |key| {
            described(&format!(
                "import \"d.json\" as d;; d.$0{key};;\n== d.json\n{}",
                json.replace('\n', line_end)
            ))
            .doc
        };
        assert_eq!((doc("wait").as_deref(), doc("tries")), (Some("In seconds.\nAt most 9."), None));
    }
}

#[test]
fn a_label_in_a_type_shows_its_member_and_its_doc() {
    let hover = described("type T = {\n  -- In metres.\n  si$0de: List Int};;");
    assert_eq!((&*hover.headline, hover.doc.as_deref()), ("side: List Int", Some("In metres.")));
    shows("type T = [of$0f] | [on Int];;", "[off]");
}

#[test]
fn a_captured_name_says_so() {
    assert!(described("q = '(le$0ngth + 1);;").notes[0].contains("`^`"));
}

#[test]
fn a_hole_shows_what_is_wanted_and_what_fits() {
    let hover = described("count = 1;; word = \"w\";; f n = n * $0?;;");
    assert_eq!(hover.headline, "? :: Int");
    let fits = &hover.details[0].code;
    assert!(fits.starts_with("n :: Int\ncount :: Int") && !fits.contains("word"), "{fits}");
}

#[test]
fn comments_and_gaps_show_nothing() {
    for text in ["f = 1 + {- no$0te -} 2;;", "f = 1;;\n$0\ng = 2;;", "f = unkn$0own;;"] {
        let fixture = fixture(text);
        assert_eq!(HOP.describe(&fixture.db, fixture.selection()), None);
    }
}
