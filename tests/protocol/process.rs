//! A running `hop lsp`, and the messages to and from it.

use std::{
    io::{BufRead, BufReader, Read, Write},
    path::Path,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

use serde_json::{Value, json};

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(60);

/// The protocol's error codes.
pub(crate) const PARSE_ERROR: i64 = -32700;
pub(crate) const INVALID_REQUEST: i64 = -32600;
pub(crate) const METHOD_NOT_FOUND: i64 = -32601;
pub(crate) const INVALID_PARAMS: i64 = -32602;
pub(crate) const NOT_INITIALIZED: i64 = -32002;
pub(crate) const CANCELLED: i64 = -32800;
pub(crate) const REFUSED: i64 = -32803;

pub(crate) struct Process {
    child: Child,
    inbox: Receiver<Value>,
    last_id: u64,
    /// Every message that has come, in order.
    pub(crate) log: Vec<Value>,
    /// The answer to `workspace/configuration`.
    pub(crate) settings: Value,
}

impl Process {
    /// The server keeps its cache in `home`.
    pub(crate) fn spawn(home: &Path) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hop"));
        command.args(["lsp", "--stdio"]).current_dir(home).env("XDG_CACHE_HOME", home.join(".cache"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, inbox)) = (BufReader::new(child.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 && output.read_line(&mut header).unwrap() > 0 {
                let mut body = vec![0; header["Content-Length:".len()..].trim().parse().unwrap()];
                if output.read_exact(&mut body).is_ok() {
                    _ = sender.send(serde_json::from_slice(&body).unwrap());
                }
                header.clear();
            }
        });
        Self { child, inbox, last_id: 0, log: Vec::new(), settings: Value::Null }
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.child.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn write_frame(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.write_frame(message.to_string().as_bytes());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request without waiting, and returns its id.
    pub(crate) fn begin(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    /// The whole response, which is taken out of the log.
    pub(crate) fn reply(&mut self, id: u64) -> Value {
        let is_reply = |message: &Value| message["id"] == id && message["method"].is_null();
        let index = self.wait(|log| log.iter().rposition(is_reply));
        self.log.remove(index)
    }

    /// The result of a request that must succeed.
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params.clone());
        let mut reply = self.reply(id);
        assert_eq!(reply["error"], Value::Null, "{method} {params}");
        reply["result"].take()
    }

    /// The parameters of the messages of this method that have come so far.
    pub(crate) fn received(&self, method: &str) -> Vec<&Value> {
        self.log
            .iter()
            .filter(|message| message["method"] == method)
            .map(|message| &message["params"])
            .collect()
    }

    /// The parameters of the first message of this method, which is taken out of the log.
    pub(crate) fn take(&mut self, method: &str) -> Value {
        let index = self.wait(|log| log.iter().position(|message| message["method"] == method));
        self.log.remove(index)["params"].take()
    }

    /// Reads messages, and answers the server's requests, until `found` finds something in the log.
    pub(crate) fn wait<T>(&mut self, found: impl Fn(&[Value]) -> Option<T>) -> T {
        loop {
            if let Some(result) = found(&self.log) {
                return result;
            }
            let message = self.inbox.recv_timeout(PATIENCE).unwrap_or_else(|error| {
                panic!("{error}, after {}", json!(self.log[self.log.len().saturating_sub(8)..]))
            });
            if !message["method"].is_null() && !message["id"].is_null() {
                let result = (message["method"] == "workspace/configuration").then(|| json!([self.settings]));
                self.send(json!({"id": message["id"], "result": result}));
            }
            self.log.push(message);
        }
    }

    pub(crate) fn close_input(&mut self) {
        self.child.stdin = None;
    }

    /// Waits for the process to end. Its input stays as it is.
    pub(crate) fn exit_code(&mut self) -> Option<i32> {
        loop {
            match self.inbox.recv_timeout(PATIENCE) {
                Ok(message) => self.log.push(message),
                Err(RecvTimeoutError::Disconnected) => return self.child.wait().unwrap().code(),
                Err(RecvTimeoutError::Timeout) => panic!("the server did not end"),
            }
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
