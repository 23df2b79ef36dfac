//! Reads and writes the protocol's frames, and finds the next good one after a bad one.

use std::{
    collections::VecDeque,
    io::{self, BufRead, Read, Write},
};

use serde_json::Value;

const MAX_FRAME_BYTES: u64 = 1 << 30;

#[derive(Debug, PartialEq)]
pub(super) enum Frame {
    Json(Value),
    Malformed,
}

pub(super) struct Frames<R> {
    input: R,
    /// A body that did not parse. If its length was overstated, it holds the start of the next frame.
    unread: VecDeque<u8>,
}

impl<R: BufRead> Frames<R> {
    pub(super) fn new(input: R) -> Self {
        Self { input, unread: VecDeque::new() }
    }
}

impl<R: BufRead> Iterator for Frames<R> {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        let mut input = (&mut self.unread).chain(&mut self.input);
        let Headers { length: Some(length) } = read_headers(&mut input)? else {
            return Some(Frame::Malformed);
        };
        let mut body = Vec::new();
        if input.take(length).read_to_end(&mut body).ok()? as u64 != length {
            return None;
        }
        let frame = parse(&body).map_or(Frame::Malformed, Frame::Json);
        if frame == Frame::Malformed {
            body.extend(self.unread.drain(..));
            self.unread = body.into();
        }
        Some(frame)
    }
}

struct Headers {
    /// Nothing, if they give none that can be true.
    length: Option<u64>,
}

/// Reads up to the blank line after the headers. Nothing, at the end of the input.
fn read_headers(input: &mut impl BufRead) -> Option<Headers> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_headers {
            return Some(Headers { length: length.filter(|&length| length <= MAX_FRAME_BYTES) });
        }
        has_headers |= !line.is_empty();
        // What is left of a bad frame may stand before the header, on its line.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse().ok();
        }
    }
}

/// A buffer may hold bytes that are not UTF-8, or half a surrogate pair. To drop such an edit would leave our
/// text unlike the editor's for good, so they become replacement characters.
fn parse(body: &[u8]) -> Option<Value> {
    let text = String::from_utf8_lossy(body);
    serde_json::from_str(&text).or_else(|_| serde_json::from_str(&without_lone_surrogates(&text))).ok()
}

fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        let (length, is_lone) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, false),
            (Some(0xD800..0xE000), _) => (6, true),
            _ => (if escape.starts_with(r"\\") { 2 } else { 1 }, false),
        };
        mended += before;
        mended += if is_lone { "\u{fffd}" } else { &escape[..length] };
        rest = &escape[length..];
    }
    mended + rest
}

pub(super) fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    // In one piece, since standard output would otherwise wake the client at each line end.
    output.write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat())?;
    output.flush()
}
