//! Line ends, which may be LF, CRLF or CR.

/// How many lines end in `text`.
pub fn line_ends(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

/// The text with every line end as LF, as edits and formatters write them.
pub fn with_lf(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
