//! The text around the results: a heading, a mark for each, and an ending.

use std::fmt::{self, Write};
use std::time::Duration;

use evaluate::Lower;
use serde_json::json;

use super::{End, Results, Summary};
use crate::failure::Fallible;
use crate::host::Host;
use crate::loaded::Loaded;
use crate::options::{Format, Options};
use crate::style::{Palette, Tone};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// One result a line, and nothing else.
    Command,
    /// The layout of section 3.5.4.
    Repl,
}

pub struct Listing<L: Lower> {
    pub results: Results<L>,
    layout: Layout,
    /// How many results were written. One more has been found while a pager waits.
    written: u64,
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
        Ok(Listing { results, layout, written: 0 })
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
        Summary::new(count, end, self.results.settings(), self.results.stats())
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
                format!("\n{end}\n{stats}{time}\n")
            }
        }
    }
}
