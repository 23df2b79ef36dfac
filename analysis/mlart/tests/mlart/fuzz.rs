//! Broken and random text through the parser, the formatter and every feature.

use hop_base::{
    Position, Span, TextRange, TextSize,
    language::{Editing, Running},
};
use hop_mlart::MLART;
use hop_syntax_mlart::{Kind, Part, format, parse};

use crate::{
    generator::{mutated, program, token_ranges},
    support::{Fixture, TOUR, for_programs},
};

fn ask_everything(fixture: &Fixture, range: TextRange) {
    let (db, file, whole) = (&fixture.db, fixture.file, fixture.whole().range);
    let (at, span) = (Position { file, offset: range.end() }, Span { file, range });
    let mut ranges = MLART.enclosing_ranges(db, at);
    ranges.extend(MLART.describe(db, span).map(|it| it.range));
    ranges.extend(MLART.describe(db, Span { file, range: TextRange::empty(at.offset) }).map(|it| it.range));
    ranges.extend(MLART.origins(db, at, &[]).iter().map(|it| it.range));
    ranges.extend(MLART.entity(db, at, &[]).iter().flat_map(|it| &it.occurrences).map(|it| it.span.range));
    ranges.extend(MLART.rename(db, at, "Fresh", &[]).iter().flatten().map(|it| it.span.range));
    ranges.extend(MLART.completions(db, at).map(|it| it.range));
    ranges.extend(MLART.actions(db, span).iter().flat_map(|it| &it.fix.edits).map(|it| it.span.range));
    ranges.extend(MLART.highlights(db, span).iter().map(|it| it.range));
    ranges.extend(MLART.hints(db, span).iter().map(|it| TextRange::empty(it.offset)));
    MLART.call_at(db, at);
    assert!(ranges.iter().all(|range| whole.contains_range(*range)), "at {range:?}");
}

fn ask_about_the_file(fixture: &Fixture) {
    let (db, file) = (&fixture.db, fixture.file);
    let mut ranges: Vec<_> = fixture
        .errors()
        .iter()
        .flat_map(|it| it.related.iter().map(|it| it.span).chain([it.span]))
        .map(|it| it.range)
        .collect();
    ranges.extend(MLART.symbols(db, file).iter().map(|it| it.range));
    ranges.extend(MLART.calls(db, file).iter().map(|it| it.site));
    ranges.extend(MLART.folds(db, file).iter().map(|it| it.range));
    ranges.extend(MLART.runnables(db, file));
    assert!(ranges.iter().all(|range| fixture.text().get(std::ops::Range::<usize>::from(*range)).is_some()));
    fixture.types();
}

#[test]
fn every_feature_answers_at_every_token() {
    let fixture = Fixture::of(TOUR);
    token_ranges(TOUR)
        .into_iter()
        .filter(|range| !TOUR[*range].trim().is_empty())
        .for_each(|range| ask_everything(&fixture, range));
}

#[test]
fn every_feature_answers_where_the_text_is_cut_short() {
    let mut fixture = Fixture::of("");
    ask_everything(&fixture, TextRange::default());
    for range in token_ranges(TOUR) {
        fixture.set(&TOUR[..usize::from(range.end())]);
        ask_everything(&fixture, range);
        fixture.errors();
    }
}

#[test]
fn broken_text_loses_nothing_and_brings_nothing_down() {
    let make = |rng: &mut fastrand::Rng| {
        let text = if rng.u8(..4) == 0 { program(rng) } else { TOUR.into() };
        (0..rng.u8(1..6)).fold(text, |text, _| mutated(&text, rng))
    };
    for_programs(40, make, |text, rng| {
        assert_eq!(parse(text).iter().map(|phrase| phrase.syntax().to_string()).collect::<String>(), text);
        let (fixture, ranges) = (Fixture::of(text), token_ranges(text));
        ask_about_the_file(&fixture);
        for _ in 0..4 {
            let first = rng.usize(..ranges.len());
            ask_everything(
                &fixture,
                ranges[first].cover(ranges[(first + rng.usize(..4)).min(ranges.len() - 1)]),
            );
        }
        let (_, error) = fixture.run_briefly();
        assert!(error.is_none_or(|error| error.code != "stuck") || !fixture.errors().is_empty());
    });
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
        let (text, rarity) = (if rng.bool() { program(rng) } else { TOUR.into() }, rng.usize(2..60));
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

#[test]
fn renaming_anything_keeps_what_the_program_prints() {
    for_programs(
        8,
        |rng| if rng.bool() { TOUR.into() } else { program(rng) },
        |text, rng| {
            let (fixture, ranges) = (Fixture::of(text), token_ranges(text));
            let (printed, _) = fixture.run_briefly();
            for _ in 0..30 {
                let offset: TextSize = ranges[rng.usize(..ranges.len())].start();
                let name = rng.choice(["Fresh", "a", "b", "id", "state", "total", "'a", "No"]).unwrap();
                if let Ok(edits) =
                    MLART.rename(&fixture.db, Position { file: fixture.file, offset }, name, &[])
                {
                    let renamed = crate::support::accepted(&fixture.edited(&edits));
                    assert_eq!(renamed.run_briefly().0, printed, "after {edits:?}");
                }
            }
        },
    );
}
