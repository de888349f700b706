//! The REPL of the page. A search runs in slices, between which the worker hears whether to go on.

use std::fmt::{self, Write};
use std::time::Duration;

use cumin_core::options::Options;
use cumin_core::repl::{Command, Entries, Line, Lines, Next, Openness, Repl, Session, openness};
use cumin_core::results::{End, Listing, Step};
use cumin_core::{Failure, Fallible, Host, Source, Stream};
use evaluate::Lower;
use frontend::{Dialect, Language};
use search::Stop;
use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::File;
use crate::transcript::{Attempt, Transcript};

const SLICE: Duration = Duration::from_millis(15);
/// Counting is too quick to read the clock at each result.
const COUNTED_BETWEEN_LOOKS: u64 = 256;
/// A longer result ends in `…`.
const LONGEST_RESULT: usize = 50_000;
/// A slice ends early once it has written this much.
const BYTES_PER_SLICE: usize = 100_000;

/// All that an entry depends on.
#[derive(Clone, Deserialize)]
pub(crate) struct Context {
    pub file: File,
    /// As `:set` takes them.
    settings: String,
    definitions: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct Ran {
    output: String,
    settings: String,
    definitions: Vec<String>,
    next: Sequel,
}

/// What is left for the page to do.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Sequel {
    Nothing,
    Search { expression: String },
    Load { name: String },
    Edit { line: Option<usize> },
}

/// Keeps the session of the last context.
pub(crate) struct Prompt<L: Lower>(Option<(File, Repl<L>)>);

impl<L: Lower> Default for Prompt<L> {
    fn default() -> Self {
        Prompt(None)
    }
}

impl<L: Lower> Prompt<L> {
    pub(crate) fn open(&mut self, host: &dyn Host, context: &Context) -> Fallible<&mut Repl<L>> {
        let Context { file, settings, definitions } = context;
        self.0.take_if(|(known, repl)| known != file || repl.session.definitions() != definitions);
        let (_, repl) = match &mut self.0 {
            Some(known) => known,
            empty => {
                // The editor shows the warnings, so the messages count only if there is an error.
                let source = Source::new(&file.name, file.text.as_bytes());
                let mut session = match Transcript::attempt(|host| Session::open(host, source, None)) {
                    Attempt::Value(session) => session,
                    Attempt::Error(messages) => {
                        host.say(&messages);
                        return Err(Failure::Reported);
                    }
                };
                session.restore(host, definitions);
                empty.insert((file.clone(), Repl::new(session)))
            }
        };
        repl.options = Options::default();
        // Both languages share the settings, so those that SaLT lacks must not stop it from changing them.
        if let Err(failure) = repl.options.set(settings, Dialect::Cumin) {
            host.report(&failure);
            host.note("the settings are back to their defaults");
        }
        Ok(repl)
    }

    pub(crate) fn run(&mut self, context: Context, entry: &str, search: &mut Option<Box<dyn Search>>) -> Ran {
        let transcript = Transcript::default();
        let host = transcript.host();
        let needs_program = !matches!(
            Command::parse(entry),
            Ok(Some((Command::Help | Command::Get | Command::Set | Command::Load, _)))
        );
        let Context { mut settings, mut definitions, .. } = context.clone();
        let bare = Context {
            file: File { text: String::new(), ..context.file.clone() },
            definitions: Vec::new(),
            ..context.clone()
        };
        let next = self.open(host, if needs_program { &context } else { &bare }).and_then(|repl| {
            let next = repl.execute(host, entry);
            settings = repl.options.changed();
            if needs_program {
                definitions = repl.session.definitions().to_vec();
            }
            Ok(match next? {
                Next::Prompt => Sequel::Nothing,
                Next::Load(name) => Sequel::Load { name },
                Next::Edit(name) => Sequel::Edit { line: repl.session.line_of(&name) },
                Next::Reload => {
                    host.print_line(&format!("Loaded {}.", context.file.name)).map(|()| Sequel::Nothing)?
                }
                Next::Quit => host
                    .print_line("Close the page to leave; your program is kept.")
                    .map(|()| Sequel::Nothing)?,
                Next::List(mut listing) => {
                    host.print(&listing.heading(host.palette(Stream::Results)))?;
                    listing.stop_at_endless_values();
                    let expression = listing.results.question().text.clone();
                    *search =
                        Some(Box::new(Paged { listing: *listing, is_holding: false, time: Duration::ZERO }));
                    Sequel::Search { expression }
                }
            })
        });
        let next = next.inspect_err(|failure| host.report(failure)).unwrap_or(Sequel::Nothing);
        Ran { output: transcript.into_text(), settings, definitions, next }
    }
}

/// A search of either language.
pub(crate) trait Search {
    /// Works for a slice of time, and shows at most `results` results.
    fn advance(&mut self, results: u32) -> Slice;

    fn stop(self: Box<Self>) -> Slice;
}

#[derive(Serialize)]
pub(crate) struct Slice {
    output: String,
    results: u32,
    #[serde(flatten)]
    state: State,
}

#[derive(Serialize)]
#[serde(tag = "state", rename_all = "camelCase")]
enum State {
    Working {
        progress: String,
        advice: Option<&'static str>,
    },
    /// There is a result beyond those that were asked for.
    Paused,
    /// `end` is as in the JSON of `eval`.
    Ended {
        end: &'static str,
    },
}

struct Paged<L: Lower> {
    listing: Listing<L>,
    /// Whether the current result has yet to be shown.
    is_holding: bool,
    time: Duration,
}

impl<L: Lower> Search for Paged<L> {
    fn advance(&mut self, wanted: u32) -> Slice {
        let (transcript, started) = (Transcript::default(), Instant::now());
        let (mut results, mut written) = (0, 0);
        let is_counting = self.listing.options().results.count;
        let outcome = loop {
            let step = if self.is_holding { Step::Found } else { self.listing.advance(&transcript) };
            match step {
                Step::Ended(end) => break Err(end),
                Step::Working | Step::Repeated => {}
                Step::Found if is_counting => {
                    if !self.listing.results.found().is_multiple_of(COUNTED_BETWEEN_LOOKS) {
                        continue;
                    }
                }
                Step::Found => {
                    self.is_holding = results == wanted;
                    if self.is_holding {
                        break Ok(State::Paused);
                    }
                    let line = self.line();
                    transcript.say(&line);
                    results += 1;
                    written += line.len();
                }
            }
            if started.elapsed() >= SLICE || written >= BYTES_PER_SLICE {
                let activity = self.listing.results.activity();
                break Ok(State::Working { progress: activity.to_string(), advice: activity.advice() });
            }
        };
        self.time += started.elapsed();
        let state = outcome.unwrap_or_else(|end| self.conclude(&transcript, end));
        Slice { output: transcript.into_text(), results, state }
    }

    fn stop(self: Box<Self>) -> Slice {
        let transcript = Transcript::default();
        let end = if self.is_holding { End::Declined } else { End::Search(Stop::Interrupted) };
        let state = self.conclude(&transcript, end);
        Slice { output: transcript.into_text(), results: 0, state }
    }
}

impl<L: Lower> Paged<L> {
    fn line(&mut self) -> String {
        let (before, after) = self.listing.marks();
        let mut line = Bounded { text: before.into(), is_cut: false };
        self.listing.write(&mut line).expect("`Bounded` takes any text");
        line.text + if line.is_cut { "…" } else { "" } + after
    }

    fn conclude(&self, host: &dyn Host, end: End) -> State {
        host.say(&self.listing.ending(&self.listing.summary(end), self.time, host.palette(Stream::Results)));
        State::Ended { end: end.name() }
    }
}

/// Keeps the first [`LONGEST_RESULT`] bytes.
struct Bounded {
    text: String,
    is_cut: bool,
}

impl Write for Bounded {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        if !self.is_cut {
            let end = piece.floor_char_boundary(LONGEST_RESULT - self.text.len());
            self.text += &piece[..end];
            self.is_cut = end < piece.len();
        }
        Ok(())
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Split {
    entries: Vec<String>,
    /// Whether Enter should start another line.
    goes_on: bool,
}

/// The entries in the text of the prompt, which may have been pasted.
pub(crate) fn split<L: Language>(text: String) -> Split {
    struct Pasted(Option<String>);
    impl Lines for Pasted {
        fn read(&mut self, _: cumin_core::repl::Prompt) -> Fallible<Line> {
            Ok(self.0.take().map_or(Line::End, Line::Text))
        }

        fn is_typed(&self) -> bool {
            false
        }
    }
    let ends_in_empty_line = text.rsplit_once('\n').is_some_and(|(_, last)| last.trim().is_empty());
    let is_open_block = text.trim_start().starts_with(":{") && !text.lines().any(|line| line.trim() == ":}");
    let (mut reader, mut lines) = (Entries::default(), Pasted(Some(text)));
    let all = std::iter::from_fn(|| reader.next::<L>(&mut lines).ok().flatten());
    let entries: Vec<_> = all.map(|entry| entry.text).filter(|text| !text.trim().is_empty()).collect();
    let is_open = entries.last().is_some_and(|last| openness::<L>(last) != Openness::Closed);
    Split { entries, goes_on: is_open_block || is_open && !ends_in_empty_line }
}
