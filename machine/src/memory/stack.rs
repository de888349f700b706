//! The stack of continuations.
//!
//! It grows downwards. A frame is a header that names the code to return to, then the values that the code
//! needs. At a guess, or when it is full, the stack is *frozen*: its frames become a linked list in the heap,
//! which any number of branches can share. Returning into the bottom frame thaws the next one.

use search::Stop;

use super::block::{Block, Region, words_between};
use super::{Header, Heap, Need, Word};

const WORDS: usize = 128 << 10;
const STRESS_WORDS: usize = 24;

pub(crate) struct Stack {
    pub top: *mut Word,
    /// Code that starts above this limit may push its frames without a check.
    pub limit: *mut Word,
    bottom: *mut Word,
    /// The frames below the bottom, or nothing.
    pub frozen: Word,
    _block: Block,
}

impl Stack {
    /// `slack` is the most that is pushed between two checks, and `underflow` the header of the bottom frame.
    pub fn new(slack: usize, underflow: Header, heap: &Heap) -> Result<Stack, Stop> {
        let words = if heap.is_stressed() { STRESS_WORDS } else { WORDS };
        // The second slack is for a frame that alone is larger than the rest.
        let block = Block::new(2 * slack + words + 1)?;
        let bottom = block.whole().end.wrapping_sub(1);
        // SAFETY: it is the last word of the block.
        unsafe { bottom.write(Word(underflow.0)) };
        let limit = bottom.wrapping_sub(words);
        Ok(Stack { top: bottom, limit, bottom, frozen: Word::NOTHING, _block: block })
    }

    pub fn check(&self) -> Result<(), Need> {
        if self.top >= self.limit { Ok(()) } else { Err(Need::Stack) }
    }

    pub fn depth(&self) -> usize {
        words_between(self.top, self.bottom)
    }

    /// Pushes a frame with the size that its header gives.
    #[inline(always)]
    pub fn push(&mut self, header: Header, saved: impl IntoIterator<Item = Word>) {
        self.top = self.top.wrapping_sub(1 + header.size());
        debug_assert!(self.top >= self._block.whole().start);
        // SAFETY: the slack below the limit has room for all that is pushed between two checks.
        unsafe {
            self.top.write(Word(header.0));
            (1..=header.size()).zip(saved).for_each(|(index, word)| self.top.add(index).write(word));
        }
    }

    pub fn header(&self) -> Header {
        Word::pointing_to(self.top, 0).header()
    }

    /// A value that the top frame saved.
    pub fn saved(&self, index: usize) -> Word {
        Word::pointing_to(self.top, 0).field(index)
    }

    pub fn pop(&mut self) {
        debug_assert!(self.top < self.bottom);
        self.top = self.top.wrapping_add(1 + self.header().size());
    }

    /// Pops so many frames, frozen ones too, and leaves the next one on top.
    pub fn drop_frames(&mut self, count: usize) {
        for _ in 0..count {
            if self.top < self.bottom {
                self.pop();
            } else {
                self.frozen = self.frozen.field(self.frozen.header().size() - 1);
            }
        }
        if self.top == self.bottom {
            self.thaw();
        }
    }

    /// Removes the first `count` values from the top frame.
    pub fn shorten(&mut self, count: usize) {
        let header = self.header().resized(-(count as i64));
        self.top = self.top.wrapping_add(count);
        // SAFETY: the new top lies within the old top frame.
        unsafe { self.top.write(Word(header.0)) }
    }

    /// Continues with frozen frames instead.
    pub fn switch_to(&mut self, frozen: Word) {
        self.top = self.bottom;
        self.frozen = frozen;
    }

    /// At least the words that freezing takes.
    pub(super) fn frozen_size(&self) -> usize {
        2 * self.depth()
    }

    /// Makes sure that the stack can be frozen, even after `more` words are pushed or allocated.
    pub fn prepare_freeze(&self, heap: &Heap, more: usize) -> Result<(), Need> {
        if self.frozen_size() > heap.young.words() / 6 {
            return Err(Need::Stack);
        }
        heap.reserve(self.frozen_size() + 2 * more)
    }

    /// Empties the stack into the heap, and gives the list of all frames.
    pub fn freeze(&mut self, heap: &mut Heap) -> Word {
        self.freeze_into(&mut heap.nursery);
        self.frozen
    }

    pub(super) fn freeze_into(&mut self, region: &mut Region) {
        let mut first = self.frozen;
        let mut link = &raw mut first;
        while self.top < self.bottom {
            let header = self.header();
            let copy = region.take(header.size() + 2);
            // SAFETY: the copy has room for the header, the saved values and a link. `link` points to
            // `first` or to the last field of the previous copy.
            unsafe {
                copy.write(Word(header.resized(1).0));
                (1..=header.size())
                    .for_each(|index| copy.add(index).write(self.top.add(index).read_volatile()));
                link.write(Word::pointing_to(copy, Word::OBJECT_TAG));
                link = copy.add(header.size() + 1);
                link.write(self.frozen);
            }
            self.pop();
        }
        self.switch_to(first);
    }

    /// Brings the first frozen frame back to the empty stack.
    #[inline(always)]
    pub fn thaw(&mut self) {
        debug_assert!(self.top == self.bottom);
        let (node, header) = (self.frozen.node(), self.frozen.header());
        self.frozen = self.frozen.field(header.size() - 1);
        self.top = self.bottom.wrapping_sub(header.size());
        // SAFETY: without its link the frame takes `size` words, and it has been on the stack before.
        unsafe {
            self.top.write(Word(header.resized(-1).0));
            (1..header.size()).for_each(|index| self.top.add(index).write(node.add(index).read_volatile()));
        }
    }

    /// All frames from the top, frozen ones too. The words are valid until the stack changes.
    pub fn frames(&self) -> impl Iterator<Item = Word> + '_ {
        let (mut place, mut frozen) = (self.top, self.frozen);
        std::iter::from_fn(move || {
            if place < self.bottom {
                let frame = Word::pointing_to(place, Word::OBJECT_TAG);
                place = place.wrapping_add(1 + frame.header().size());
                Some(frame)
            } else if frozen.is_immediate() {
                None
            } else {
                let frame = frozen;
                frozen = frame.field(frame.header().size() - 1);
                Some(frame)
            }
        })
    }

    pub(super) fn roots(&mut self) -> impl Iterator<Item = &mut Word> {
        // SAFETY: every word between the top and the bottom was written by a push.
        let words = unsafe { std::slice::from_raw_parts_mut(self.top, self.depth()) };
        words.iter_mut().chain([&mut self.frozen])
    }
}
