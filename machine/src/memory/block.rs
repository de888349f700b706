//! Raw memory, filled from the bottom.

use std::alloc::{self, Layout};
use std::ptr::NonNull;

use search::Stop;

use super::Word;

/// Uninitialised words. Pages that are never touched cost nothing.
pub(super) struct Block {
    start: NonNull<Word>,
    layout: Layout,
}

impl Block {
    pub fn new(words: usize) -> Result<Block, Stop> {
        let layout = Layout::array::<Word>(words.max(1)).map_err(|_| Stop::Memory)?;
        // SAFETY: the layout is not empty.
        let start = NonNull::new(unsafe { alloc::alloc(layout) }.cast()).ok_or(Stop::Memory)?;
        Ok(Block { start, layout })
    }

    pub fn words(&self) -> usize {
        self.layout.size() / size_of::<Word>()
    }

    pub fn region(&self, offset: usize, words: usize) -> Region {
        assert!(offset + words <= self.words());
        let start = self.start.as_ptr().wrapping_add(offset);
        Region { start, next: start, end: start.wrapping_add(words) }
    }

    pub fn whole(&self) -> Region {
        self.region(0, self.words())
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: `new` allocated it with this layout.
        unsafe { alloc::dealloc(self.start.as_ptr().cast(), self.layout) }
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
