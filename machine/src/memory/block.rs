//! Raw memory, filled from the bottom.

use std::mem::MaybeUninit;

use memmap2::MmapMut;
use search::Stop;

use super::Word;

/// From this size on, a block asks for huge pages, which spare most page faults.
const HUGE_BYTES: usize = 8 << 20;

/// So many words in front of any node can be read, which lets native code copy frames several words at a time.
pub(crate) const READABLE_BEFORE_NODE: usize = 4;

/// Uninitialised words. Pages that are never touched cost nothing.
pub(super) struct Block {
    start: *mut Word,
    words: usize,
    _owner: Owner,
}

#[expect(dead_code, reason = "it is only there to be dropped")]
enum Owner {
    Allocator(Vec<MaybeUninit<Word>>),
    System(MmapMut),
}

impl Block {
    pub fn new(words: usize) -> Result<Block, Stop> {
        let padded = words.checked_add(READABLE_BEFORE_NODE).ok_or(Stop::Memory)?;
        let bytes = padded.checked_mul(size_of::<Word>()).ok_or(Stop::Memory)?;
        if bytes < HUGE_BYTES || cfg!(target_family = "wasm") {
            let mut buffer: Vec<MaybeUninit<Word>> = Vec::new();
            buffer.try_reserve_exact(padded).map_err(|_| Stop::Memory)?;
            return Ok(Block { start: buffer.as_mut_ptr().cast(), words, _owner: Owner::Allocator(buffer) });
        }
        let mut mapping = MmapMut::map_anon(bytes).map_err(|_| Stop::Memory)?;
        #[cfg(target_os = "linux")]
        let _ = mapping.advise(memmap2::Advice::HugePage);
        Ok(Block { start: mapping.as_mut_ptr().cast(), words, _owner: Owner::System(mapping) })
    }

    pub fn words(&self) -> usize {
        self.words
    }

    pub fn region(&self, offset: usize, words: usize) -> Region {
        assert!(offset + words <= self.words());
        let start = self.start.wrapping_add(READABLE_BEFORE_NODE + offset);
        Region { start, next: start, end: start.wrapping_add(words) }
    }

    pub fn whole(&self) -> Region {
        self.region(0, self.words())
    }
}

/// A part of a block. The words from `start` to `next` are in use.
#[derive(Clone, Copy)]
pub(crate) struct Region {
    pub start: *mut Word,
    pub next: *mut Word,
    pub end: *mut Word,
}

impl Region {
    pub fn used(&self) -> usize {
        words_between(self.start, self.next)
    }

    pub fn room(&self) -> usize {
        words_between(self.next, self.end)
    }

    pub fn size(&self) -> usize {
        words_between(self.start, self.end)
    }

    pub fn spans(&self, node: *mut Word) -> bool {
        (self.start..self.end).contains(&node)
    }

    /// The next `words` words.
    pub fn take(&mut self, words: usize) -> *mut Word {
        assert!(words <= self.room(), "room is reserved before it is taken");
        let taken = self.next;
        self.next = taken.wrapping_add(words);
        taken
    }
}

pub(super) fn words_between(start: *mut Word, end: *mut Word) -> usize {
    (end.addr() - start.addr()) / size_of::<Word>()
}
