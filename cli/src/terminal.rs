//! Standard output and standard error: colours on a terminal, and no panic when either is closed.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};

use cumin_core::options::Defaults;
use cumin_core::style::Palette;
use cumin_core::{Activity, Failure, Fallible, Host, Stream};
use frontend::Colour;
use search::{Backend, Collector, Interrupt, Settings};

use crate::failure::cannot;
use crate::progress::ProgressLine;
use crate::{interrupt, memory};

/// The host of every command.
pub(crate) const TERMINAL: &dyn Host = &Terminal;

struct Terminal;

thread_local! {
    /// `None` unless standard error is a terminal.
    static PROGRESS: RefCell<Option<ProgressLine>> =
        RefCell::new(obeys_escapes(&io::stderr()).then(ProgressLine::default));
}

impl Host for Terminal {
    fn palette(&self, stream: Stream) -> Palette {
        let is_possible = match stream {
            Stream::Results => obeys_escapes(&io::stdout()),
            Stream::Messages => obeys_escapes(&io::stderr()),
        };
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Palette(if is_possible && !is_unwanted { Colour::Ansi } else { Colour::Plain })
    }

    fn print(&self, text: &str) -> Fallible {
        let mut out = io::stdout().lock();
        let written = out.write_all(text.as_bytes()).and_then(|()| out.flush());
        written.map_err(|error| cannot("write to standard output", &error))
    }

    fn say(&self, text: &str) {
        let _ = io::stderr().write_all(text.as_bytes());
    }

    fn interrupt(&self) -> &Interrupt {
        interrupt::flag()
    }

    fn default_settings(&self) -> Defaults {
        let test_asks = |variable, value| std::env::var_os(variable).is_some_and(|set| set == value);
        let settings = Settings {
            interrupt: interrupt::flag().clone(),
            backend: if test_asks("CUMIN_TEST_BACKEND", "native") {
                Backend::Native
            } else {
                Backend::Adaptive
            },
            collector: if test_asks("CUMIN_TEST_COLLECTOR", "stress") {
                Collector::Stress
            } else {
                Collector::Normal
            },
            ..Settings::default()
        };
        Defaults { settings, memory: memory::allowance() }
    }

    fn keys(&self) -> &'static str {
        "Tab completes, Ctrl+C stops, and Ctrl+D leaves. The editor is $VISUAL or $EDITOR.\n"
    }

    fn progress(&self, activity: Option<Activity>) {
        PROGRESS.with_borrow_mut(|line| match (line, activity) {
            (Some(line), Some(activity)) => line.update(activity),
            (Some(line), None) => line.clear(),
            (None, _) => {}
        });
    }
}

fn obeys_escapes(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Notices that the reader of standard output has gone, without writing to it.
pub(crate) fn check_for_reader() -> Fallible {
    #[cfg(unix)]
    {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};

        let out = io::stdout();
        let mut watched = [PollFd::new(&out, PollFlags::empty())];
        let polled = poll(&mut watched, Some(&Timespec::default()));
        if polled.is_ok() && watched[0].revents().intersects(PollFlags::ERR | PollFlags::HUP) {
            return Err(Failure::ClosedPipe);
        }
    }
    Ok(())
}
