//! Keeps what we print off the line that a program left open.

use std::io::{self, Write};

pub(super) struct Lines<'a> {
    out: &'a mut dyn Write,
    last: Option<u8>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, last: None }
    }

    pub(super) fn has_printed(&self) -> bool {
        self.last.is_some()
    }

    pub(super) fn end_line(&mut self) -> io::Result<()> {
        if self.last.is_some_and(|last| last != b'\n') { self.write_all(b"\n") } else { Ok(()) }
    }
}

impl Write for Lines<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes)?;
        self.last = bytes[..written].last().copied().or(self.last);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
