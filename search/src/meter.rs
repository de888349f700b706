//! Counts the memory of an engine whose data is shared by reference counting: each part pays for itself.

use std::cell::Cell;
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub struct Meter(Rc<Cell<u64>>);

/// Counts towards a meter until it is dropped.
#[derive(Debug)]
pub struct Charge {
    meter: Meter,
    bytes: u64,
}

impl Meter {
    pub fn bytes(&self) -> u64 {
        self.0.get()
    }

    /// What a `T` behind a counted pointer takes, with the allocator's header and rounding.
    pub const fn allocation<T>() -> u64 {
        (size_of::<T>() + 3 * size_of::<usize>()).next_multiple_of(16) as u64
    }

    pub fn charge(&self, bytes: u64) -> Charge {
        self.0.set(self.bytes() + bytes);
        Charge { meter: self.clone(), bytes }
    }
}

impl Charge {
    /// Pays for something that has grown by `bytes`.
    pub fn add(&mut self, bytes: u64) {
        self.meter.0.set(self.meter.bytes() + bytes);
        self.bytes += bytes;
    }
}

/// A copy of what was charged for costs as much again.
impl Clone for Charge {
    fn clone(&self) -> Charge {
        self.meter.charge(self.bytes)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.meter.0.set(self.meter.bytes() - self.bytes);
    }
}
