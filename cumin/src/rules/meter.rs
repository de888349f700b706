//! Estimates the memory of a search. Branches share most of what they hold, so each part pays for itself.

use std::cell::Cell;
use std::rc::Rc;

#[derive(Clone, Default)]
pub(super) struct Meter(Rc<Cell<u64>>);

/// Counts towards a meter until it is dropped.
pub(super) struct Charge {
    meter: Meter,
    bytes: u64,
}

impl Meter {
    pub(super) fn bytes(&self) -> u64 {
        self.0.get()
    }

    pub(super) fn charge(&self, bytes: u64) -> Charge {
        self.0.set(self.bytes() + bytes);
        Charge { meter: self.clone(), bytes }
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.meter.0.set(self.meter.bytes() - self.bytes);
    }
}
