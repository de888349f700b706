//! The loop that pulls results from a search and lays them out.

use std::fmt::{self, Write};
use std::hash::Hash;
use std::time::{Duration, Instant};

use cumin::rules::FlatForm;
use frontend::Language;
use frontend::types::Type;
use frontend::value::{Printer, Value};
use rustc_hash::FxHashSet;
use search::{Event, Search, Settings, Stop};
use serde_json::json;

use super::output::Output;
use super::pager::{Pager, Wish};
use super::{Audience, End, Progress, Request, Summary};
use crate::arguments::Format;
use crate::failure::{Failure, Fallible};
use crate::terminal::{self, Palette, Tone};

/// How long results may wait in the buffer while more keep coming.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

/// Writes one kind of answer.
pub(super) trait Notation<A> {
    /// What precedes an answer in the REPL.
    const MARK: &'static str;

    fn write(&self, answer: &A, out: &mut impl Write) -> fmt::Result;

    /// The memory that it takes to remember an answer.
    fn bytes(answer: &A) -> usize;
}

impl<L: Language> Notation<Value> for Printer<'_, L> {
    const MARK: &'static str = " = ";

    fn write(&self, value: &Value, out: &mut impl Write) -> fmt::Result {
        Printer::write(self, value, out)
    }

    fn bytes(value: &Value) -> usize {
        size_of_val(&*value.0)
    }
}

/// Flat normal forms come as text already.
impl Notation<FlatForm> for () {
    const MARK: &'static str = " ~> ";

    fn write(&self, form: &FlatForm, out: &mut impl Write) -> fmt::Result {
        write!(out, "{form}")
    }

    fn bytes(form: &FlatForm) -> usize {
        form.to_string().len() + size_of_val(&*form.heap)
    }
}

pub(super) struct Listing<'a> {
    request: Request<'a>,
    settings: &'a Settings,
    output: Output,
    pager: Option<Pager>,
    progress: Progress,
    count: u64,
    /// Moves on by the time that the pager waits.
    started: Instant,
    flushed: Instant,
}

impl<'a> Listing<'a> {
    pub(super) fn start(request: Request<'a>, settings: &'a Settings, ty: &Type) -> Fallible<Self> {
        let mut output = Output::default();
        match (request.results.format, request.audience) {
            (Format::Json, _) => {
                let results = if request.results.count { "" } else { ", \"results\": [" };
                output.push(&format!("{{\"type\": {}{results}", json!(ty.to_string())));
            }
            (Format::Text, Audience::Command) => {}
            (Format::Text, _) => {
                output.push(&(Palette::of_stdout().paint(Tone::Choice, &format!(" :: {ty}")) + "\n"))
            }
        }
        output.flush()?;
        let pager = (request.audience == Audience::Interactive && request.results.format == Format::Text)
            .then(Pager::new);
        let now = Instant::now();
        Ok(Listing {
            request,
            settings,
            output,
            pager,
            progress: Progress::new(),
            count: 0,
            started: now,
            flushed: now,
        })
    }

    pub(super) fn run<A: Eq + Hash, N: Notation<A>>(
        mut self,
        mut search: impl Search<Answer = A>,
        notation: &N,
    ) -> Fallible<Summary> {
        let end = match self.pull(&mut search, notation) {
            Err(Failure::Interrupted) => End::Search(Stop::Interrupted),
            other => other?,
        };
        self.progress.clear();
        let summary = Summary::new(self.count, end, self.settings, search.stats());
        self.conclude(&summary)?;
        Ok(summary)
    }

    fn pull<A: Eq + Hash, N: Notation<A>>(
        &mut self,
        search: &mut impl Search<Answer = A>,
        notation: &N,
    ) -> Fallible<End> {
        let options = self.request.results;
        let (mut seen, mut seen_bytes) = (FxHashSet::default(), 0);
        while self.request.search.limit != Some(self.count) {
            let event = search.advance();
            let is_new = match event {
                Event::Stopped(stop) => return Ok(End::Search(stop)),
                Event::Working => false,
                Event::Found if options.count && !options.unique => true,
                Event::Found => match search.answer() {
                    Err(stop) => return Ok(End::Search(stop)),
                    Ok(answer) if seen.contains(&answer) => false,
                    Ok(answer) => {
                        if !options.count && self.show(&answer, notation)? == Wish::Stop {
                            return Ok(End::Declined);
                        }
                        if options.unique {
                            seen_bytes += (N::bytes(&answer) + 3 * size_of::<A>()) as u64;
                            seen.insert(answer);
                        }
                        true
                    }
                },
            };
            self.count += u64::from(is_new);
            // Counting is too quick to read the clock at each result.
            let is_due =
                event == Event::Working || !options.count || !is_new || self.count.is_multiple_of(64);
            if is_due && let Some(stop) = self.attend(event, search, seen_bytes)? {
                return Ok(End::Search(stop));
            }
        }
        Ok(End::Limit)
    }

    /// Keeps the reader informed, and holds the printing to the limits as the search holds itself.
    fn attend(&mut self, event: Event, search: &impl Search, remembered: u64) -> Fallible<Option<Stop>> {
        let now = Instant::now();
        if event == Event::Working {
            self.output.flush()?;
        }
        if now - self.flushed >= FLUSH_INTERVAL {
            self.flushed = now;
            self.output.flush()?;
            terminal::check_for_reader()?;
            self.progress.update(self.count, search.stats());
        }
        let is_full = |limit| remembered > 0 && remembered + search.stats().peak_memory > limit;
        Ok(if self.settings.interrupt.is_raised() {
            Some(Stop::Interrupted)
        } else if self.settings.timeout.is_some_and(|limit| now - self.started >= limit) {
            Some(Stop::Time)
        } else {
            self.settings.memory.is_some_and(is_full).then_some(Stop::Memory)
        })
    }

    fn show<A, N: Notation<A>>(&mut self, answer: &A, notation: &N) -> Fallible<Wish> {
        self.progress.clear();
        if let Some(pager) = self.pager.as_mut().filter(|pager| pager.is_full()) {
            self.output.flush()?;
            let paused = Instant::now();
            if pager.ask()? == Wish::Stop {
                return Ok(Wish::Stop);
            }
            self.started += paused.elapsed();
        }
        // No value has a quote, a backslash or a control character in it, so JSON needs no escapes.
        let (before, after) = match (self.request.results.format, self.request.audience) {
            (Format::Json, _) => (if self.count == 0 { "\n  \"" } else { ",\n  \"" }, "\""),
            (Format::Text, Audience::Command) => ("", "\n"),
            (Format::Text, _) => (N::MARK, "\n"),
        };
        let length = self.output.entry(before, |out| notation.write(answer, out), after)?;
        if let Some(pager) = &mut self.pager {
            pager.count_line(length);
        }
        Ok(Wish::More)
    }

    fn conclude(&mut self, summary: &Summary) -> Fallible {
        let options = self.request.results;
        match options.format {
            Format::Json => {
                let mut rest = if options.count { String::new() } else { "\n]".into() };
                rest += &format!(", \"count\": {}, \"end\": \"{}\"", self.count, summary.end.name());
                if self.request.search.stats {
                    rest += &format!(", \"stats\": {}", summary.stats_as_json());
                }
                self.output.push(&(rest + "}\n"));
            }
            // The REPL gives the count after every search.
            Format::Text if options.count && self.request.audience == Audience::Command => {
                self.output.push(&format!("{}\n", self.count));
            }
            Format::Text => {}
        }
        self.output.flush()
    }
}
