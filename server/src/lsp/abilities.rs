//! What the client says that it can take. It is sent nothing else.

use hop_ide::{Unit, markup::Markup};
use serde_json::Value;
use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind};

#[derive(Clone, Default)]
pub(super) struct Abilities {
    /// The client's capabilities, as it sent them.
    pub(super) declared: Value,
    /// It shows what a command returns, so the server need not.
    pub(super) shows_results: bool,
}

impl Abilities {
    /// Whether the flag at a path such as `window/workDoneProgress` is true, or there is an object there.
    pub(super) fn has(&self, path: &str) -> bool {
        !matches!(self.at(path), Value::Null | Value::Bool(false))
    }

    pub(super) fn at(&self, path: &str) -> &Value {
        path.split('/').fold(&self.declared, |value, key| &value[key])
    }

    pub(super) fn list(&self, path: &str) -> &[Value] {
        self.at(path).as_array().map_or(&[], Vec::as_slice)
    }

    /// The first that the client lists, or the protocol's default.
    pub(super) fn unit(&self) -> Unit {
        let unit = |name: &Value| match name.as_str()? {
            "utf-8" => Some(Unit::Utf8),
            "utf-16" => Some(Unit::Utf16),
            "utf-32" => Some(Unit::Character),
            _ => None,
        };
        self.list("general/positionEncodings").iter().find_map(unit).unwrap_or(Unit::Utf16)
    }

    pub(super) fn pulls_diagnostics(&self) -> bool {
        self.has("textDocument/diagnostic")
    }

    pub(super) fn watches_files(&self) -> bool {
        self.has("workspace/didChangeWatchedFiles/dynamicRegistration")
    }

    /// The format that the client prefers, of those listed at `path`.
    pub(super) fn markup(&self, path: &str) -> Markup {
        if self.list(path).first().is_some_and(|first| first == "markdown") {
            Markup::Markdown
        } else {
            Markup::Plain
        }
    }

    pub(super) fn documentation(&self, path: &str, text: &str) -> Documentation {
        match self.markup(path) {
            Markup::Plain => Documentation::String(text.into()),
            markup => Documentation::MarkupContent(content(markup, markup.prose(text))),
        }
    }

    /// `wanted`, if the set of kinds at `path` holds it. `basic` is one of those that every client knows.
    pub(super) fn kind<K: serde::Serialize>(&self, path: &str, wanted: K, basic: K) -> K {
        if self.list(path).contains(&serde_json::json!(wanted)) { wanted } else { basic }
    }
}

pub(super) fn content(markup: Markup, value: String) -> MarkupContent {
    let kind = if markup == Markup::Markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    MarkupContent { kind, value }
}
