//! The line that a long, silent search shows on a terminal.

use std::io::{self, IsTerminal};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use search::Stats;

use crate::quantity::{counted, size};
use crate::terminal::PATIENCE;

pub(crate) struct Progress {
    started: Instant,
    /// Unset by a result, so that printing one costs no look at the clock.
    silent_since: Option<Instant>,
    is_visible: bool,
    spinner: Option<ProgressBar>,
}

impl Progress {
    pub(crate) fn new() -> Progress {
        Progress {
            started: Instant::now(),
            silent_since: None,
            is_visible: io::stderr().is_terminal(),
            spinner: None,
        }
    }

    pub(crate) fn update(&mut self, results: u64, stats: Stats) {
        if self.is_visible && self.silent_since.get_or_insert_with(Instant::now).elapsed() >= PATIENCE {
            let spinner = self.spinner.get_or_insert_with(|| {
                let style =
                    ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid");
                ProgressBar::new_spinner().with_style(style)
            });
            spinner.set_message(format!(
                "searching for {} s (Ctrl+C stops): {}, {}, {}, {}",
                self.started.elapsed().as_secs(),
                counted(results, "result"),
                counted(stats.guesses, "guess"),
                counted(stats.steps, "step"),
                size(stats.peak_memory),
            ));
            spinner.tick();
        }
    }

    pub(crate) fn clear(&mut self) {
        self.silent_since = None;
        if let Some(spinner) = self.spinner.take() {
            spinner.finish_and_clear();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
