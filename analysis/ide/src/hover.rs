//! Hover: the type of what is under the cursor, with its documentation.

use hop_base::{Span, TextRange};

use crate::{Analysis, markup::Markup};

/// Editors stall on much longer texts, and nobody reads them in a pop-up.
const MAX_CODE_BYTES: usize = 10_000;

pub struct Hover {
    pub range: TextRange,
    pub text: String,
}

pub fn hover(analysis: Analysis<'_>, span: Span, markup: Markup) -> Option<Hover> {
    let description = analysis.language.describe(analysis.db, span)?;
    let code = |code: &str| {
        let id = analysis.language.info().id;
        let (shown, rest) = code.split_at(code.ceil_char_boundary(MAX_CODE_BYTES));
        markup.code(id, &format!("{shown}{}", if rest.is_empty() { "" } else { " …" }))
    };
    let mut blocks = Vec::new();
    if !description.headline.is_empty() {
        blocks.push(code(&description.headline));
    }
    blocks.extend(description.doc.iter().chain(&description.notes).map(|text| markup.prose(text)));
    for detail in &description.details {
        blocks.push(format!("{}\n{}", markup.prose(&detail.caption), code(&detail.code)));
    }
    Some(Hover { range: description.range, text: blocks.join("\n\n") })
}
