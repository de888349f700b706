//! The line that long, silent work shows on a terminal.

use std::io::Write;
use std::time::{Duration, Instant};

use console::Term;
use cumin_core::Activity;
use cumin_core::style::shorten;

/// How long work may be silent before it shows its progress.
const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\r\x1b[2K";
const LINE_UP: &str = "\x1b[A";

#[derive(Default)]
pub(crate) struct ProgressLine {
    /// Unset by a result, so that printing one costs no look at the clock.
    silent_since: Option<Instant>,
    /// When the line was last drawn, if it is on the screen.
    drawn: Option<Instant>,
    /// Advice takes a second line.
    height: usize,
}

impl ProgressLine {
    pub(crate) fn update(&mut self, activity: Activity) {
        let silence = self.silent_since.get_or_insert_with(Instant::now).elapsed();
        if silence >= PATIENCE && self.drawn.is_none_or(|drawn| drawn.elapsed() >= REDRAW_INTERVAL) {
            let message =
                format!("{} for {} s (Ctrl+C stops): {activity}", activity.name(), silence.as_secs());
            // The terminal echoes `^C`, which must not wrap the line.
            let columns = usize::from(Term::stderr().size().1).saturating_sub(3);
            let lines: Vec<_> =
                [&*message].into_iter().chain(activity.advice()).map(|it| shorten(it, columns)).collect();
            self.draw(&lines);
            self.drawn = Some(Instant::now());
        }
    }

    pub(crate) fn clear(&mut self) {
        self.silent_since = None;
        if self.drawn.take().is_some() {
            self.draw(&[]);
        }
    }

    fn draw(&mut self, lines: &[String]) {
        let above = format!("{LINE_UP}{CLEAR_LINE}").repeat(self.height.saturating_sub(1));
        // Nothing depends on the lines being seen.
        let _ = std::io::stderr().write_all(format!("{CLEAR_LINE}{above}{}", lines.join("\n")).as_bytes());
        self.height = lines.len();
    }
}
