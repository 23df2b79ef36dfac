//! Definition and references. `«»` stand around the places expected.

use hop_base::language::Editing;
use hop_harness::Fixture;
use hop_language::HOP;

use crate::fixture;

/// The fixture without its `«»`, and its text without the cursor.
fn with_marks(text: &str) -> (Fixture, String) {
    (fixture(&text.replace(['«', '»'], "")), text.replace("$0", ""))
}

#[track_caller]
fn leads_to(text: &str) {
    let (fixture, expected) = with_marks(text);
    assert_eq!(fixture.marked(HOP.origins(&fixture.db, fixture.cursor(), &fixture.files)), expected);
}

#[track_caller]
fn finds(text: &str) {
    let (fixture, expected) = with_marks(text);
    let entity = HOP.entity(&fixture.db, fixture.cursor(), &fixture.files).expect("no entity");
    assert_eq!(fixture.marked(entity.occurrences.iter().map(|occurrence| occurrence.span)), expected);
}

#[test]
fn names_lead_to_their_binders() {
    leads_to("f «n» n = ^$0n + n;;");
    leads_to("f top@(«n») (n) = top@$0n + n;;");
    leads_to("f «top»@(n) = t$0op@n;;");
    leads_to("$0k :: Int;; «k» = 1;;");
    leads_to("import \"m.hop\" as m;; m.$0k;;\n== m.hop\n«k» = 1;;");
    leads_to("import \"m.hop\" as m;; type U = m.$0T;;\n== m.hop\ntype «T» = Int;;");
    leads_to("type T «a» = [t $0a];;");
    leads_to("type T = $0R where «R» = [r R];;");
}

#[test]
fn a_prelude_name_leads_into_the_prelude() {
    let fixture = fixture("ma$0p;;");
    let origin = HOP.origins(&fixture.db, fixture.cursor(), &[])[0];
    assert!(origin.file.is_embedded(&fixture.db));
    assert_eq!(fixture.text_at(origin), "map");
}

#[test]
fn labels_lead_to_what_supplies_them() {
    leads_to("get r = r.$0w;; get {«w» = 1};; get {«w» = 2};; {w = 3};;");
    leads_to("f v = {$0on = 1, off = 0} v;; f [«on»];; [on];;");
    leads_to("f v = {«on» = 1, off = 0} v;; f [$0on];;");
    leads_to("f ($0w) = w;; f («w» = 1) !;; {«w» = 2} f;;");
    leads_to("q = '($0w + 1);; q {«w» = 1};; {w = 2};;");
    leads_to("import \"d.json\" as d;; d.inner.$0w;;\n== d.json\n{\"w\": 1, \"inner\": {«\"w\"»: 2}}");
}

#[test]
fn a_label_does_not_lead_to_the_other_users_of_its_signature() {
    const ALIAS: &str = "f :: T -> Int;; f r = r.$0w;; g :: T -> Int;; g r = r.w;;";
    leads_to(&format!("type T = {{«w»: Int}};; {ALIAS}"));
    leads_to(&format!("type T = {{w: Int}};; {ALIAS} f {{«w» = 1}};;"));
    leads_to("f :: [on] -> Int;; f v = {«on» = 1} v;; f [$0on];; f [on];;");
    leads_to("f :: (w: Int) -> Int;; f («w») = w;; f ($0w = 1) !;; f (w = 2) !;;");
}

#[test]
fn references_to_a_name_respect_scope_and_cross_files() {
    finds("«$0k» = 1;; f k = k + ^«k»;; '(k);;");
    finds(
        "import \"m.hop\" as m;; k = m.«k»;;\n== m.hop\n«k» :: Int;; «$0k» = 1;;\n== n.hop\nimport \"m.hop\";; «k»;;",
    );
    finds("import \"m.hop\" as «$0m»;; type U = «m».T;; «m».k;;\n== m.hop\nk = 1;; type T = Int");
}

#[test]
fn references_to_a_label_follow_the_flow() {
    finds("get :: {«w»: Int} -> Int;; get r = r.«w»;; get (id {«$0w» = 1});; (id {w = 2}).w;;");
    finds("f («w») = «w» + «w»;; f («$0w» = 1) !;;");
    finds("import \"m.hop\" as m;; get r = r.«k»;; get m + m.«k»;;\n== m.hop\n«$0k» = 1;;");
}
