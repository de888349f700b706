//! The text around the results: a heading, a mark for each, and an ending.

use std::fmt::{self, Write};
use std::time::Duration;

use evaluate::Lower;
use search::{Growth, Stop};
use serde_json::json;

use super::{End, Results, Step, Summary, hints};
use crate::failure::Fallible;
use crate::host::Host;
use crate::loaded::Loaded;
use crate::options::{Format, Options, Strategy};
use crate::style::{Palette, Tone};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// One result a line, and nothing else.
    Command,
    /// The layout of section 3.5.4.
    Repl,
}

/// In the REPL, a value that takes this much memory before it is complete is taken for an endless one.
const ENDLESS_BYTES: u64 = 96 << 20;

/// What the REPL does when it meets a value that seems to be endless.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OnEndless {
    Nothing,
    Tell,
    TellAndStop,
}

pub struct Listing<L: Lower> {
    pub results: Results<L>,
    layout: Layout,
    /// How many results were written. One more has been found while a pager waits.
    written: u64,
    on_endless: OnEndless,
}

impl<L: Lower> Listing<L> {
    pub fn start(
        host: &dyn Host,
        loaded: &Loaded<L>,
        text: &str,
        options: &Options,
        layout: Layout,
    ) -> Fallible<Self> {
        let results = Results::start(loaded.ask(host, text)?, options, host.default_settings())?;
        let is_whole = options.results.partial.is_none();
        let on_endless =
            if layout == Layout::Repl && is_whole { OnEndless::Tell } else { OnEndless::Nothing };
        Ok(Listing { results, layout, written: 0, on_endless })
    }

    /// For a user who watches. A search goes on if they chose a limit on memory, or if other branches get their turns.
    pub fn stop_at_endless_values(&mut self) {
        let search = &self.options().search;
        if self.on_endless == OnEndless::Tell && search.memory.is_none() && search.strategy != Strategy::Fair
        {
            self.on_endless = OnEndless::TellAndStop;
        }
    }

    /// The next step of the search. In the REPL, it also says why there is no result, or that a value has no end.
    pub fn advance(&mut self, host: &dyn Host) -> Step {
        let step = self.results.advance();
        let (question, settings) = (self.results.question(), self.results.settings());
        let hint = match step {
            Step::Ended(End::Search(Stop::Complete))
                if self.layout == Layout::Repl && self.results.found() == 0 =>
            {
                hints::why_no_result(question, settings)
            }
            Step::Working | Step::Ended(End::Search(Stop::Memory)) if self.has_endless_value(step) => {
                Some(hints::endless_value(question, settings))
            }
            _ => None,
        };
        let Some(hint) = hint else { return step };
        host.progress(None);
        host.note(&hint);
        match (std::mem::replace(&mut self.on_endless, OnEndless::Nothing), step) {
            (OnEndless::TellAndStop, Step::Working) => Step::Ended(End::Growing),
            _ => step,
        }
    }

    fn has_endless_value(&self, step: Step) -> bool {
        self.on_endless != OnEndless::Nothing
            && (step != Step::Working || self.results.stats().peak_memory >= ENDLESS_BYTES)
            && self.results.running.growth() == Some(Growth::Value)
    }

    pub fn options(&self) -> &Options {
        &self.results.options
    }

    pub fn heading(&self, palette: Palette) -> String {
        let (options, ty) = (self.options().results, self.results.ty());
        match (options.format, self.layout) {
            (Format::Json, _) => {
                let results = if options.count { "" } else { ", \"results\": [" };
                format!("{{\"type\": {}{results}", json!(ty.to_string()))
            }
            (Format::Text, Layout::Command) => String::new(),
            (Format::Text, Layout::Repl) => palette.paint(Tone::Choice, &format!(" :: {ty}")) + "\n",
        }
    }

    /// What stands before and after the current result.
    pub fn marks(&self) -> (&'static str, &'static str) {
        let options = self.options().results;
        // No value has a quote, a backslash or a control character in it, so JSON needs no escapes.
        match (options.format, self.layout) {
            (Format::Json, _) => (if self.written == 0 { "\n  \"" } else { ",\n  \"" }, "\""),
            (Format::Text, Layout::Command) => ("", "\n"),
            (Format::Text, Layout::Repl) => (if options.flat { " ~> " } else { " = " }, "\n"),
        }
    }

    /// Writes the current result without its marks.
    pub fn write(&mut self, out: &mut impl Write) -> fmt::Result {
        self.results.write(out)?;
        self.written += 1;
        Ok(())
    }

    pub fn summary(&self, end: End) -> Summary {
        let count = if self.options().results.count { self.results.found() } else { self.written };
        let is_exhausted = matches!(end, End::Search(Stop::Time | Stop::Memory));
        let advice = self.results.advice().filter(|_| is_exhausted);
        Summary { advice, ..Summary::new(count, end, self.results.settings(), self.results.stats()) }
    }

    /// `time` is the CPU time of the search, which the REPL shows.
    pub fn ending(&self, summary: &Summary, time: Duration, palette: Palette) -> String {
        let Options { search, results } = self.options();
        match (results.format, self.layout) {
            (Format::Json, _) => {
                let mut rest = if results.count { String::new() } else { "\n]".into() };
                rest += &format!(", \"count\": {}, \"end\": \"{}\"", summary.count, summary.end.name());
                if search.stats {
                    rest += &format!(", \"stats\": {}", summary.stats_as_json());
                }
                rest + "}\n"
            }
            (Format::Text, Layout::Command) if results.count => format!("{}\n", summary.count),
            (Format::Text, Layout::Command) => String::new(),
            (Format::Text, Layout::Repl) => {
                let tone = if summary.is_complete() { Tone::Faint } else { Tone::Doubtful };
                let stats = if search.stats { summary.stats_as_text() } else { String::new() };
                let time = format!("CPU time elapsed: {:.3} s", time.as_secs_f64());
                let (end, time) = (palette.paint(tone, &summary.sentence), palette.paint(Tone::Faint, &time));
                let advice = summary.advice.map(|advice| format!("{advice}\n")).unwrap_or_default();
                format!("\n{end}\n{advice}{stats}{time}\n")
            }
        }
    }
}
