//! The languages that the binary serves, and which of them a file is written in.

use std::path::Path;

use hop_base::Language;

/// The first is the default, for input that has no file name.
pub(crate) static LANGUAGES: &[&dyn Language] =
    &[&hop_language::HOP, &hop_tinybang::TINYBANG, &hop_mlart::MLART];

/// The language of a program, by its extension in any case.
pub(crate) fn for_path(path: &Path) -> Option<&'static dyn Language> {
    let extension = path.extension()?;
    LANGUAGES.iter().copied().find(|language| extension.eq_ignore_ascii_case(language.info().extension))
}

/// Whether its extension is one that programs of this language import as data.
pub(crate) fn is_data_of(language: &dyn Language, path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    language.info().data_extensions.iter().any(|data| extension.eq_ignore_ascii_case(data))
}

pub(crate) fn for_id(id: &str) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| language.info().id == id)
}
