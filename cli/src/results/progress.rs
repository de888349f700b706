//! The line that a long, silent search shows on a terminal.

use std::time::{Duration, Instant};

use console::{Term, truncate_str};
use search::Stats;

use crate::quantity::{counted, size};
use crate::terminal::{self, PATIENCE};

const CLEAR_LINE: &str = "\r\x1b[2K";
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

pub(crate) struct Progress {
    started: Instant,
    /// Unset by a result, so that printing one costs no look at the clock.
    silent_since: Option<Instant>,
    is_visible: bool,
    /// When the line was last drawn, if it is on the screen.
    drawn: Option<Instant>,
}

impl Progress {
    pub(crate) fn new() -> Progress {
        Progress {
            started: Instant::now(),
            silent_since: None,
            is_visible: terminal::obeys_escapes(&std::io::stderr()),
            drawn: None,
        }
    }

    pub(crate) fn update(&mut self, results: u64, stats: Stats) {
        if self.is_visible
            && self.silent_since.get_or_insert_with(Instant::now).elapsed() >= PATIENCE
            && self.drawn.is_none_or(|drawn| drawn.elapsed() >= REDRAW_INTERVAL)
        {
            let message = format!(
                "searching for {} s (Ctrl+C stops): {}, {}, {}, {}",
                self.started.elapsed().as_secs(),
                counted(results, "result"),
                counted(stats.guesses, "guess"),
                counted(stats.steps, "step"),
                size(stats.peak_memory),
            );
            // The terminal echoes `^C`, which must not wrap the line.
            let line = truncate_str(&message, usize::from(Term::stderr().size().1).saturating_sub(3), "…");
            terminal::say(&format!("{CLEAR_LINE}{line}"));
            self.drawn = Some(Instant::now());
        }
    }

    pub(crate) fn clear(&mut self) {
        self.silent_since = None;
        if self.drawn.take().is_some() {
            terminal::say(CLEAR_LINE);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
