//! ML-ART's types and evaluator, with dynamics.
//!
//! A phrase is parsed, lowered and inferred on its own, and only frozen schemes pass to the phrases after it.
//!
//! Internal to `hop`: this crate offers no stable API.

mod analysis;
mod body;
mod builtins;
mod checking;
mod diagnostics;
mod display;
mod editing;
mod eval;
mod infer;
mod lower;
mod problem;

mod running;
mod scope;
mod types;

use hop_base::{Language, language::LanguageInfo};

pub struct MlArt;

pub static MLART: MlArt = MlArt;

impl Language for MlArt {
    fn info(&self) -> &'static LanguageInfo {
        &LanguageInfo {
            id: "mlart",
            name: "ML-ART",
            extension: "art",
            data_extensions: &[],
            explanations: include_str!("../diagnostics.md"),
        }
    }
}
