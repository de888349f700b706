//! The results of an expression. The shell pulls them, so it decides when to pause, show progress or give up.

mod advice;
mod denotational;
mod engine;
mod hints;
mod listing;
mod partial;
mod summary;

use std::fmt::{self, Write};

use evaluate::Lower;
use frontend::types::Type;
use rustc_hash::FxHashSet;
use search::{Event, Settings, Stats, Stop};

pub use engine::Answer;
pub use listing::{Layout, Listing};
pub use summary::{End, Summary};

use crate::failure::Fallible;
use crate::host::Activity;
use crate::loaded::Question;
use crate::options::{Defaults, Options};
use engine::Running;

/// A search that keeps to the limit on results, and leaves out repeated ones if asked to.
pub struct Results<L: Lower> {
    running: Running<L>,
    options: Options,
    settings: Settings,
    found: u64,
    current: Option<Answer>,
    /// The earlier results, if equal ones are to be left out.
    seen: FxHashSet<Answer>,
    seen_bytes: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// A new result, which [`Results::current`] holds unless results are only counted.
    Found,
    /// A result that was found before.
    Repeated,
    /// Nothing new for a few milliseconds.
    Working,
    Ended(End),
}

impl<L: Lower> Results<L> {
    /// `defaults` gives what `options` leaves open.
    pub fn start(question: Question<L>, options: &Options, defaults: Defaults) -> Fallible<Self> {
        options.check()?;
        let settings = options.search.settings(options.results, defaults);
        Ok(Results {
            running: Running::start(question, options, &settings)?,
            options: options.clone(),
            settings,
            found: 0,
            current: None,
            seen: FxHashSet::default(),
            seen_bytes: 0,
        })
    }

    pub fn advance(&mut self) -> Step {
        let options = self.options.results;
        if let Some(last) = self.current.take().filter(|_| options.unique) {
            self.seen_bytes += last.bytes();
            self.seen.insert(last);
        }
        if self.options.search.limit == Some(self.found) {
            return Step::Ended(End::Limit);
        }
        if self.remembers_too_much() {
            return Step::Ended(End::Search(Stop::Memory));
        }
        match self.running.advance() {
            Event::Stopped(stop) => return Step::Ended(End::Search(stop)),
            Event::Working => return Step::Working,
            Event::Found if options.count && !options.unique => {}
            Event::Found => match self.running.answer() {
                Err(stop) => return Step::Ended(End::Search(stop)),
                Ok(answer) if self.seen.contains(&answer) => return Step::Repeated,
                Ok(answer) => self.current = Some(answer),
            },
        }
        self.found += 1;
        Step::Found
    }

    fn remembers_too_much(&self) -> bool {
        self.seen_bytes > 0
            && self.settings.memory.is_some_and(|limit| self.seen_bytes + self.stats().peak_memory > limit)
    }

    pub fn current(&self) -> Option<&Answer> {
        self.current.as_ref()
    }

    /// Writes the current result as an expression.
    pub fn write(&self, out: &mut impl Write) -> fmt::Result {
        self.current.as_ref().map_or(Ok(()), |answer| self.running.write(answer, out))
    }

    pub fn question(&self) -> &Question<L> {
        self.running.question()
    }

    pub fn ty(&self) -> &Type {
        &self.question().expr.ty
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn found(&self) -> u64 {
        self.found
    }

    /// What keeps the search going, and what to try instead.
    pub fn advice(&self) -> Option<&'static str> {
        if self.seen_bytes > self.stats().peak_memory {
            return Some("every result is kept to leave out equal ones; try a limit, or without `--unique`");
        }
        Some(advice::advice(self.running.growth()?, &self.settings))
    }

    pub fn activity(&self) -> Activity {
        Activity::Searching { results: self.found, stats: self.stats(), advice: self.advice() }
    }

    pub fn stats(&self) -> Stats {
        self.running.stats()
    }
}
