//! What the core needs from the shell around it.

use std::fmt;

use frontend::{Diagnostic, Language, Outcome, Sources, printable};
use search::{Interrupt, Stats};
use translate::IllTyped;

use crate::failure::{Failure, Fallible};
use crate::options::Defaults;
use crate::quantity::{counted, size};
use crate::style::{Palette, Tone};

/// Only `check` shows more warnings than this.
const MOST_WARNINGS: usize = 3;

/// The user's side of a command: a terminal, or a page in a browser.
pub trait Host {
    fn palette(&self, stream: Stream) -> Palette;

    /// Writes to [`Stream::Results`].
    fn print(&self, text: &str) -> Fallible;

    /// Writes to [`Stream::Messages`]. If that fails, there is nowhere left to say so.
    fn say(&self, text: &str);

    /// The flag that is raised when the user wants the work to stop.
    fn interrupt(&self) -> &Interrupt;

    /// The settings of a search for which the user chose nothing, with the memory that it may take here.
    fn default_settings(&self) -> Defaults;

    /// A line about this shell's keys, for the end of `:help`.
    fn keys(&self) -> &'static str;

    /// Long work calls this often, and with `None` before it prints or ends. The host decides when to show it.
    fn progress(&self, activity: Option<Activity>);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    /// What was asked for: standard output.
    Results,
    /// Errors, warnings and notes: standard error.
    Messages,
}

/// How far long work has come.
#[derive(Clone, Copy)]
pub enum Activity {
    Searching {
        results: u64,
        stats: Stats,
        advice: Option<&'static str>,
    },
    /// `what` is a phrase like "looking for counterexamples".
    Working {
        what: &'static str,
        done: usize,
        total: usize,
    },
}

impl Activity {
    pub fn advice(&self) -> Option<&'static str> {
        match self {
            Activity::Searching { advice, .. } => *advice,
            Activity::Working { .. } => None,
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Activity::Searching { .. } => "searching",
            Activity::Working { what, .. } => what,
        }
    }
}

impl fmt::Display for Activity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Activity::Searching { results, stats, .. } => write!(
                f,
                "{}, {}, {}, {}",
                counted(*results, "result"),
                size(stats.peak_memory),
                counted(stats.guesses, "guess"),
                counted(stats.steps, "step"),
            ),
            Activity::Working { done, total, .. } => write!(f, "{done}/{total}"),
        }
    }
}

impl dyn Host + '_ {
    pub fn print_line(&self, text: &str) -> Fallible {
        self.print(&format!("{text}\n"))
    }

    pub fn print_code(&self, code: &str) -> Fallible {
        self.print(&self.palette(Stream::Results).highlight(code))
    }

    pub fn print_json(&self, document: &impl serde::Serialize) -> Fallible {
        self.print_line(&serde_json::to_string_pretty(document).expect("every key is a string"))
    }

    pub fn error(&self, message: &str) {
        self.labelled(Tone::Bad, "error", message);
    }

    pub fn warning(&self, message: &str) {
        self.labelled(Tone::Doubtful, "warning", message);
    }

    pub fn note(&self, message: &str) {
        self.labelled(Tone::Choice, "note", message);
    }

    fn labelled(&self, tone: Tone, label: &str, message: &str) {
        self.say(&format!("{}: {}\n", self.palette(Stream::Messages).paint(tone, label), printable(message)));
    }

    pub fn show(&self, sources: &Sources, diagnostics: &[Diagnostic]) {
        if !diagnostics.is_empty() {
            self.say(&sources.render(diagnostics, self.palette(Stream::Messages).0));
        }
    }

    /// Says what is left to say about a failure.
    pub fn report(&self, failure: &Failure) {
        if let Failure::Input(message) | Failure::Usage(message) = failure {
            self.error(message);
        }
    }

    /// Shows what a phase has to say, and goes on unless that includes an error. A warning gets only a line here.
    pub fn accept<L: Language, T>(&self, sources: &Sources, outcome: Outcome<T>) -> Fallible<T> {
        let (errors, warnings): (Vec<_>, Vec<_>) =
            outcome.diagnostics.into_iter().partition(Diagnostic::is_error);
        for warning in warnings.iter().take(MOST_WARNINGS) {
            let place =
                warning.span().and_then(|span| Some((sources.name(span.file), sources.location(span)?)));
            let place =
                place.map(|(file, at)| format!("{file}:{}:{}: ", at.line, at.column)).unwrap_or_default();
            self.warning(&(place + &warning.message));
        }
        if warnings.len() > MOST_WARNINGS {
            self.note(&format!("there are more warnings, which `{} check` shows", L::DIALECT.extension()));
        }
        self.show(sources, &errors);
        outcome.value.ok_or(Failure::Reported)
    }

    /// Goes on with generated code, or shows the place in `sources` that could not be translated.
    pub fn accept_generated<T>(&self, sources: &Sources, generated: Result<T, IllTyped>) -> Fallible<T> {
        generated.map_err(|fault| {
            self.show(sources, &[fault.diagnostic()]);
            Failure::Reported
        })
    }

    /// Fails if the user has asked to stop.
    pub fn check_interrupt(&self) -> Fallible {
        if self.interrupt().is_raised() { Err(Failure::Interrupted) } else { Ok(()) }
    }
}
