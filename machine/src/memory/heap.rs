//! The heap: where nodes are allocated, and how large its generations are.
//!
//! The young generation is a nursery and two survivor regions in one block. A node that survives its second
//! collection, or that something old points to, moves to the old generation, which is collected when it
//! has outgrown its allowance.

use search::{Collector as Mode, Stop};

use super::block::{Block, Region};
use super::policy::Policy;
use super::{Header, Kind, Mark, Sign, Word};

const NURSERY_WORDS: usize = 64 << 10;
const STRESS_NURSERY_WORDS: usize = 48;

/// Why a collection is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Words(usize),
    /// The stack is full, and is to be moved to the heap.
    Stack,
}

pub(crate) struct Heap {
    pub nursery: Region,
    /// The address and the size in bytes of the young generation.
    pub young_start: usize,
    pub young_bytes: usize,
    pub(super) young: Block,
    pub(super) survivors: Region,
    pub(super) old_block: Block,
    pub(super) old: Region,
    /// How many words of the old block have been in use. Their pages stay in memory.
    pub(super) old_touched: usize,
    pub(super) spare: Option<Block>,
    pub(super) policy: Policy,
    /// Fields of old nodes that may point to young ones.
    pub(super) remembered: Vec<*mut Word>,
    pub(super) mode: Mode,
    pub collections: u64,
    /// The most bytes that were in use at once, during a collection.
    pub peak: u64,
}

impl Heap {
    pub fn new(mode: Mode) -> Result<Heap, Stop> {
        let young = Block::new(3 * NURSERY_WORDS)?;
        let old_block = Block::new(1)?;
        let mut heap = Heap {
            nursery: young.whole(),
            young_start: 0,
            young_bytes: 0,
            survivors: young.whole(),
            young,
            old: old_block.whole(),
            old_block,
            spare: None,
            policy: Policy::new(mode),
            old_touched: 0,
            remembered: Vec::new(),
            mode,
            collections: 0,
            peak: 0,
        };
        heap.survivors = heap.third(1);
        heap.open_nursery(0);
        Ok(heap)
    }

    pub(super) fn third(&self, index: usize) -> Region {
        let words = self.young.words() / 3;
        self.young.region(index * words, words)
    }

    pub(super) fn open_nursery(&mut self, needed: usize) {
        self.young_start = self.young.whole().start.addr();
        self.young_bytes = self.young.words() * size_of::<Word>();
        self.nursery = match self.mode {
            Mode::Normal => self.young.region(0, (NURSERY_WORDS + 2 * needed).min(self.young.words() / 3)),
            // It grows with the heap, or checking the heap would take quadratic time.
            Mode::Stress => {
                let words = needed + STRESS_NURSERY_WORDS + self.old.used() / 4;
                self.young.region(0, words.min(self.young.words() / 3))
            }
        };
    }

    /// Replaces the young generation, which is empty, by one with room for a large node.
    pub(super) fn grow_young(&mut self, needed: usize) -> Result<(), Stop> {
        self.young = Block::new(3 * (needed + needed / 2))?;
        self.survivors = self.third(1);
        Ok(())
    }

    /// The bytes that the heap holds on to beside its old generation.
    pub(super) fn overhead(&self) -> u64 {
        let spare = self.spare.as_ref().map_or(0, Block::words);
        ((self.young.words() / 2 + spare + self.remembered.capacity()) * size_of::<Word>()) as u64
    }

    pub fn is_stressed(&self) -> bool {
        self.mode == Mode::Stress
    }

    pub fn bytes_in_use(&self) -> u64 {
        ((self.nursery.used() + self.survivors.used() + self.old.used()) * size_of::<Word>()) as u64
    }

    /// The bytes that the heap keeps in memory, in use or not.
    pub fn bytes_held(&self) -> u64 {
        self.bytes_in_use() + ((self.old_touched - self.old.used()) * size_of::<Word>()) as u64
    }

    pub fn reserve(&self, words: usize) -> Result<(), Need> {
        if words <= self.nursery.room() { Ok(()) } else { Err(Need::Words(words)) }
    }

    /// A new node, in room that was reserved.
    #[inline(always)]
    pub fn allocate(&mut self, header: Header, count: usize, fields: impl IntoIterator<Item = Word>) -> Word {
        let node = self.nursery.take(1 + count);
        let mut fields = fields.into_iter();
        // SAFETY: `take` gave room for the header and `count` fields.
        unsafe {
            node.write(Word(header.0));
            (1..=count).for_each(|index| node.add(index).write(fields.next().unwrap_or(Word::NOTHING)));
        }
        Word::pointing_to(node, header.tag())
    }

    pub fn allocate_object(&mut self, kind: Kind, id: u32, fields: &[Word]) -> Word {
        self.allocate(Header::object(kind, id, fields.len()), fields.len(), fields.iter().copied())
    }

    /// A number that is not small, from its 64-bit digits.
    pub fn allocate_big(&mut self, sign: Sign, count: usize, digits: impl Iterator<Item = u64>) -> Word {
        self.allocate(Header::object(Kind::Big, sign as u32, count), count, digits.map(Word))
    }

    pub fn allocate_record(&mut self, count: usize, fields: impl IntoIterator<Item = Word>) -> Word {
        self.allocate(Header::object(Kind::Record, 0, count), count, fields)
    }

    /// For a frame, or a constructor that is no constant.
    pub fn mark(&mut self, node: Word, mark: Mark) {
        self.set_header(node, node.header().with(mark));
    }

    pub fn unmark(&mut self, node: Word, mark: Mark) {
        self.set_header(node, node.header().without(mark));
    }

    pub(super) fn is_young(&self, word: Word) -> bool {
        !word.is_immediate() && (word.0 as usize).wrapping_sub(self.young_start) < self.young_bytes
    }

    pub fn set_header(&mut self, node: Word, header: Header) {
        debug_assert!(!node.header().is_constant() && node.header().is_cell() == header.is_cell());
        // SAFETY: the word points to a node that is no constant, and nothing borrows the heap's words.
        unsafe { node.node().write(Word(header.0)) }
    }

    /// Changes the header and the first field of a cell.
    #[inline]
    pub fn overwrite(&mut self, cell: Word, header: Header, content: Word) {
        self.set_header(cell, header);
        // SAFETY: every cell has at least one field.
        unsafe { cell.node().add(1).write(content) };
        self.remember(cell, content);
    }

    /// The write barrier, for a cell whose first field has become `content`.
    #[inline(always)]
    pub fn remember(&mut self, cell: Word, content: Word) {
        if !self.is_young(cell) && self.is_young(content) {
            self.remembered.push(cell.node().wrapping_add(1));
        }
    }
}
