//! Carries messages between the client and tower-lsp's service.
//!
//! tower-lsp's own transport lets messages overtake each other, stops at a malformed frame, hangs after a
//! panic, and does not end at `exit`. This one stands in for it.

use std::{
    cell::Cell,
    io::{self, BufReader, Read, Write},
    panic::AssertUnwindSafe,
    sync::mpsc,
    thread,
    time::Duration,
};

use futures::{FutureExt, SinkExt, StreamExt};
use hop_base::STACK_SIZE;
use tokio::{sync::mpsc::UnboundedReceiver, task::JoinSet};
use tower::Service;
use tower_lsp::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::{Error, Request, Response},
};

use super::{
    frames::{Frame, Frames},
    incoming::Incoming,
    outgoing::{Outgoing, RESULT, start_writer},
    uris::RawSpellings,
};

/// How long the answers that are under way may delay the end.
const FAREWELL: Duration = Duration::from_millis(500);
const MAX_ANALYSIS_THREADS: usize = 64;

/// Serves until `exit` or the end of the input, and says whether `shutdown` came first.
pub(super) fn serve<S: LanguageServer>(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    build: impl FnOnce(mpsc::Sender<Outgoing>) -> (LspService<S>, ClientSocket),
) -> io::Result<bool> {
    let spellings = RawSpellings::default();
    let (incoming, inbox) = tokio::sync::mpsc::unbounded_channel();
    thread::Builder::new()
        .spawn(move || Frames::new(BufReader::new(input)).try_for_each(|frame| incoming.send(frame)))?;

    let (outbox, written) = start_writer(output, spellings.clone())?;
    let (service, socket) = build(outbox.clone());

    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(STACK_SIZE)
        .max_blocking_threads(MAX_ANALYSIS_THREADS)
        .build()?;
    let was_shut_down = runtime.block_on(dispatch(inbox, outbox, service, socket, spellings));
    runtime.shutdown_background();
    _ = written.recv_timeout(FAREWELL);
    Ok(was_shut_down)
}

async fn dispatch<S: LanguageServer>(
    mut inbox: UnboundedReceiver<Frame>,
    outbox: mpsc::Sender<Outgoing>,
    mut service: LspService<S>,
    socket: ClientSocket,
    spellings: RawSpellings,
) -> bool {
    let (requests, mut replies) = socket.split();
    let to_client = outbox.clone();
    tokio::spawn(requests.map(move |request| _ = to_client.send(Outgoing::Request(request))).collect::<()>());

    let (mut handlers, mut was_shut_down) = (JoinSet::new(), false);
    while let Some(frame) = inbox.recv().await {
        while handlers.try_join_next().is_some() {}
        let request = match Incoming::of(frame, &spellings) {
            Some(Incoming::Request(request)) => request,
            Some(Incoming::Reply(reply)) => {
                _ = replies.send(reply).await;
                continue;
            }
            Some(Incoming::Refused(refusal)) => {
                _ = outbox.send(Outgoing::Response(refusal));
                continue;
            }
            None => continue,
        };
        match request.method() {
            "exit" => break,
            "shutdown" => was_shut_down = true,
            _ => {}
        }
        let mut handler = Box::pin(handle(&mut service, request, outbox.clone()));
        // All that a handler does before its first `await` is thereby done in the order of the messages.
        if (&mut handler).now_or_never().is_none() {
            handlers.spawn(handler);
        }
    }
    _ = tokio::time::timeout(FAREWELL, async { while handlers.join_next().await.is_some() {} }).await;
    was_shut_down
}

/// Every request gets one reply, whatever its handler does.
fn handle<S: LanguageServer>(
    service: &mut LspService<S>,
    request: Request,
    outbox: mpsc::Sender<Outgoing>,
) -> impl Future<Output = ()> + use<S> {
    let id = request.id().cloned();
    let call = AssertUnwindSafe(service.call(request)).catch_unwind();
    RESULT.scope(Cell::new(None), async move {
        let (outcome, Some(id)) = (call.await, id) else { return };
        _ = outbox.send(match (outcome, RESULT.with(Cell::take)) {
            (Ok(Ok(Some(response))), Some(result)) if response.is_ok() => Outgoing::Result(id, result),
            (Ok(Ok(Some(response))), _) => Outgoing::Response(response),
            (Ok(_), _) => Outgoing::Response(Response::from_error(id, Error::method_not_found())),
            (Err(_), _) => Outgoing::Response(Response::from_error(id, Error::internal_error())),
        });
    })
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};
    use tower_lsp::jsonrpc::Result;

    use super::*;
    use crate::lsp::{frames, server::Server};

    async fn panic_in_handler(_: &Server) -> Result<()> {
        panic!("on purpose")
    }

    async fn panic_in_analysis(server: &Server) -> Result<()> {
        server.compute(|_| panic!("on purpose")).await
    }

    /// No message makes the real server panic, so this one is given two methods that do.
    #[test]
    fn a_panic_fails_one_request_only() {
        let service = |outbox| {
            LspService::build(|client| Server::new(client, outbox))
                .custom_method("panic/handler", panic_in_handler)
                .custom_method("panic/analysis", panic_in_analysis)
                .finish()
        };
        let ((input, mut requests), (replies, output)) = (io::pipe().unwrap(), io::pipe().unwrap());
        let server = thread::spawn(move || serve(input, output, service).unwrap());
        let mut replies = Frames::new(BufReader::new(replies));
        let mut ask = |mut request: Value| {
            (request["jsonrpc"], request["id"]) = (json!("2.0"), request["method"].clone());
            frames::write(&mut requests, request.to_string().as_bytes()).unwrap();
            let Some(Frame::Json(reply)) = replies.next() else { panic!("no reply") };
            reply
        };
        ask(json!({"method": "initialize", "params": {}}));
        assert_eq!(ask(json!({"method": "panic/handler"}))["error"]["code"], -32603);
        assert_eq!(ask(json!({"method": "panic/analysis"}))["error"]["code"], -32603);
        assert_eq!(ask(json!({"method": "workspace/symbol", "params": {"query": ""}}))["result"], json!([]));
        drop(requests);
        assert!(!server.join().unwrap());
    }
}
