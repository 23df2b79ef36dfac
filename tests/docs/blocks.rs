//! Finds the fenced code blocks of a Markdown page.

pub(crate) struct Block<'a> {
    pub(crate) line: usize,
    /// The nearest heading above it.
    pub(crate) heading: &'a str,
    /// The words after the opening fence: a kind, then `key=value` pairs.
    tags: &'a str,
    pub(crate) text: String,
}

impl<'a> Block<'a> {
    pub(crate) fn kind(&self) -> &'a str {
        self.tags.split(' ').next().unwrap_or_default()
    }

    pub(crate) fn tag(&self, key: &str) -> Option<&'a str> {
        self.tags.split(' ').find_map(|tag| tag.strip_prefix(key)?.strip_prefix('='))
    }

    /// The severity and the code of the diagnostic that it is said to get.
    pub(crate) fn diagnostic(&self) -> Option<(&'static str, &'a str)> {
        let severities = [("error", "error"), ("fails", "error"), ("warning", "warning"), ("hint", "hint")];
        severities.into_iter().find_map(|(key, severity)| Some((severity, self.tag(key)?)))
    }
}

pub(crate) fn blocks(page: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut heading) = (Vec::new(), "");
    let mut lines = (1..).zip(page.lines());
    while let Some((line, text)) = lines.next() {
        if text.starts_with('#') {
            heading = text.trim_matches(['#', ' ', '`']);
        } else if let Some(tags) = text.trim_start().strip_prefix("```") {
            let indent = text.len() - text.trim_start().len();
            let inside = lines.by_ref().map(|(_, text)| text).take_while(|text| text.trim() != "```");
            let text = inside.flat_map(|text| [text.get(indent..).unwrap_or_default(), "\n"]).collect();
            blocks.push(Block { line, heading, tags, text });
        }
    }
    blocks
}
