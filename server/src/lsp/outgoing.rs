//! Writes messages to the client, on a thread of its own.

use std::{
    cell::Cell,
    io::{self, Write},
    sync::mpsc,
    thread,
};

use serde::Serialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Id, Request, Response};

use super::{frames, uris::RawSpellings};

pub(super) enum Outgoing {
    Request(Request),
    Response(Response),
    Result(Id, Json),
    /// A method and its parameters.
    Notification(&'static str, Json),
}

/// A value as text. tower-lsp would first build a tree of it, on the thread that takes the edits, and for the
/// outline of a long file that costs several times what the analysis does.
pub(super) struct Json(Vec<u8>);

tokio::task_local! {
    /// What the handler that is running wants sent in place of the result that it returns.
    pub(super) static RESULT: Cell<Option<Json>>;
}

impl Json {
    pub(super) fn of(result: &impl Serialize) -> Option<Self> {
        serde_json::to_vec(result).ok().map(Self)
    }

    /// A message that ends in this value. `start` is its other members, and this one's name.
    fn after(self, start: &str) -> Vec<u8> {
        [br#"{"jsonrpc":"2.0","#, start.as_bytes(), b":", &self.0, b"}"].concat()
    }
}

impl Outgoing {
    fn body(self) -> serde_json::Result<Vec<u8>> {
        match self {
            Self::Request(request) => match (request.id(), request.params()) {
                // tower-lsp writes `"params": null` for a request that has none, which JSON-RPC forbids.
                (Some(id), Some(Value::Null)) => {
                    serde_json::to_vec(&Request::build(request.method().to_owned()).id(id.clone()).finish())
                }
                _ => serde_json::to_vec(&request),
            },
            Self::Response(response) => serde_json::to_vec(&response),
            Self::Result(id, result) => {
                Ok(result.after(&format!(r#""id":{},"result""#, serde_json::to_string(&id)?)))
            }
            Self::Notification(method, params) => {
                Ok(params.after(&format!(r#""method":"{method}","params""#)))
            }
        }
    }
}

/// Returns the queue of messages, and a channel that closes once the last of them is written.
pub(super) fn start_writer(
    mut output: impl Write + Send + 'static,
    spellings: RawSpellings,
) -> io::Result<(mpsc::Sender<Outgoing>, mpsc::Receiver<()>)> {
    let ((outbox, messages), (writing, written)) = (mpsc::channel::<Outgoing>(), mpsc::channel());
    thread::Builder::new().spawn(move || {
        let _writing = writing;
        messages
            .iter()
            .try_for_each(|message| frames::write(&mut output, &spellings.restore(message.body()?)))
    })?;
    Ok((outbox, written))
}
