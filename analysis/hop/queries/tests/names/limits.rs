//! Long chains are taken, and deep nesting is refused.

use std::path::Path;

use hop_base::{Contents, Db};
use hop_harness::{on_large_stack, project};
use hop_queries::name_diagnostics;

use crate::{reports, says};

#[test]
fn flat_chains_are_not_nesting() {
    for link in
        ["1 + ", "if id then 1 else ", "let _k = id in ", "id ", "id.", "if id then 1 else let _k = 1 in "]
    {
        says(&format!("{}id", link.repeat(6_000)), &[]);
    }
    says(&format!("type T = {}Int", "Int -> ".repeat(6_000)), &[]);
}

#[test]
fn deep_nesting_is_refused_once() {
    on_large_stack(|| {
        for (opener, closer) in
            [("(", ")"), ("[k ", "]"), ("{k = ", "}"), ("- ", ""), ("\\_ -> ", ""), ("#[", "]")]
        {
            says(&format!("{}1{}", opener.repeat(1_000), closer.repeat(1_000)), &[]);
            says(&format!("v = {}\nw = v;;", opener.repeat(10_000)), &["too-deep"]);
        }
        for opener in ["(", "[k ", "{k: ", "List ("] {
            says(&format!("type T = {}", opener.repeat(10_000)), &["too-deep"]);
        }
        reports(&[("data.json", &"[".repeat(10_000))], &["too-deep"]);
    });
}

#[test]
fn a_long_chain_of_imports_can_be_closed_into_a_cycle_and_opened_again() {
    on_large_stack(|| {
        let link = |n| (format!("f{n}.hop"), format!("import \"f{}.hop\" as next;; v = next.v;;", n + 1));
        let files: Vec<_> = (0..1_000).map(link).collect();
        let (mut db, first) = project(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text))));
        let last = db.file(Path::new("f1000.hop"));
        for (text, expected) in [("v = 1", &[][..]), ("import \"f0.hop\"", &["import-cycle"]), ("v = 2", &[])]
        {
            db.set_contents(last, Contents::text(text));
            assert_eq!(Vec::from_iter(name_diagnostics(&db, first).iter().map(|found| found.code)), expected);
        }
    });
}
