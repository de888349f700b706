//! The garbage collector: Cheney's copying, by generations.

use std::mem;

use search::{Interrupt, Stop};

use super::block::{Block, Region};
use super::heap::{GROWTH, REUSABLE_WORDS};
use super::{Header, Heap, Kind, Need, Stack, Word};

/// What the search holds besides the running branch.
pub(crate) trait Roots {
    /// Promotes the words that may be young.
    fn trace_recent(&mut self, collector: &mut Collector);

    /// Promotes all words, after the running branch was traced.
    fn trace_all(&mut self, collector: &mut Collector) -> Result<(), Stop>;

    fn for_each_word(&self, visit: &mut dyn FnMut(Word));

    /// The memory that it takes outside the heap.
    fn bytes(&self) -> u64;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Generation {
    Young,
    Old,
}

pub(crate) struct Collector<'a> {
    /// The addresses that are being collected.
    from_start: usize,
    from_bytes: usize,
    nursery: Region,
    survivors: Region,
    old: Region,
    scanned_survivors: *mut Word,
    scanned_old: *mut Word,
    remembered: Vec<*mut Word>,
    captures: &'a [u32],
    interrupt: &'a Interrupt,
}

impl Collector<'_> {
    pub fn promote(&mut self, root: &mut Word) {
        *root = self.evacuate(*root, Generation::Old);
    }

    /// Whether a full collection has found the cell so far.
    pub fn has_reached(&self, cell: Word) -> bool {
        cell.header().0 & 1 == 0
    }

    /// Changes a cell that has not been reached.
    pub fn restore(&mut self, cell: Word, header: Header, content: Word) {
        // SAFETY: the cell was not moved, and has a header and at least one field.
        unsafe { cell.node().cast::<[Word; 2]>().write([Word(header.0), content]) }
    }

    /// Where the node is after the collection. It stays young only if it is new and `wanted` allows it.
    #[inline(always)]
    fn evacuate(&mut self, mut word: Word, wanted: Generation) -> Word {
        let header = loop {
            if word.is_immediate() || (word.0 as usize).wrapping_sub(self.from_start) >= self.from_bytes {
                return word;
            }
            let header = word.header();
            if header.0 & 1 == 0 {
                return Word(header.0 | word.0 & Word::TAG_MASK);
            } else if header.is_constant() {
                return word;
            } else if header != Header::EVALUATED || !word.is_cell() {
                break header;
            }
            word = word.field(0);
        };
        let (node, count) = (word.node(), header.field_count(self.captures));
        let stays_young = wanted == Generation::Young && self.nursery.spans(node);
        let copy = if stays_young { &mut self.survivors } else { &mut self.old }.take(1 + count);
        // SAFETY: both nodes have `count` fields, and at least one. The old header becomes the forwarding
        // address, which is even.
        unsafe {
            copy.write(Word(header.0));
            copy.add(1).write(if header.is(Kind::Busy) { Word::NOTHING } else { word.field(0) });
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
        let count = header.field_count(self.captures);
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

    /// Copies everything that can be reached from what was copied so far.
    pub fn drain(&mut self) -> Result<(), Stop> {
        loop {
            for _ in 0..1 << 16 {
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
            }
        }
    }
}

/// The running branch and its surroundings, as a collection sees them.
pub(crate) struct Collection<'a> {
    pub need: Need,
    pub stack: &'a mut Stack,
    pub arguments: &'a mut [Word],
    /// The other words that the running branch holds.
    pub registers: [&'a mut Word; 2],
    pub roots: &'a mut dyn Roots,
    /// How many values each piece of code captures in a thunk.
    pub captures: &'a [u32],
    pub interrupt: &'a Interrupt,
    /// In bytes.
    pub limit: Option<u64>,
}

impl Heap {
    /// Makes room for what is needed. After an error the heap is garbage.
    pub fn collect(&mut self, mut job: Collection) -> Result<(), Stop> {
        let (needed, spilled) = match job.need {
            Need::Words(words) => (words, 0),
            Need::Stack => (0, job.stack.frozen_size()),
        };
        let must_grow = needed > self.young.words() / 3;
        let incoming = self.nursery.used() + self.survivors.used() + spilled;
        let is_full = self.old.used() >= self.allowance || incoming > self.old.room();
        let before = self.bytes_in_use();
        let target = if is_full { Some(self.block_for(self.old.used() + incoming)?) } else { None };
        let old = target.as_ref().map_or(self.old, Block::whole);
        let survivors = self.third(if self.survivors.start == self.third(1).start { 2 } else { 1 });
        let mut collector = Collector {
            from_start: if is_full { 0 } else { self.young_start },
            from_bytes: if is_full { usize::MAX } else { self.young_bytes },
            nursery: self.nursery,
            survivors,
            old,
            scanned_survivors: survivors.next,
            scanned_old: old.next,
            remembered: Vec::new(),
            captures: job.captures,
            interrupt: job.interrupt,
        };

        // What is old goes first, so that all it points to becomes old too.
        if !is_full {
            // SAFETY: each is a field of an old node, and those do not move in a minor collection.
            self.remembered.iter().for_each(|&field| collector.promote(unsafe { &mut *field }));
            job.roots.trace_recent(&mut collector);
            collector.drain()?;
        }
        let wanted = if must_grow || job.need == Need::Stack { Generation::Old } else { Generation::Young };
        for root in job
            .stack
            .roots()
            .chain(job.arguments.iter_mut())
            .chain(job.registers.iter_mut().map(|it| &mut **it))
        {
            *root = collector.evacuate(*root, wanted);
        }
        collector.drain()?;
        if is_full {
            job.roots.trace_all(&mut collector)?;
            collector.drain()?;
        }
        if job.need == Need::Stack {
            job.stack.freeze_into(&mut collector.old);
        }

        let copied = collector.old.used() - old.used() + collector.survivors.used();
        self.peak = self.peak.max(before + (copied * size_of::<Word>()) as u64 + job.roots.bytes());
        self.collections += 1;
        self.remembered.clear();
        self.remembered.append(&mut collector.remembered);
        (self.old, self.survivors) = (collector.old, collector.survivors);
        if let Some(target) = target {
            let previous = mem::replace(&mut self.old_block, target);
            self.spare = Some(previous).filter(|block| block.words() <= REUSABLE_WORDS);
            self.set_allowance(job.limit.map(|limit| limit.saturating_sub(job.roots.bytes())))?;
        }
        if must_grow {
            self.young = Block::new(6 * needed)?;
            self.survivors = self.third(1);
        }
        self.open_nursery(needed);
        if self.is_stressed() {
            self.verify(
                job.stack.roots().chain(job.arguments).chain(job.registers).map(|root| *root),
                job.roots,
                job.captures,
            );
        }
        Ok(())
    }

    /// A block for the old generation, if at most `live` words survive.
    fn block_for(&mut self, live: usize) -> Result<Block, Stop> {
        let least = live + self.young.words();
        let ample = least + GROWTH * live;
        match self.spare.take() {
            Some(spare) if spare.words() >= ample => Ok(spare),
            _ => Block::new(ample.next_power_of_two().min(ample + REUSABLE_WORDS))
                .or_else(|_| Block::new(least)),
        }
    }

    /// Copying needs as much again as it copies, so the old generation may take half of the limit.
    fn set_allowance(&mut self, limit: Option<u64>) -> Result<(), Stop> {
        let live = self.old.used();
        let most = limit.map_or(usize::MAX, |bytes| (bytes / 2) as usize / size_of::<Word>());
        // Closer to the limit, nearly all time would go into collecting.
        if live > most - most / 8 {
            return Err(Stop::Memory);
        }
        self.allowance = (live + GROWTH * live + self.nursery.size() / 2).min(most);
        Ok(())
    }
}
