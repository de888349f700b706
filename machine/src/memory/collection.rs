//! One garbage collection: its roots, and what becomes of the generations.

use std::mem;

use search::{Interrupt, Stop};

use super::block::Block;
use super::collector::{Collector, Generation};
use super::policy::Room;
use super::{Heap, Layout, Need, Stack, Word};

/// What the search holds besides the running branch.
pub(crate) trait Roots {
    /// Promotes the words that may be young.
    fn trace_recent(&mut self, collector: &mut Collector);

    /// Promotes all words, after the running branch was traced.
    fn trace_all(&mut self, collector: &mut Collector) -> Result<(), Stop>;

    fn for_each_word(&self, visit: &mut dyn FnMut(Word));
}

/// The running branch and its surroundings, as a collection sees them.
pub(crate) struct Collection<'a> {
    pub need: Need,
    pub stack: &'a mut Stack,
    pub arguments: &'a mut [Word],
    /// The other words that the running branch holds.
    pub registers: [&'a mut Word; 2],
    pub roots: &'a mut dyn Roots,
    pub layouts: &'a [Layout],
    pub interrupt: &'a Interrupt,
    /// The memory limit, and what the search uses of it outside the heap. Both are in bytes.
    pub limit: Option<u64>,
    pub outside: u64,
}

impl Collection<'_> {
    fn running(&mut self) -> impl Iterator<Item = &mut Word> {
        let registers = self.registers.iter_mut().map(|register| &mut **register);
        self.stack.roots().chain(self.arguments.iter_mut()).chain(registers)
    }
}

impl Heap {
    /// Makes room for what is needed. After an error the heap is garbage.
    pub fn collect(&mut self, mut job: Collection) -> Result<(), Stop> {
        let (needed, spilled) = match job.need {
            Need::Words(words) => (words, 0),
            Need::Stack => (0, job.stack.frozen_size()),
        };
        let must_grow = needed > self.third(0).size();
        let room = Room::new(job.limit, job.outside + self.overhead() + (needed * size_of::<Word>()) as u64);
        let incoming = self.nursery.used() + self.survivors.used() + spilled;
        let before = self.old.used() + incoming;
        let is_full = self.policy.is_full_due(self.old.used(), room) || incoming > self.old.room();
        let target = if is_full { Some(self.block_for(before, room)?) } else { None };

        let mut collector = self.collector(&job, target.as_ref(), room);
        let unfilled = collector.old.used();
        // Nothing can stay young if the young generation is replaced, or under frames that move to the old one.
        let wanted = if must_grow || job.need == Need::Stack { Generation::Old } else { Generation::Young };
        if is_full {
            trace_running(&mut collector, &mut job, wanted)?;
            job.roots.trace_all(&mut collector)?;
            collector.drain()?;
        } else {
            self.trace_old(&mut collector, job.roots)?;
            trace_running(&mut collector, &mut job, wanted)?;
        }
        if job.need == Need::Stack {
            job.stack.freeze_into(&mut collector.old);
        }

        self.count_collection(collector.old.used() - unfilled + collector.survivors.used(), job.outside);
        self.remembered.clear();
        self.remembered.append(&mut collector.remembered);
        self.old = collector.old;
        self.survivors = collector.survivors;
        if let Some(target) = target {
            let previous = mem::replace(&mut self.old_block, target);
            self.spare = Some(previous).filter(|block| room.has_spare(block.words()));
            self.policy.after_full(self.old.used(), before, self.nursery.size() / 2, room)?;
        }
        if must_grow {
            self.grow_young(needed)?;
        }
        self.open_nursery(needed);
        if self.is_stressed() {
            let running = job.running().map(|root| *root).collect();
            self.verify(running, job.roots, job.layouts);
        }
        Ok(())
    }

    /// With a target it collects everything, and without one the young generation.
    fn collector<'a>(&self, job: &Collection<'a>, target: Option<&Block>, room: Room) -> Collector<'a> {
        let old = target.map_or(self.old, Block::whole);
        let survivors = self.third(if self.survivors.start == self.third(1).start { 2 } else { 1 });
        let young = self.nursery.used() + self.survivors.used();
        let (from_start, from_bytes, from_words, most_old) = match target {
            Some(_) => (0, usize::MAX, young + self.old.used(), room.for_copy_of(self.old.used())),
            None => (self.young_start, self.young_bytes, young, usize::MAX),
        };
        Collector {
            from_start,
            from_bytes,
            nursery: self.nursery,
            survivors,
            old,
            scanned_survivors: survivors.next,
            scanned_old: old.next,
            most_old,
            selections: from_words,
            remembered: Vec::new(),
            layouts: job.layouts,
            interrupt: job.interrupt,
        }
    }

    /// Promotes all that the old generation and the search tree point to. It goes first, so that none of that
    /// stays young.
    fn trace_old(&self, collector: &mut Collector, roots: &mut dyn Roots) -> Result<(), Stop> {
        for &field in &self.remembered {
            // SAFETY: it is a field of an old node, and those do not move in a minor collection.
            collector.promote(unsafe { &mut *field });
        }
        roots.trace_recent(collector);
        collector.drain()
    }

    /// A block for the old generation, if at most `live` words survive.
    fn block_for(&mut self, live: usize, room: Room) -> Result<Block, Stop> {
        let least = live + self.young.words();
        let ample = room.block_for(live) + self.young.words();
        match self.spare.take().filter(|spare| spare.words() >= ample) {
            Some(spare) => Ok(spare),
            None => Block::new(ample).or_else(|_| Block::new(least)),
        }
    }

    fn count_collection(&mut self, copied: usize, outside: u64) {
        self.peak = self.peak.max(self.bytes_in_use() + (copied * size_of::<Word>()) as u64 + outside);
        self.collections += 1;
    }
}

fn trace_running(collector: &mut Collector, job: &mut Collection, wanted: Generation) -> Result<(), Stop> {
    for root in job.running() {
        *root = collector.evacuate(*root, wanted);
    }
    collector.drain()
}
