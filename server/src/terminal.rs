//! Standard output and error, where a user's text must never act as a command to the terminal.

use std::{
    borrow::Cow,
    fmt::Display,
    io::{self, BufWriter, IsTerminal, Write},
};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};

pub(crate) const BOLD: Style = Style::new().bold();

/// Spells out, as JSON escapes, control characters and those that reorder a line. Tabs and line ends stay.
pub(crate) fn harmless(text: &str) -> Cow<'_, str> {
    let acts = |c: char| {
        c.is_control() && !matches!(c, '\n' | '\t')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(acts) {
        return text.into();
    }
    let mut spelled = String::new();
    for c in text.replace("\r\n", "\n").chars() {
        if acts(c) { spelled += &format!("\\u{:04x}", u32::from(c)) } else { spelled.push(c) }
    }
    spelled.into()
}

/// Where results go: as they are into a file or a pipe, and made harmless on a terminal.
pub(crate) fn results() -> Box<dyn Write> {
    let stdout = io::stdout();
    if stdout.is_terminal() {
        Box::new(Harmless { inner: stdout, unfinished: Vec::new() })
    } else {
        Box::new(BufWriter::with_capacity(1 << 16, stdout))
    }
}

/// Writes a whole result.
pub(crate) fn print(result: impl AsRef<[u8]>) -> io::Result<()> {
    let mut out = results();
    out.write_all(result.as_ref())?;
    out.flush()
}

/// A stream for text of our own, in which we have made the user's part harmless and may use colour.
pub(crate) struct Styled {
    pub(crate) out: Box<dyn Write>,
    pub(crate) has_colour: bool,
}

impl Styled {
    pub(crate) fn stdout() -> Self {
        let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        Self { out: Box::new(BufWriter::new(AutoStream::always(io::stdout()))), has_colour }
    }

    pub(crate) fn stderr() -> Self {
        let has_colour = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
        Self { out: Box::new(BufWriter::new(AutoStream::always(io::stderr()))), has_colour }
    }

    pub(crate) fn paint(&self, style: Style, text: &str) -> String {
        if self.has_colour { format!("{style}{text}{style:#}") } else { text.into() }
    }
}

pub(crate) fn choose_colour(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => {}
        clap::ColorChoice::Always => ColorChoice::Always.write_global(),
        clap::ColorChoice::Never => ColorChoice::Never.write_global(),
    }
}

/// Says on standard error what went wrong, where no place in a source is to blame.
pub(crate) fn complain(problem: impl Display) {
    let mut stream = Styled::stderr();
    let label = stream.paint(AnsiColor::BrightRed.on_default().bold(), "error");
    // If standard error is closed, there is nowhere left to say so.
    _ = writeln!(stream.out, "{label}: {}", harmless(&problem.to_string()));
}

/// Says on standard error what is no part of the result.
pub(crate) fn remark(text: impl Display) {
    _ = writeln!(io::stderr(), "{}", harmless(&text.to_string()));
}

struct Harmless<W> {
    inner: W,
    /// The first bytes of a character that the last write cut in two.
    unfinished: Vec<u8>,
}

impl<W: Write> Write for Harmless<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unfinished.extend_from_slice(bytes);
        let whole = match str::from_utf8(&self.unfinished) {
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            _ => self.unfinished.len(),
        };
        self.inner.write_all(harmless(&String::from_utf8_lossy(&self.unfinished[..whole])).as_bytes())?;
        self.unfinished.drain(..whole);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_control_character_is_spelled_out_however_the_writes_cut_it() {
        let mut out = Harmless { inner: Vec::new(), unfinished: Vec::new() };
        for byte in "é\t\u{1b}[2J\u{9b}\u{202e}\r.\n".bytes() {
            out.write_all(&[byte]).unwrap();
        }
        assert_eq!(String::from_utf8(out.inner).unwrap(), "é\t\\u001b[2J\\u009b\\u202e\\u000d.\n");
    }
}
