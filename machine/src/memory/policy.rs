//! When and how the old generation is collected, and how large its next block is.

use search::{Collector as Mode, Stop};

use super::Word;
use super::block::Region;

/// The old generation is collected when it has grown by this factor. It is the larger one while the heap is small,
/// or if nearly all survived the last time, since collecting then gains little.
const GROWTH: usize = 2;
const FAST_GROWTH: usize = 3;
/// From so many live words on, a heap is large, and is collected in place.
const LARGE_WORDS: usize = 256 << 10;
/// How far a large heap can grow within its block. Address space costs nothing, except in WebAssembly.
const LARGE_HEADROOM: usize = if cfg!(target_family = "wasm") { 4 } else { 256 };
/// Blocks up to this size are kept for reuse, which spares the page faults.
const REUSABLE_WORDS: usize = 2 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// Only the young generation is collected.
    Minor,
    /// Everything is copied, the old generation to a new block.
    Copying,
    /// After a minor collection, the old generation is marked and compacted.
    Compacting,
}

/// How many words the old generation may take, together with what collecting it takes.
#[derive(Clone, Copy)]
pub(super) struct Room(usize);

impl Room {
    /// What a limit leaves beside everything else. Both are in bytes.
    pub fn new(limit: Option<u64>, elsewhere: u64) -> Room {
        let words = limit.map(|limit| limit.saturating_sub(elsewhere) / size_of::<Word>() as u64);
        Room(words.and_then(|words| usize::try_from(words).ok()).unwrap_or(usize::MAX))
    }

    /// Marking needs its tables and a queue.
    fn for_old(self) -> usize {
        self.0 - self.0 / 8
    }

    pub fn for_copy_of(self, old: usize) -> usize {
        self.0.saturating_sub(old)
    }

    pub fn has_spare(self, words: usize) -> bool {
        words <= REUSABLE_WORDS.min(self.0 / 16)
    }
}

pub(super) struct Policy {
    mode: Mode,
    /// The size of the old generation at which the next collection is a full one.
    allowance: usize,
    is_large: bool,
}

impl Policy {
    pub fn new(mode: Mode) -> Policy {
        Policy { mode, allowance: 0, is_large: false }
    }

    /// `incoming` is the most that a minor collection would promote.
    pub fn method(&self, old: Region, incoming: usize, room: Room) -> Method {
        if incoming > old.room() {
            Method::Copying
        } else if old.used() < self.allowance.min(room.for_old()) {
            Method::Minor
        } else if self.is_large {
            Method::Compacting
        } else {
            Method::Copying
        }
    }

    /// The size of a block for at most `live` words and what will be promoted after them.
    pub fn block_for(&self, live: usize, room: Room) -> usize {
        let ample = if self.is_large && self.mode == Mode::Normal {
            live.saturating_mul(LARGE_HEADROOM)
        } else {
            (FAST_GROWTH * live).next_power_of_two()
        };
        ample.min(room.for_old()).max(live)
    }

    /// Moving every node does not pay for a little garbage.
    pub fn is_worth_sliding(&self, live: usize, used: usize) -> bool {
        live < used - used / 16
    }

    /// Takes note of a full collection that has left `live` of so many words. `least` may be promoted in any case.
    pub fn after_full(&mut self, live: usize, before: usize, least: usize, room: Room) -> Result<(), Stop> {
        // Closer to the limit, nearly all time would go into collecting.
        if live > room.for_old() - room.for_old() / 8 {
            return Err(Stop::Memory);
        }
        self.is_large = match self.mode {
            Mode::Normal => live >= LARGE_WORDS.min(room.0 / 16),
            // A stress test takes turns, to try both methods.
            Mode::Stress => !self.is_large,
        };
        let is_growing = live > before - before / 8;
        self.allowance = live * if is_growing || !self.is_large { FAST_GROWTH } else { GROWTH } + least;
        Ok(())
    }
}
