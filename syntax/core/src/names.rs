//! The spelling of names.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The one spelling (NFC) that a name or label has, in whichever normal form it was saved.
pub fn normalized(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) { Cow::Borrowed(name) } else { Cow::Owned(name.nfc().collect()) }
}
