//! The pages of `docs/diagnostics` are made from the text that `hop explain` prints, which covers every code.

use std::collections::BTreeSet;

use hop_base::language::LanguageInfo;
use hop_harness::assert_generated;

use crate::{LANGUAGES, assert_none, blocks::blocks, files, read};

const REGENERATE: &str = "HOP_BLESS=1 cargo test --test docs diagnostics";
const ABOUT_FILES: &str = "server/src/diagnostics.md";

#[test]
fn the_pages_are_current() {
    let about_files = read(ABOUT_FILES);
    let languages =
        LANGUAGES.map(|language| language.info()).map(|info| (info.id, info.name, info.explanations));
    for (id, name, explanations) in languages.into_iter().chain([("files", "files", about_files.as_str())]) {
        let index: Vec<_> = codes(explanations).iter().map(|code| format!("[`{code}`](#{code})")).collect();
        let page = format!(
            "<!-- Generated from a `diagnostics.md` in the source, by `{REGENERATE}`. -->\n\n\
             # Diagnostics of {name}\n\n{}\n\n{}",
            index.join(",\n"),
            &explanations[explanations.find("## ").unwrap()..],
        );
        assert_generated(&format!("docs/diagnostics/{id}.md"), &page);
    }
}

#[test]
fn every_code_in_the_source_is_explained() {
    // The names of the reduction rules look like codes.
    let raises_codes = |file: &String| !file.contains("test") && !file.ends_with("calculus/src/reduce.rs");
    let mut problems = Vec::new();
    for language in LANGUAGES {
        let LanguageInfo { id, explanations, .. } = language.info();
        let about_files = read(ABOUT_FILES);
        let explained = &codes(explanations) | &codes(&about_files);
        let folders = [&format!("syntax/{id}"), &format!("analysis/{id}"), "syntax/core", "analysis/ide"];
        let mut raised = BTreeSet::new();
        for file in folders.iter().flat_map(|folder| files(folder, "rs")).filter(raises_codes) {
            let source = read(&file);
            for code in codes_in_source(source.split("#[cfg(test)]\nmod tests {").next().unwrap()) {
                if raised.insert(code.to_owned()) && !explained.contains(code) {
                    problems.push(format!("{file}: `{code}` has no section in the explanations of {id}"));
                }
            }
        }
        assert!(raised.contains("syntax") && raised.len() > 5, "the search found only {raised:?}");
    }
    assert_none(&problems);
}

#[test]
fn every_explanation_has_a_wrong_and_a_mended_example() {
    // No example of these would fit on a page.
    const TOO_LARGE: [&str; 1] = ["too-deep"];
    let mut problems = Vec::new();
    for info in LANGUAGES.map(|language| language.info()) {
        let blocks = blocks(info.explanations);
        for code in codes(info.explanations).into_iter().filter(|code| !TOO_LARGE.contains(code)) {
            let mut examples = blocks.iter().filter(|block| block.heading == code && block.kind() == info.id);
            let has_wrong =
                examples.any(|block| block.diagnostic().is_some_and(|(_, raised)| raised == code));
            if !has_wrong || !examples.any(|block| block.diagnostic().is_none()) {
                problems.push(format!("{}: `{code}` needs a wrong example and then a mended one", info.name));
            }
        }
    }
    assert_none(&problems);
}

fn codes(explanations: &str) -> BTreeSet<&str> {
    explanations
        .lines()
        .filter_map(|line| line.strip_prefix("## "))
        .map(|code| code.trim_matches('`'))
        .collect()
}

/// The string literals that look like `missing-field`, and the single words that stand where a code does.
fn codes_in_source(source: &str) -> impl Iterator<Item = &str> {
    source.match_indices('"').filter_map(|(quote, _)| {
        let (word, _) = source[quote + 1..].split_once('"')?;
        let is_words =
            word.split('-').all(|part| part.len() > 1 && part.bytes().all(|byte| byte.is_ascii_lowercase()));
        let before = source[..quote].trim_end();
        let is_placed = ["error(", "warning(", "code:", "code ="].iter().any(|mark| before.ends_with(mark));
        (is_words && (word.contains('-') || is_placed)).then_some(word)
    })
}
