//! What `hop compat` says that users would lose.

use hop_base::language::Checking;
use hop_language::HOP;

#[track_caller]
fn loses(old: &str, new: &str, expected: &[&str]) {
    let fixture = super::program(&format!("{old}\n== new.hop\n{new}"));
    let breakages = HOP.breakages(&fixture.db, fixture.files[0], fixture.files[1]).unwrap();
    let losses: Vec<_> =
        breakages.iter().flat_map(|it| it.losses.iter().map(|loss| format!("{}: {loss}", it.name))).collect();
    assert_eq!(losses, expected);
}

#[test]
fn giving_more_and_asking_less_loses_nothing() {
    loses("r = {a = 1};; _own = 1", "r = {a = 2, b = 3};; extra = 1", &[]);
    loses("f r = r.a + r.b", "f r = r.a + 1", &[]);
    loses("f c = {on = 1} c", "f c = {on = 1, off = 0} c", &[]);
    loses("n t = {tip = 1, one x = n x} t", "n t = {tip = 1, one x = n x, two x y = n x + n y} t", &[]);
    loses("f n = n + 0", "f :: a -> a;; f n = n", &[]);
}

#[test]
fn losses_are_told_in_fields_and_cases() {
    loses(
        "gone = 1;; type Old = Int",
        "",
        &["gone: it is no longer defined", "Old: this type is no longer defined"],
    );
    loses(
        "make n = {size = n + 0, tag = 1}",
        "make n = {size = n + 0}",
        &["make: its result no longer has the field `tag`"],
    );
    loses("f _ r = r.a + 1", "f _ r = r.a + r.b", &["f: its argument 2 now needs the field `b`"]);
    loses(
        "f c = {on = 1, off = 0} c",
        "f c = {on = 1} c",
        &["f: its argument 1 can no longer be the case `off`"],
    );
    loses(
        "f c = if c then [a] else [b]",
        "f c = if c then [a] else [z]",
        &["f: its result can now be the case `z`, which users may not handle"],
    );
    loses(
        "r = {db = {port = 1}}",
        r#"r = {db = {port = ""}}"#,
        &["r: the field `port` of its field `db` was an Int, but can now be a String"],
    );
    loses("f (w) = w + 1", "f (w h) = w + h", &["f: it now needs the parameter `h`"]);
    loses("e = {+ a = 1}", "e = {+ a = 1, b = 2}", &["e: it now also sets the field `b`"]);
}
