//! Writes text for a client to show, so that what a user wrote is never taken for Markdown.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Markdown,
    Plain,
}

impl Markup {
    /// A block of source text.
    pub fn code(self, language_id: &str, code: &str) -> String {
        if self == Self::Plain {
            return code.into();
        }
        let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        format!("{fence}{language_id}\n{code}\n{fence}")
    }

    /// Sentences, in which only source between backticks and indented examples are set apart.
    pub fn prose(self, text: &str) -> String {
        if self == Self::Plain {
            return text.into();
        }
        let lines: Vec<_> = text.lines().flat_map(|line| line.split('\r')).collect();
        let is_example = |line: &str| line.starts_with("  ") || line.starts_with('\t');
        let block = |lines: &[&str]| match is_example(lines[0]) {
            true => self.code("", &lines.join("\n")),
            false => lines.iter().map(|line| escape_line(line.trim())).collect::<Vec<_>>().join("\n"),
        };
        lines.chunk_by(|a, b| is_example(a) == is_example(b)).map(block).collect::<Vec<_>>().join("\n")
    }
}

fn escape_line(line: &str) -> String {
    let mut escaped = String::new();
    // These would make a heading, a quotation or a rule.
    if line.starts_with(['#', '>', '=']) || line.starts_with('-') && !line.starts_with("- ") {
        escaped.push('\\');
    }
    let mut rest = line;
    while let Some(c) = rest.chars().next() {
        let span = code_span(rest).filter(|_| !escaped.ends_with('`'));
        if span.is_none() && "\\`*_[]<|~&$".contains(c) {
            escaped.push('\\');
        }
        let (taken, left) = rest.split_at(span.unwrap_or(c.len_utf8()));
        escaped += taken;
        rest = left;
    }
    escaped
}

/// The length of the source between single backticks that `text` starts with, backticks included.
fn code_span(text: &str) -> Option<usize> {
    let (code, after) = text.strip_prefix('`')?.split_once('`')?;
    (!code.is_empty() && !after.starts_with('`')).then_some(code.len() + 2)
}

/// One line of at most `limit` characters.
pub fn shorten(text: &str, limit: usize) -> String {
    // Spaces within a line stay, since they may be in a string.
    let parts = text.split(['\n', '\r']).map(str::trim).filter(|part| !part.is_empty());
    let mut line = parts.flat_map(|part| " ".chars().chain(part.chars())).skip(1);
    let mut short: String = line.by_ref().take(limit).collect();
    if line.next().is_some() {
        short.pop();
        short.push('…');
    }
    short
}

#[cfg(test)]
mod tests {
    use super::{Markup::*, shorten};

    #[test]
    fn prose_stays_text() {
        assert_eq!(Markdown.prose("[a](b) <i> *c* `[d]` `"), r"\[a\](b) \<i> \*c\* `[d]` \`");
        assert_eq!(Markdown.prose("# a\n---\n- b"), "\\# a\n\\---\n- b");
        assert_eq!(Markdown.prose("``<b>``"), r"\`\`\<b>\`\`");
        assert_eq!(Markdown.prose("As in:\n  f [x]\nno more"), "As in:\n```\n  f [x]\n```\nno more");
        assert_eq!(Plain.prose("[a]"), "[a]");
    }

    #[test]
    fn code_cannot_close_its_fence() {
        assert_eq!(Markdown.code("hop", "a\n```\nb"), "````hop\na\n```\nb\n````");
    }

    #[test]
    fn long_text_is_cut_to_one_line() {
        assert_eq!(shorten("a ->\n   b", 6), "a -> b");
        assert_eq!(shorten("\"a  b\"", 6), "\"a  b\"");
        assert_eq!(shorten("ééé -> b", 6), "ééé -…");
    }
}
