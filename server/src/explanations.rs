//! The Markdown page of each diagnostic code.

use hop_base::Language;

/// The codes that concern a file as a whole, in any language.
const FILES: &str = include_str!("diagnostics.md");

/// The text under the heading `## code`, from the language's own pages or else from those about files.
pub(crate) fn explanation(language: &dyn Language, code: &str) -> Option<&'static str> {
    sections(language).find(|(heading, _)| *heading == code).map(|(_, text)| text)
}

/// Every code that a file of this language can get, with its text.
pub(crate) fn sections(
    language: &dyn Language,
) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
    [language.info().explanations, FILES].into_iter().flat_map(|page| {
        let page = page.strip_prefix("## ").or_else(|| Some(page.split_once("\n## ")?.1)).unwrap_or_default();
        page.split("\n## ").filter_map(|section| {
            let (heading, text) = section.split_once('\n')?;
            Some((heading.trim().trim_matches('`'), text.trim()))
        })
    })
}
