//! The parser and the formatter, on texts of their own. Random programs are tried in `hop-tinybang`.

mod formatting;
mod parsing;
