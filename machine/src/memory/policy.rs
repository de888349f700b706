//! When the old generation is collected, and how large its next block is.

use search::Stop;

use super::Word;

/// The old generation is collected when it has grown by this factor. It is the larger one while the heap is small,
/// or if nearly all survived the last time, since collecting then gains little.
const GROWTH: usize = 2;
const FAST_GROWTH: usize = 3;
const SMALL_WORDS: usize = 256 << 10;
/// Blocks up to this size are kept for reuse, which spares the page faults.
const REUSABLE_WORDS: usize = 2 << 20;

/// How many words the old generation and its copy may take together.
#[derive(Clone, Copy)]
pub(super) struct Room(usize);

impl Room {
    /// What a limit leaves beside everything else. Both are in bytes.
    pub fn new(limit: Option<u64>, elsewhere: u64) -> Room {
        let words = limit.map(|limit| limit.saturating_sub(elsewhere) / size_of::<Word>() as u64);
        Room(words.and_then(|words| usize::try_from(words).ok()).unwrap_or(usize::MAX))
    }

    /// Copying needs as much again as it copies.
    fn for_old(self) -> usize {
        self.0 / 2
    }

    pub fn for_copy_of(self, old: usize) -> usize {
        self.0.saturating_sub(old)
    }

    /// The size of a block for `live` words and what will be promoted before the next full collection.
    pub fn block_for(self, live: usize) -> usize {
        let ample = FAST_GROWTH * live;
        ample.next_power_of_two().min(ample + REUSABLE_WORDS).min(self.for_old()).max(live)
    }

    pub fn has_spare(self, words: usize) -> bool {
        words <= REUSABLE_WORDS.min(self.0 / 16)
    }
}

#[derive(Default)]
pub(super) struct Policy {
    /// The size of the old generation at which the next collection is a full one.
    allowance: usize,
}

impl Policy {
    pub fn is_full_due(&self, old: usize, room: Room) -> bool {
        old >= self.allowance.min(room.for_old())
    }

    /// Takes note of a full collection that has left `live` of so many words. `least` may be promoted in any case.
    pub fn after_full(&mut self, live: usize, before: usize, least: usize, room: Room) -> Result<(), Stop> {
        // Closer to the limit, nearly all time would go into collecting.
        if live > room.for_old() - room.for_old() / 8 {
            return Err(Stop::Memory);
        }
        let is_growing = live > before - before / 4;
        self.allowance = live * if is_growing || live < SMALL_WORDS { FAST_GROWTH } else { GROWTH } + least;
        Ok(())
    }
}
