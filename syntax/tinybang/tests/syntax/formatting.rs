//! The style, by example.

use hop_syntax_tinybang::{format, parse};

#[track_caller]
fn check(text: &str, expected: &str) {
    for text in [text, expected] {
        let parsed = parse(text);
        assert_eq!(parsed.errors, []);
        assert_eq!(format(&parsed.root()), expected);
    }
}

#[test]
fn spaces_and_marks_are_made_regular() {
    check("let  a=`p(1+2)&‘q ! c in a . p", "let a = 'p (1 + 2) & 'q !c in\na.p\n");
    check("", "");
    check("\r\n// only\r\n", "// only\n");
}

#[test]
fn comments_and_one_empty_line_are_kept() {
    check(
        "#!/bin/hop\nlet a = 1 in // one\n\n\n\n# two\nlet b = a + // why\n 2 in b // end",
        "#!/bin/hop\nlet a = 1 in  // one\n\n# two\nlet b =\n  a\n  +  // why\n    2\nin\nb  // end\n",
    );
}

#[test]
fn a_long_object_has_a_line_for_each_part() {
    check(
        "let make = start -> seal ('position ref start & ('forward steps & 'self self -> self.position + steps) \
         & ('reset _ & 'self self -> let old = self.position in self.position = 0 in old)) in make",
        "\
let make = start -> seal (
  'position ref start
  & ('forward steps & 'self self -> self.position + steps)
  & ('reset _ & 'self self ->
    let old = self.position in
    self.position = 0 in
    old)
) in
make
",
    );
}

#[test]
fn a_long_conditional_has_a_line_for_each_arm() {
    check(
        "let weather = degrees -> if degrees < 0 then 'Freezing degrees else if degrees < 15 then 'Chilly degrees \
         else 'Pleasant degrees in weather",
        "\
let weather = degrees ->
  if degrees < 0 then 'Freezing degrees
  else if degrees < 15 then 'Chilly degrees
  else 'Pleasant degrees
in
weather
",
    );
}
