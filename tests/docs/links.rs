//! The manual's links lead somewhere.

use std::path::Path;

use hop_harness::in_repository;

use crate::{assert_none, blocks::blocks, pages, read};

#[test]
fn every_link_to_a_file_finds_it() {
    let mut problems = Vec::new();
    for page in pages() {
        let text = read(&page);
        let code: String = blocks(&text).into_iter().map(|block| block.text).collect();
        for target in text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let is_link = !target.contains([':', ' ']) && !code.contains(&format!("]({target}"));
            if is_link
                && !target.is_empty()
                && !in_repository(Path::new(&page).with_file_name(target)).exists()
            {
                problems.push(format!("{page} links to {target}, which does not exist"));
            }
        }
    }
    assert_none(&problems);
}
