//! Sorts the client's frames into what tower-lsp takes and what must be refused.

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::{frames::Frame, uris::RawSpellings};

pub(super) enum Incoming {
    /// Or a notification, which has no id.
    Request(Request),
    /// To a request of ours.
    Reply(Response),
    /// What to answer.
    Refused(Response),
}

impl Incoming {
    /// Nothing for a reply that makes no sense, since a reply is never answered.
    pub(super) fn of(frame: Frame, spellings: &RawSpellings) -> Option<Self> {
        let Frame::Json(mut message) = frame else {
            return Some(Self::Refused(Response::from_error(Id::Null, Error::parse_error())));
        };
        if message.get("method").is_none() && message.get("result").or(message.get("error")).is_some() {
            return serde_json::from_value(message).ok().map(Self::Reply);
        }
        mend(&mut message);
        spellings.learn(&message);
        let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
        Some(match serde_json::from_value::<Request>(message) {
            Ok(request) if !request.method().is_empty() => Self::Request(request),
            _ => Self::Refused(Response::from_error(id.unwrap_or(Id::Null), Error::invalid_request())),
        })
    }
}

/// Rewrites what clients really send into what tower-lsp's types accept.
fn mend(message: &mut Value) {
    let Some(message) = message.as_object_mut() else { return };
    match message.get("method").and_then(Value::as_str) {
        Some("shutdown") => _ = message.remove("params"),
        Some("initialized") => _ = message.insert("params".into(), json!({})),
        // The types misspell some capabilities and refuse others, so `Abilities` reads the JSON itself.
        Some("initialize") => {
            if let Some(params) = message.get_mut("params").and_then(Value::as_object_mut) {
                let declared = params.remove("capabilities");
                params.insert("capabilities".into(), json!({ "experimental": declared }));
            }
        }
        _ => message.values_mut().for_each(clamp_positions),
    }
}

/// Some clients say "the end" with a number that fits no 32 bits.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (key, field) in fields {
                match field.as_f64() {
                    Some(number) if key == "line" || key == "character" => *field = (number as u32).into(),
                    _ => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}
