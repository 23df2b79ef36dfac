//! The formatter.

use hop_base::{TextRange, language::Checking};
use hop_mlart::MLART;
use hop_syntax_mlart::{Kind, Part, format, parse};

use crate::{
    generator::tour_or_program,
    mutation::token_ranges,
    support::{TOUR, for_programs, source},
};

#[test]
fn a_comment_that_passes_the_margin_breaks_no_line() {
    let text = format!("let value = call (* {} *) first second;;\n", "long ".repeat(20));
    assert_eq!(format(&text).unwrap(), text);
}

#[test]
fn formatting_gives_one_style() {
    let fixture = source(TOUR);
    insta::assert_snapshot!(MLART.format(&fixture.db, fixture.file).unwrap());
    let broken = source("let a = 1;;\nlet b = (;;");
    assert_eq!(&broken.text()[MLART.format(&broken.db, broken.file).unwrap_err().span.range], ";;");
}

/// The tree without white space and the `|` that the formatter may add, and then the comments.
fn skeleton(text: &str) -> (String, Vec<String>) {
    fn write(part: Part<'_>, tree: &mut String, comments: &mut Vec<String>) {
        match part.kind() {
            Kind::Whitespace | Kind::Bar => {}
            Kind::Comment => comments.push(part.text().replace("\r\n", "\n")),
            kind => {
                *tree += &format!("({kind:?} {}", part.text());
                part.children_with_trivia().for_each(|child| write(child, tree, comments));
                tree.push(')');
            }
        }
    }
    let (mut tree, mut comments) = (String::new(), Vec::new());
    parse(text)
        .iter()
        .flat_map(|phrase| phrase.root().children_with_trivia())
        .for_each(|part| write(part, &mut tree, &mut comments));
    (tree, comments)
}

#[test]
fn formatting_keeps_the_tree_and_the_comments_and_is_idempotent() {
    const GAPS: [&str; 9] = [
        "\n",
        "\n\n\n",
        "\r\n",
        " (* a *) ",
        "(* b *)\n",
        "\n(* c *)",
        "\n\n  (* d\n e *)\n\n",
        "\t",
        " (* f *)(* g *)\n(* h *)\n",
    ];
    let make = |rng: &mut fastrand::Rng| {
        let (text, rarity) = (tour_or_program(rng), rng.usize(2..60));
        let disturb = |range: TextRange| {
            [&text[range], if rng.usize(..rarity) == 0 { GAPS[rng.usize(..GAPS.len())] } else { "" }].concat()
        };
        token_ranges(&text).into_iter().map(disturb).collect()
    };
    for_programs(40, make, |text, _| {
        let formatted = format(text).unwrap();
        assert_eq!(skeleton(&formatted), skeleton(text), "in\n{formatted}");
        let again = format(&formatted).unwrap();
        let difference = formatted.lines().zip(again.lines()).find(|(a, b)| a != b);
        assert!(again == formatted, "a second pass changes {difference:#?} in\n{formatted}");
    });
}
