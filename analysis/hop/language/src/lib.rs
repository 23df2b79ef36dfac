//! HOP as the editor and the command line see it.
//!
//! Internal to `hop`: this crate offers no stable API.

mod calculus;
mod checking;
mod editing;
mod running;
mod typing;

use hop_base::{Language, language::LanguageInfo};

pub struct Hop;

pub static HOP: Hop = Hop;

impl Language for Hop {
    fn info(&self) -> &'static LanguageInfo {
        &LanguageInfo {
            id: "hop",
            name: "HOP",
            extension: "hop",
            data_extensions: &["json"],
            explanations: include_str!("../diagnostics.md"),
        }
    }
}
