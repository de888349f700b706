//! Collects a large old generation in place, so that it needs neither a copy nor fresh pages.
//!
//! Marking sets one bit for each word of each node that is reached. A node's new address is then the number of
//! marked words before it, and one pass corrects all pointers and slides the nodes down:
//!
//! | Words | `A A A` | `x x` | `B B` | `y y y` | `C C` |
//! | --- | --- | --- | --- | --- | --- |
//! | Bits | `1 1 1` | `0 0` | `1 1` | `0 0 0` | `1 1` |
//! | New offset | 0 | | 3 | | 5 |
//!
//! A table holds that number for every 64 words, as in Kermany and Petrank's Compressor.

use std::collections::VecDeque;

use search::{Interrupt, Stop};

use super::block::{Region, words_between};
use super::collector::NODES_PER_POLL;
use super::{Header, Kind, Layout, Tracer, Word};

const BITS: usize = u64::BITS as usize;

pub(super) struct Marker<'a> {
    old: Region,
    survivors: Region,
    bits: Vec<u64>,
    unscanned: VecDeque<*mut Word>,
    /// As for the copying collector.
    selections: usize,
    /// The old fields that point to survivors.
    pub remembered: Vec<*mut Word>,
    /// How many words are marked.
    pub live: usize,
    layouts: &'a [Layout],
    interrupt: &'a Interrupt,
}

/// Calls `change` with each field of a node that may be a pointer, and gives the size of the node.
///
/// # Safety
///
/// It must be a whole node, and nothing else may refer to its words meanwhile.
#[inline(always)]
unsafe fn each_field(
    node: *mut Word,
    layouts: &[Layout],
    mut change: impl FnMut(usize, Word) -> Word,
) -> usize {
    let header = Word::pointing_to(node, 0).header();
    let count = header.field_count(layouts);
    if !header.is(Kind::Big) {
        for index in 1..=count {
            // SAFETY: the node has `count` fields. Those of a busy thunk are garbage, and are not read.
            unsafe {
                let field = if header.is(Kind::Busy) { Word::NOTHING } else { node.add(index).read() };
                node.add(index).write(change(index, field));
            }
        }
    }
    1 + count
}

/// Calls `change` with each field of each node in a region without gaps.
pub(super) fn each_field_in(region: Region, layouts: &[Layout], mut change: impl FnMut(Word) -> Word) {
    let mut node = region.start;
    while node < region.next {
        // SAFETY: nodes follow each other from the start of the region.
        node = node.wrapping_add(unsafe { each_field(node, layouts, |_, field| change(field)) });
    }
}

impl<'a> Marker<'a> {
    /// The nursery must be empty.
    pub fn new(old: Region, survivors: Region, layouts: &'a [Layout], interrupt: &'a Interrupt) -> Self {
        Marker {
            old,
            survivors,
            bits: vec![0; old.used() / BITS + 1],
            unscanned: VecDeque::new(),
            selections: old.used(),
            remembered: Vec::new(),
            live: 0,
            layouts,
            interrupt,
        }
    }

    fn is_marked(&self, offset: usize) -> bool {
        self.bits[offset / BITS] >> (offset % BITS) & 1 == 1
    }

    /// Marks the node that a word leads to, and gives the shortest reference to it.
    #[inline(always)]
    pub fn mark(&mut self, mut word: Word) -> Word {
        while !word.is_immediate() && self.old.spans(word.node()) {
            let header = word.header();
            if word.is_cell() && header == Header::EVALUATED {
                word = word.field(0);
            } else if word.is_cell()
                && let Some(field) = word.selected(header, self.layouts, &mut self.selections, Word::header)
            {
                word = field;
            } else {
                let offset = words_between(self.old.start, word.node());
                if !self.is_marked(offset) {
                    self.set_bits(offset, 1 + header.field_count(self.layouts));
                    self.unscanned.push_back(word.node());
                }
                break;
            }
        }
        word
    }

    #[inline(always)]
    fn set_bits(&mut self, mut offset: usize, mut count: usize) {
        self.live += count;
        while count > 0 {
            let here = count.min(BITS - offset % BITS);
            self.bits[offset / BITS] |= u64::MAX >> (BITS - here) << (offset % BITS);
            offset += here;
            count -= here;
        }
    }

    /// Works out where the marked nodes go.
    pub fn into_plan(self) -> Plan {
        let count_before = |total: &mut usize, bits: &u64| {
            *total += bits.count_ones() as usize;
            Some((*bits, *total - bits.count_ones() as usize))
        };
        Plan { old: self.old, groups: self.bits.iter().scan(0, count_before).collect() }
    }
}

impl Tracer for Marker<'_> {
    fn trace(&mut self, root: &mut Word) {
        *root = self.mark(*root);
    }

    fn drain(&mut self) -> Result<(), Stop> {
        while !self.interrupt.is_raised() {
            for _ in 0..NODES_PER_POLL {
                let Some(node) = self.unscanned.pop_front() else { return Ok(()) };
                let layouts = self.layouts;
                let mark = |index, field| {
                    let field = self.mark(field);
                    if !field.is_immediate() && self.survivors.spans(field.node()) {
                        self.remembered.push(node.wrapping_add(index));
                    }
                    field
                };
                // SAFETY: a word pointed to the node.
                unsafe { each_field(node, layouts, mark) };
            }
        }
        Err(Stop::Interrupted)
    }

    fn has_reached(&self, cell: Word) -> bool {
        self.is_marked(words_between(self.old.start, cell.node()))
    }
}

/// Where each marked word goes.
pub(super) struct Plan {
    old: Region,
    /// The bits of 64 words, and how many earlier words are marked.
    groups: Vec<(u64, usize)>,
}

impl Plan {
    #[inline(always)]
    pub fn address(&self, place: *mut Word) -> *mut Word {
        let offset = words_between(self.old.start, place);
        let (bits, before) = self.groups[offset / BITS];
        self.old.start.wrapping_add(before + (bits & ((1 << (offset % BITS)) - 1)).count_ones() as usize)
    }

    #[inline(always)]
    pub fn word(&self, word: Word) -> Word {
        if word.is_immediate() || !self.old.spans(word.node()) {
            return word;
        }
        Word::pointing_to(self.address(word.node()), word.0 & Word::TAG_MASK)
    }

    /// The first marked offset from this one on.
    #[inline(always)]
    fn next_marked(&self, mut offset: usize) -> Option<usize> {
        loop {
            match self.groups.get(offset / BITS)?.0 >> (offset % BITS) {
                0 => offset = (offset / BITS + 1) * BITS,
                bits => return Some(offset + bits.trailing_zeros() as usize),
            }
        }
    }

    /// Moves the nodes, and gives the region that they then fill.
    pub fn slide(&self, layouts: &[Layout]) -> Region {
        let (mut filled, mut offset) = (Region { next: self.old.start, ..self.old }, 0);
        while let Some(start) = self.next_marked(offset) {
            let node = self.old.start.wrapping_add(start);
            // SAFETY: nodes are marked whole, so one starts at the first mark after the last. It moves down, over
            // nothing that is still to be read.
            unsafe {
                let size = each_field(node, layouts, |_, field| self.word(field));
                let copy = filled.take(size);
                (0..size).for_each(|index| copy.add(index).write(node.add(index).read_volatile()));
                offset = start + size;
            }
        }
        filled
    }
}
