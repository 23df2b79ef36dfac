//! URIs as paths, and the client's own spelling of them.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex},
};

use rustc_hash::FxHashMap;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

use super::guards::lock;

/// The decoded path of a `file:` URI, with its links not yet followed.
pub(super) fn file_path(uri: &Url) -> Option<PathBuf> {
    if uri.scheme() != "file" {
        return None;
    }
    // From a client that encodes nothing, these are part of a name.
    let encoded = uri.as_str().replace('#', "%23").replace('?', "%3F");
    Url::parse(&encoded).ok()?.to_file_path().ok()
}

/// What tells one document from another, however its URI is encoded. A buffer with no file behind it gets a
/// relative path of one part, which ends as its URI's path does.
pub(super) fn document_key(uri: &Url) -> PathBuf {
    file_path(uri).unwrap_or_else(|| {
        let rest = format!("{}{}", uri.query().unwrap_or_default(), uri.fragment().unwrap_or_default());
        format!("{}:{}{rest}{}", uri.scheme(), uri.authority(), uri.path()).replace(['/', '\\'], "%2F").into()
    })
}

/// `Url` encodes a raw space or accent, and a client that sent one would not know its document in our answers.
/// This maps such URIs back.
#[derive(Clone, Default)]
pub(super) struct RawSpellings(Arc<Mutex<FxHashMap<String, String>>>);

impl RawSpellings {
    pub(super) fn learn(&self, message: &Value) {
        if message["method"] != "textDocument/didOpen" {
            return;
        }
        let Some(raw) = message["params"]["textDocument"]["uri"].as_str() else { return };
        match Url::parse(raw) {
            Ok(uri) if uri.as_str() == raw => _ = lock(&self.0).remove(raw),
            Ok(uri) => _ = lock(&self.0).insert(uri.into(), raw.into()),
            Err(_) => {}
        }
    }

    /// A message in the client's spelling.
    pub(super) fn restore(&self, body: Vec<u8>) -> Vec<u8> {
        let spellings = lock(&self.0).clone();
        let respelt = || {
            let mut message = serde_json::from_slice(&body).ok()?;
            respell(&mut message, &spellings);
            serde_json::to_vec(&message).ok()
        };
        (!spellings.is_empty()).then(respelt).flatten().unwrap_or(body)
    }
}

fn respell(value: &mut Value, spellings: &FxHashMap<String, String>) {
    let raw = |uri: String| spellings.get(&uri).cloned().unwrap_or(uri);
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| respell(item, spellings)),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), field) {
                    ("uri" | "target", Value::String(uri)) => *uri = raw(std::mem::take(uri)),
                    ("changes", Value::Object(changes)) => {
                        *changes = std::mem::take(changes)
                            .into_iter()
                            .map(|(uri, edits)| (raw(uri), edits))
                            .collect();
                    }
                    (_, field) => respell(field, spellings),
                }
            }
        }
        _ => {}
    }
}
