//! TinyBang's translation, types and evaluator.
//!
//! The text is parsed, [`lower`]ed to a [`program`] in A-normal form, and its constraints are closed by
//! [`closure`]. Diagnostics, readable types and editor features only read that closure.
//!
//! Internal to `hop`: this crate offers no stable API.

mod checking;
mod closure;
mod constraints;
mod diagnostics;
mod editing;
mod lower;
mod program;
mod queries;
mod readable;
mod running;
mod translation;

use hop_base::{Language, language::LanguageInfo};

pub struct TinyBang;

pub static TINYBANG: TinyBang = TinyBang;

impl Language for TinyBang {
    fn info(&self) -> &'static LanguageInfo {
        &LanguageInfo {
            id: "tinybang",
            name: "TinyBang",
            extension: "tb",
            data_extensions: &[],
            explanations: include_str!("../diagnostics.md"),
        }
    }
}

/// A set whose members are known by their indices.
type Interner<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
