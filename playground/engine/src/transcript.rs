//! The host of every command: it collects what a terminal would show, colours included.

use std::cell::RefCell;

use cumin_core::options::{Allowance, Defaults};
use cumin_core::style::Palette;
use cumin_core::{Activity, Failure, Fallible, Host, Stream};
use frontend::Colour;
use search::Interrupt;
use serde::Serialize;

/// More than this from one request would make the page slow.
const MOST_BYTES: usize = 400_000;
/// A module can address 4 GiB, never gives memory back, and a phone grants far less.
const MEMORY: Allowance = Allowance { default: Some(256 << 20), most: Some(1 << 30) };

#[derive(Default)]
pub(crate) struct Transcript {
    text: RefCell<String>,
    /// Never raised: the page stops work by asking for no more, or by ending the worker.
    interrupt: Interrupt,
}

/// A product, or the messages that say why there is none.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Attempt<T> {
    Value(T),
    Error(String),
}

impl Transcript {
    pub(crate) fn attempt<T>(work: impl FnOnce(&dyn Host) -> Fallible<T>) -> Attempt<T> {
        let transcript = Transcript::default();
        let outcome = work(&transcript).inspect_err(|failure| transcript.host().report(failure));
        outcome.map_or_else(|_| Attempt::Error(transcript.into_text()), Attempt::Value)
    }

    pub(crate) fn host(&self) -> &dyn Host {
        self
    }

    pub(crate) fn into_text(self) -> String {
        self.text.into_inner()
    }
}

impl Host for Transcript {
    fn palette(&self, _: Stream) -> Palette {
        Palette(Colour::Ansi)
    }

    fn print(&self, text: &str) -> Fallible {
        let room = MOST_BYTES.saturating_sub(self.text.borrow().len());
        if text.len() <= room {
            self.say(text);
            return Ok(());
        }
        let whole_lines = text[..text.floor_char_boundary(room)].rfind('\n').map_or(0, |end| end + 1);
        self.say(&text[..whole_lines]);
        Err(Failure::Input("the rest is too long for this page; the command line prints all of it".into()))
    }

    fn say(&self, text: &str) {
        self.text.borrow_mut().push_str(text);
    }

    fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }

    fn default_settings(&self) -> Defaults {
        Defaults { memory: MEMORY, ..Defaults::default() }
    }

    fn keys(&self) -> &'static str {
        "Ctrl+Space completes, Shift+Enter starts another line, and Esc stops.\n"
    }

    fn progress(&self, _: Option<Activity>) {}
}
