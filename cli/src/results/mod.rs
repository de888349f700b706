//! Prints the results of a search as they are found, for `eval` and for the REPL.

mod output;
mod pager;

use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use cumin_core::options::Format;
use cumin_core::results::{End, Listing, Step, Summary};
use cumin_core::{Failure, Fallible, Stream};
use evaluate::Lower;
use search::Stop;

use crate::terminal::{self, TERMINAL};
use output::Output;
use pager::{Pager, Wish};

/// How long results may wait in the buffer while more keep coming.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);
/// Counting is too quick to read the clock at each result.
const COUNTED_BETWEEN_LOOKS: u64 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paging {
    /// Pause after each page, for a user at a terminal.
    On,
    Off,
}

struct Printing<'a, L: Lower> {
    listing: &'a mut Listing<L>,
    output: Output,
    pager: Option<Pager>,
    /// Moves on by the time that the pager waits.
    started: Instant,
    flushed: Instant,
}

pub(crate) fn print<L: Lower>(listing: &mut Listing<L>, paging: Paging) -> Fallible<Summary> {
    let (palette, cpu_time, now) = (TERMINAL.palette(Stream::Results), ProcessTime::now(), Instant::now());
    TERMINAL.print(&listing.heading(palette))?;
    if paging == Paging::On {
        listing.stop_at_endless_values();
    }
    let pager = (paging == Paging::On && listing.options().results.format == Format::Text).then(Pager::new);
    let mut printing = Printing { listing, output: Output::default(), pager, started: now, flushed: now };
    let end = printing.pull();
    TERMINAL.progress(None);
    let end = match end {
        Err(Failure::Interrupted) => End::Search(Stop::Interrupted),
        other => other?,
    };
    let summary = printing.listing.summary(end);
    printing.output.push(&printing.listing.ending(&summary, cpu_time.elapsed(), palette));
    printing.output.flush()?;
    Ok(summary)
}

impl<L: Lower> Printing<'_, L> {
    fn pull(&mut self) -> Fallible<End> {
        let is_counting = self.listing.options().results.count;
        loop {
            match self.listing.advance(TERMINAL) {
                Step::Ended(end) => return Ok(end),
                Step::Working => self.output.flush()?,
                Step::Repeated => {}
                Step::Found if is_counting => {
                    if !self.listing.results.found().is_multiple_of(COUNTED_BETWEEN_LOOKS) {
                        continue;
                    }
                }
                Step::Found => {
                    if self.show()? == Wish::Stop {
                        return Ok(End::Declined);
                    }
                }
            }
            if let Some(stop) = self.attend()? {
                return Ok(End::Search(stop));
            }
        }
    }

    /// Keeps the reader informed, and holds the printing to the limits as the search holds itself.
    fn attend(&mut self) -> Fallible<Option<Stop>> {
        let (now, results) = (Instant::now(), &self.listing.results);
        if now - self.flushed >= FLUSH_INTERVAL {
            self.flushed = now;
            self.output.flush()?;
            terminal::check_for_reader()?;
            TERMINAL.progress(Some(results.activity()));
        }
        let settings = results.settings();
        Ok(if settings.interrupt.is_raised() {
            Some(Stop::Interrupted)
        } else {
            settings.timeout.is_some_and(|limit| now - self.started >= limit).then_some(Stop::Time)
        })
    }

    fn show(&mut self) -> Fallible<Wish> {
        TERMINAL.progress(None);
        if let Some(pager) = self.pager.as_mut().filter(|pager| pager.is_full()) {
            self.output.flush()?;
            let paused = Instant::now();
            if pager.ask()? == Wish::Stop {
                return Ok(Wish::Stop);
            }
            self.started += paused.elapsed();
        }
        let (before, after) = self.listing.marks();
        let length = self.output.entry(before, |out| self.listing.write(out), after)?;
        if let Some(pager) = &mut self.pager {
            pager.count_line(length);
        }
        Ok(Wish::More)
    }
}
