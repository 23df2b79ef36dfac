//! Documentation: the comments above a definition.

use hop_base::{TextRange, TextSize};

/// The comments on the lines just above the one where `offset` is, if only punctuation precedes it there.
pub(super) fn doc_above(text: &str, offset: TextSize) -> Option<String> {
    let mut rest = text[TextRange::up_to(offset)].trim_end_matches([' ', '\t', '(', '&']);
    let mut lines = Vec::new();
    while let Some(above) = rest.strip_suffix("\r\n").or_else(|| rest.strip_suffix(['\n', '\r'])) {
        let start = above.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let line = above[start..].trim();
        let Some(comment) =
            line.strip_prefix("//").or_else(|| line.strip_prefix('#').filter(|_| !line.starts_with("#!")))
        else {
            break;
        };
        lines.push(comment.strip_prefix(' ').unwrap_or(comment));
        rest = &above[..start];
    }
    lines.reverse();
    (!lines.is_empty()).then(|| lines.join("\n"))
}
