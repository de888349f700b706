//! Copying, by Cheney's algorithm.
//!
//! A node that is reached is copied to the end of its generation, and its old header becomes the address of the
//! copy. The copies are then scanned in order for further nodes, so the walk needs no stack.
//!
//! References are shortened on the way. One to an evaluated cell becomes its value, and one to a *selector thunk*
//! such as `snd p` becomes that field, if `p` is evaluated. Otherwise `snd p` would keep all of `fst p` alive.

use search::{Interrupt, Stop};

use super::block::Region;
use super::{Header, Kind, Layout, Tracer, Word};

/// How many nodes are scanned between two looks at the limits.
pub(super) const NODES_PER_POLL: usize = 1 << 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Generation {
    Young,
    Old,
}

pub(super) struct Collector<'a> {
    /// The addresses that are being collected.
    pub from_start: usize,
    pub from_bytes: usize,
    pub nursery: Region,
    pub survivors: Region,
    pub old: Region,
    pub scanned_survivors: *mut Word,
    pub scanned_old: *mut Word,
    /// How large the old generation's copy may get, in words.
    pub most_old: usize,
    /// How many more selector thunks may be skipped. The bound keeps a collection linear even if many references
    /// lead into one long chain of them.
    pub selections: usize,
    pub remembered: Vec<*mut Word>,
    pub layouts: &'a [Layout],
    pub interrupt: &'a Interrupt,
}

/// Copying a node changes only its header, so its fields can still be read in place.
fn header_of(node: Word) -> Header {
    match node.header() {
        forward if forward.0 & 1 == 0 => Word(forward.0).header(),
        header => header,
    }
}

impl Collector<'_> {
    /// Where the node is after the collection. It stays young only if it is new and `wanted` allows it.
    #[inline(always)]
    pub(super) fn evacuate(&mut self, mut word: Word, wanted: Generation) -> Word {
        let header = loop {
            if word.is_immediate() || (word.0 as usize).wrapping_sub(self.from_start) >= self.from_bytes {
                return word;
            }
            let header = word.header();
            if header.0 & 1 == 0 {
                return Word(header.0 | word.0 & Word::TAG_MASK);
            } else if header.is_constant() {
                return word;
            } else if !word.is_cell() {
                break header;
            } else if header == Header::EVALUATED {
                word = word.field_unchecked(0);
            } else if let Some(field) = word.selected(header, self.layouts, &mut self.selections, header_of) {
                word = field;
            } else {
                break header;
            }
        };
        let (node, count) = (word.node(), header.field_count(self.layouts));
        let stays_young = wanted == Generation::Young && self.nursery.spans(node);
        let copy = if stays_young { &mut self.survivors } else { &mut self.old }.take(1 + count);
        // SAFETY: both nodes have `count` fields, and at least one. The old header becomes the forwarding
        // address, which is even.
        unsafe {
            copy.write(Word(header.0));
            copy.add(1).write(if header.is(Kind::Busy) { Word::NOTHING } else { word.field_unchecked(0) });
            // Volatile keeps this short loop from becoming a call of `memcpy`.
            (2..=count).for_each(|index| copy.add(index).write(node.add(index).read_volatile()));
            node.write(Word::pointing_to(copy, 0));
        }
        Word::pointing_to(copy, word.0 & Word::TAG_MASK)
    }

    /// Evacuates the fields of a copied node, and gives the address of the next node.
    #[inline(always)]
    fn scan(&mut self, node: *mut Word, generation: Generation) -> *mut Word {
        let header = Word::pointing_to(node, 0).header();
        let count = header.field_count(self.layouts);
        if !header.is(Kind::Big) {
            for index in 1..=count {
                // SAFETY: the node has `count` fields.
                let field = unsafe { &mut *node.add(index) };
                *field = self.evacuate(*field, generation);
                if generation == Generation::Old
                    && !field.is_immediate()
                    && self.survivors.spans(field.node())
                {
                    self.remembered.push(field);
                }
            }
        }
        node.wrapping_add(1 + count)
    }
}

impl Tracer for Collector<'_> {
    #[inline(always)]
    fn trace(&mut self, root: &mut Word) {
        *root = self.evacuate(*root, Generation::Old);
    }

    fn has_reached(&self, cell: Word) -> bool {
        cell.header().0 & 1 == 0
    }

    fn drain(&mut self) -> Result<(), Stop> {
        loop {
            for _ in 0..NODES_PER_POLL {
                if self.scanned_old < self.old.next {
                    self.scanned_old = self.scan(self.scanned_old, Generation::Old);
                } else if self.scanned_survivors < self.survivors.next {
                    self.scanned_survivors = self.scan(self.scanned_survivors, Generation::Young);
                } else {
                    return Ok(());
                }
            }
            if self.interrupt.is_raised() {
                return Err(Stop::Interrupted);
            } else if self.old.used() > self.most_old {
                return Err(Stop::Memory);
            }
        }
    }
}
