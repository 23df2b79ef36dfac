//! The translation, the reduction rules and the core types, on programs with a few built-ins for a prelude.

mod core_types;
mod formatting;
mod properties;
mod reduction;
mod translation;

use hop_terms::{GlobalId, Program, link_texts};

const BUILT_INS: &str = "
    type List a = [cons a (List a)] | [nil];;
    error :: String -> a;;
    seq :: a -> b -> b;;
    show :: a -> String;;
    substring :: Int -> Int -> String -> String;;
    words :: String -> List String;;
";

/// The program, and those of its parts that `text` writes.
fn link(text: &str) -> (Program, Vec<GlobalId>) {
    let program = link_texts(&[BUILT_INS, text]).0;
    let written =
        program.globals.iter().filter(|(_, global)| global.body.is_some()).map(|(id, _)| id).collect();
    (program, written)
}
