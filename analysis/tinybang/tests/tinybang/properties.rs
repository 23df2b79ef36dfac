//! Seeded properties of the checker, the parser and the formatter.

use std::time::Duration;

use hop_base::language::Checking;
use hop_harness::{Case, Fixture, for_cases};
use hop_syntax_core::Kind;
use hop_syntax_tinybang::{SyntaxKind, SyntaxNode, lex, parse};
use hop_tinybang::TINYBANG;

use crate::{
    fixture::{Shown, outcome_text, program, with_library},
    generator::Generator,
    sweep::ask_everything,
};

const PATIENCE: Duration = Duration::from_millis(50);

/// What `source` prints, if it is accepted and ends.
#[track_caller]
fn run_if_accepted(source: &str, case: &mut Case) -> Option<String> {
    let fixture = program(source);
    case.trying(fixture.text());
    let outcome = fixture.errors().is_empty().then(|| outcome_text(fixture.run_within(PATIENCE)))?;
    assert!(!outcome.starts_with("stuck"), "{outcome}");
    (outcome != "interrupted" && !outcome.starts_with("overflow")).then_some(outcome)
}

/// A pattern that tests all that a pattern can of the value that is written as `node`.
fn pattern_for(node: &SyntaxNode) -> String {
    match node.first_token().map(|token| token.kind()) {
        Some(SyntaxKind::RefKw) if node.kind() == SyntaxKind::Prefix => "ref _ ".into(),
        Some(SyntaxKind::Digits) if node.kind() == SyntaxKind::Leaf => "int ".into(),
        _ => node
            .children_with_tokens()
            .map(|child| child.as_node().map_or_else(|| child.to_string(), pattern_for))
            .collect(),
    }
}

/// A program grows by whichever random statements are accepted. After each, it is offered a trap that the
/// statement's actual value falls into, so a type that leaves out that value lets a stuck program through.
#[test]
fn no_accepted_program_gets_stuck() {
    let (mut accepted, mut rejected) = (0, 0);
    for_cases(60, |case| {
        let (mut generator, mut source) = (Generator::new(case), "@\n".to_owned());
        for _ in 0..16 {
            let depth = generator.random.usize(1..4);
            let (statement, effect) = generator.statement(depth);
            let Some(value) = run_if_accepted(&format!("{source}{statement}{effect}"), case) else {
                generator.retract(&statement);
                rejected += 1;
                continue;
            };
            source += &statement;
            accepted += 1;
            let value = value.replace("<function>", "_").replace("...", "_").replace('-', "");
            let pattern = pattern_for(&parse(&value).root());
            let trapped = format!("{source}(({pattern} -> () ()) & (_ -> 0)) {effect}");
            assert_eq!(run_if_accepted(&trapped, case), None);
            assert_eq!(parse(&with_library(&trapped)).errors, []);
        }
    });
    assert!(accepted * 4 > rejected && rejected * 20 > accepted, "{accepted} accepted, {rejected} rejected");
}

/// A random program with random white space and comments between its tokens.
fn untidy(generator: &mut Generator) -> String {
    let text = with_library(&generator.program());
    let words = lex(&text).into_iter().filter(|token| !token.kind.is_trivia());
    let mut gap = |index: usize| match generator.random.u8(..40) {
        0 => format!(" // note {index}\n"),
        1 => format!("\r\n\r\n\t# note {index}\r\n"),
        2 => "\n\n\n".into(),
        _ => " ".into(),
    };
    words.enumerate().map(|(index, token)| format!("{}{}", &text[token.range], gap(index))).collect()
}

fn comments(text: &str) -> Vec<&str> {
    lex(text).iter().filter(|token| token.kind.is_comment()).map(|token| &text[token.range]).collect()
}

#[track_caller]
fn check_formatting(before: &Fixture) {
    let Ok(formatted) = TINYBANG.format(&before.db, before.file) else {
        return assert!(!parse(before.text()).errors.is_empty());
    };
    let after = Fixture::verbatim(&TINYBANG, &formatted);
    assert_eq!(TINYBANG.format(&after.db, after.file).as_ref(), Ok(&formatted), "not idempotent");
    assert!(after.translation() == before.translation(), "another meaning:\n{formatted}");
    let kept = comments(before.text()).into_iter().map(str::trim_end);
    assert!(kept.eq(comments(&formatted)), "other comments:\n{formatted}");
}

#[test]
fn formatting_keeps_meaning_and_comments_and_is_idempotent() {
    for_cases(150, |case| {
        let fixture = Fixture::verbatim(&TINYBANG, &untidy(&mut Generator::new(case)));
        case.trying(fixture.text());
        assert_eq!(parse(fixture.text()).errors, []);
        check_formatting(&fixture);
    });
}

#[test]
fn a_damaged_program_keeps_its_text_and_breaks_no_feature() {
    let debris: Vec<_> = "let|\nlet | in | if | then | else | and | ref | int |(|)|()|->|&|=|:=|==|-|!|.|'|’é|\"|#|\r|\u{a0}|😀|\
        e\u{301}|9999999999999999999|{"
        .split('|')
        .collect();
    for_cases(200, |case| {
        let mut generator = Generator::new(case);
        let mut text = untidy(&mut generator);
        let random = &mut generator.random;
        let mut offset = 0;
        for _ in 0..random.usize(1..6) {
            offset = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(offset + [0, 1, 8, text.len()][random.usize(..4)]);
            text.replace_range(
                offset..end,
                if random.bool() { debris[random.usize(..debris.len())] } else { "" },
            );
        }
        case.trying(&text);
        let fixture = Fixture::verbatim(&TINYBANG, &text);
        assert_eq!(parse(&text).root::<SyntaxKind>().text(), text.as_str());
        check_formatting(&fixture);
        let others = [(); 3].map(|()| text.floor_char_boundary(random.usize(..=text.len())));
        ask_everything(&fixture, others.into_iter().chain([offset]));
        fixture.run_within(PATIENCE);
    });
}
