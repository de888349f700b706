//! Buffered standard output, on which Ctrl+C can cut a huge result short but never an ordinary one.

use std::fmt::{self, Write};

use cumin_core::{Failure, Fallible};

use crate::interrupt;
use crate::terminal::TERMINAL;

const CAPACITY: usize = 16 << 10;

#[derive(Default)]
pub(super) struct Output {
    buffer: String,
    flushed: usize,
    /// Why the entry in hand was given up.
    failure: Option<Failure>,
}

impl Output {
    pub(super) fn push(&mut self, text: &str) {
        self.buffer.push_str(text);
    }

    /// Writes a result between `before` and `after`, and returns the length of it all.
    pub(super) fn entry(
        &mut self,
        before: &str,
        write: impl FnOnce(&mut Self) -> fmt::Result,
        after: &str,
    ) -> Fallible<usize> {
        let start = self.flushed + self.buffer.len();
        self.push(before);
        if write(self).is_err() {
            self.push("…");
        }
        self.push(after);
        self.failure.take().map_or(Ok(()), Err)?;
        if self.buffer.len() >= CAPACITY {
            self.flush()?;
        }
        Ok(self.flushed + self.buffer.len() - start)
    }

    pub(super) fn flush(&mut self) -> Fallible {
        if !self.buffer.is_empty() {
            TERMINAL.print(&self.buffer)?;
            self.flushed += self.buffer.len();
            self.buffer.clear();
        }
        Ok(())
    }

    #[cold]
    fn spill(&mut self) -> fmt::Result {
        self.failure =
            if interrupt::flag().is_raised() { Some(Failure::Interrupted) } else { self.flush().err() };
        if self.failure.is_some() { Err(fmt::Error) } else { Ok(()) }
    }
}

impl Write for Output {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.buffer.push_str(text);
        // An entry starts below the capacity, so only one that fills a buffer of its own gets this far.
        if self.buffer.len() >= 2 * CAPACITY { self.spill() } else { Ok(()) }
    }
}
