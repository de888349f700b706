//! Holds a running search to its limits.

use std::time::Duration;

use web_time::Instant;

use crate::{Settings, Stop};

#[derive(Clone, Debug)]
pub struct Watch {
    settings: Settings,
    spent: Duration,
    running_since: Option<Instant>,
}

impl Watch {
    pub fn new(settings: &Settings) -> Watch {
        Watch { settings: settings.clone(), spent: Duration::ZERO, running_since: None }
    }

    /// Starts the clock, when the caller hands control to the search.
    pub fn resume(&mut self) {
        self.running_since = self.settings.timeout.map(|_| Instant::now());
    }

    pub fn pause(&mut self) {
        self.spent = self.elapsed();
        self.running_since = None;
    }

    /// The first limit that is passed after `steps` steps with `memory` bytes in use.
    pub fn check(&self, steps: u64, memory: u64) -> Result<(), Stop> {
        if self.settings.interrupt.is_raised() {
            Err(Stop::Interrupted)
        } else if self.settings.memory.is_some_and(|limit| memory > limit) {
            Err(Stop::Memory)
        } else if self.settings.steps.is_some_and(|limit| steps >= limit) {
            Err(Stop::Steps)
        } else if self.settings.timeout.is_some_and(|limit| self.elapsed() >= limit) {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    fn elapsed(&self) -> Duration {
        self.spent + self.running_since.map_or(Duration::ZERO, |since| since.elapsed())
    }
}
