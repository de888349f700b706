//! Turns a search for one partial value a branch into a search for the maximal ones.
//!
//! `Pair 1 failed` cannot be shown when it is found, since a later branch may give `Pair 1 2`. So values with a failed
//! part wait for the end of the search. An endless search has no end to wait for, and nothing tells it from a long one.
//! After a while, the values that wait are therefore let go from time to time, less those that are covered by then.

use frontend::value::{Maximal, Node, Value};
use search::{Event, Growth, Search, Settings, Stats, Stop, Watch};

/// A search counts as endless after this many steps, when the values that it holds take this much memory, or when it
/// has used half of its time or a quarter of its memory for them.
const PATIENCE_STEPS: u64 = 200_000_000;
const PATIENCE_BYTES: u64 = 128 << 20;
/// How many values may be held back or dropped before the caller hears that the search is still at work.
const HELD_BETWEEN_EVENTS: usize = 4096;

pub(super) struct MaximalValues<S> {
    search: S,
    maximal: Maximal,
    current: Option<Value>,
    /// Whether anything is more defined than `failed`, which is the one maximal value if not.
    has_values: bool,
    has_failed: bool,
    /// Runs out when the search starts to count as endless.
    patience: Watch,
    memory: Option<u64>,
    /// The count of steps at which the waiting values are next let go, once the search counts as endless.
    next_release: u64,
    stopped: Option<Stop>,
}

impl<S: Search<Answer = Value>> MaximalValues<S> {
    pub(super) fn new(search: S, settings: &Settings) -> Self {
        let mut patience = Watch::new(&Settings {
            steps: Some(PATIENCE_STEPS),
            timeout: settings.timeout.map(|timeout| timeout / 2),
            memory: Some(settings.memory.map_or(PATIENCE_BYTES, |limit| PATIENCE_BYTES.min(limit / 4))),
            ..Settings::default()
        });
        patience.resume();
        MaximalValues {
            search,
            maximal: Maximal::default(),
            current: None,
            has_values: false,
            has_failed: false,
            patience,
            memory: settings.memory,
            next_release: 0,
            stopped: None,
        }
    }

    /// Takes the next event of the search.
    fn work(&mut self) -> Result<Event, Stop> {
        let event = self.search.advance();
        match event {
            Event::Working => {}
            Event::Stopped(stop) => return Err(stop),
            Event::Found => match self.search.answer()? {
                value if value.0 == [Node::Failed] => self.has_failed = true,
                value => {
                    self.has_values = true;
                    self.current = self.maximal.insert(value);
                }
            },
        }
        let Stats { steps, peak_memory, .. } = self.stats();
        if self.memory.is_some_and(|limit| peak_memory > limit) {
            return Err(Stop::Memory);
        }
        if steps >= self.next_release && self.patience.check(steps, self.maximal.bytes()).is_err() {
            self.maximal.release();
            // Each release compares with all that was shown, so they must get rarer.
            self.next_release = steps + steps / 8;
        }
        Ok(event)
    }

    fn finish(&mut self, stop: Stop) {
        self.stopped = Some(stop);
        self.maximal.release();
        if !self.has_values && (self.has_failed || stop == Stop::Complete) {
            self.current = Some(Value(vec![Node::Failed]));
        }
    }
}

impl<S: Search<Answer = Value>> Search for MaximalValues<S> {
    type Answer = Value;

    fn advance(&mut self) -> Event {
        self.current = self.maximal.next_released();
        for _ in 0..HELD_BETWEEN_EVENTS {
            if self.current.is_some() || self.stopped.is_some() {
                break;
            }
            let event = self.work().inspect_err(|&stop| self.finish(stop));
            self.current = self.current.take().or_else(|| self.maximal.next_released());
            if event == Ok(Event::Working) {
                break;
            }
        }
        match (&self.current, self.stopped) {
            (Some(_), _) => Event::Found,
            (None, Some(stop)) => Event::Stopped(stop),
            (None, None) => Event::Working,
        }
    }

    fn answer(&mut self) -> Result<Value, Stop> {
        Ok(self.current.take().expect("an answer is read once, after `Event::Found`"))
    }

    fn stats(&self) -> Stats {
        let stats = self.search.stats();
        Stats { peak_memory: stats.peak_memory + self.maximal.bytes(), ..stats }
    }

    fn growth(&self) -> Option<Growth> {
        self.search.growth()
    }
}
