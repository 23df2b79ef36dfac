//! One slip gives one diagnostic that names it, and leaves the other items alone.

use hop_harness::project;
use hop_queries::{name_diagnostics, outline};

use crate::{says, summary};

const SLIPS: &[(&str, &str)] = &[
    ("v = {k = (1 +", "<+> expected a term after `+`"),
    ("v = (1 + 2;;", "<(> this `(` is never closed"),
    ("v = {k = 1,", "<{> this `{` is never closed"),
    ("v = 1 + 2);;", "<)> this `)` closes nothing"),
    ("v = 1", "<1> expected `;;` after this"),
    ("v = 1;", "<;> a single `;`"),
    ("v = {k = \"open};;", "<\"open};;> this string is not closed"),
    ("v = \"a\\qb\";;", "<\\q> `\\q` is not an escape"),
    ("v = \"\\ud800\";;", "<\\ud800> `\\ud800` is half of a surrogate"),
    ("v = 1 {- never closed;;", "<{- never closed;;> this comment is never closed"),
    ("v =\u{a0}1;;", "<\u{a0}> this is a no-break space"),
    ("v = “text”;;", "<“> `“` is a typographic quote"),
    ("v = 9223372036854775808;;", "<9223372036854775808> this integer does not fit"),
    ("v = 1e999;;", "<1e999> this number is too large"),
    ("v = 0x1F;;", "<0x1F> `0x1F` is not a number"),
    ("v = 1 < 2 < 3;;", "<<> comparisons do not chain"),
    ("v = 1 != 2;;", "<!=> HOP has no `!=`"),
    ("v = map \\k -> k;;", "<\\> as an argument"),
    ("v = [1, 2];;", "<1> a variant starts with its label"),
    ("v = [k (j = 1)];;", "<]> a variant's binds must be closed"),
    ("v = {k: 1};;", "<:> a field is defined with `=`"),
    ("v = {max-age = 1};;", "<-> expected `=`, found `-`\nA label that is no name needs quotes"),
    ("v = id (j = 1, k = 2) !;;", "<,> expected `)`, found `,`\nCommas part no arguments"),
    ("v = !before;;", "<!> expected a term, found `!`\nTo negate"),
    ("v = id !.k;;", "<.> expected `;;`, found `.`\nTo select from the result"),
    ("v = if 1 then 2;;", "<;;> expected `else`"),
    ("v = let k = 1,", "<,> expected a name to define"),
    ("v (k = k;;", "<(> this `(` is never closed"),
    ("v 0 = 1;;", "<0> expected a parameter or `=`"),
    ("v = {\nj = 1,\nk = 2 +,\nm = 3\n};;", "<,> expected a term"),
    ("v = {\nj = 1,\nk = 2,\n;;", "<{> this `{` is never closed"),
    ("v = let\nj = 1 +,\nk = 2\nin k;;", "<,> expected a term"),
    ("v : Int;;\nv = 1;;", "<:> expected `::`"),
    ("v :: (k: Int);;\nv = 1;;", "<(k: Int)> parameters need `->`"),
    ("v :: {k?: Int};;\nv = 1;;", "<?> only a field of `{+ …}`"),
    ("v :: Int => Int;;\nv = 1;;", "<=>> `=>` follows named parameters"),
    ("v :: a where a = Int;;\nv = 1;;", "<=> expected `<:` or `:>`"),
];

#[test]
fn a_slip_spoils_only_its_item() {
    let mut failures = Vec::new();
    for ((slip, expected), line_end) in
        SLIPS.iter().flat_map(|slip| ["\n", "\r\n", "\r"].map(|end| (slip, end)))
    {
        let text =
            format!("before = v;;\n{slip}\n-- Doc.\nafter k = k;;\nafter before;;\n").replace('\n', line_end);
        let (db, file) = project(&[("main.hop", &text)]);
        let found: Vec<_> = name_diagnostics(&db, file).iter().map(|found| summary(&db, found)).collect();
        let after = *outline(&db, file).definitions.last().unwrap();
        let is_whole = !after.is_broken(&db) && after.doc(&db).as_deref() == Some("Doc.");
        if !is_whole || found.len() != 1 || !found[0].starts_with(&format!("syntax {expected}")) {
            failures.push(format!("{slip:?}: {found:?}"));
        }
    }
    assert_eq!(failures, [""; 0]);
}

#[test]
fn layout_and_contextual_words_change_nothing() {
    says("#!/usr/bin/env hop\nv = let\nj = 1,\nk = {\nin = j,\n\"a b\" = 2,\n}\nin k.in", &[]);
    says("type as = as;; import where = where;; import (type 1) {- a {- nested -} one -}", &[]);
    says("type T a = {k: A where A = [r A], j: (a, if: Int) -> {+ m?: a} >> a & a | a}", &[]);
}
