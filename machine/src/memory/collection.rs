//! One garbage collection: its roots, and what becomes of the generations.

use std::mem;

use search::{Interrupt, Stop};

use super::block::Block;
use super::collector::{Collector, Generation};
use super::compactor::{Marker, each_field_in};
use super::policy::{Method, Room};
use super::{Heap, Layout, Need, Stack, Word};

/// A stack of more words moves to the old generation, or every minor collection would scan it again.
const DEEPEST_SCANNED: usize = 32 << 10;
const DEEPEST_SCANNED_IN_STRESS: usize = 16;

/// A walk over all that roots can reach.
pub(crate) trait Tracer {
    /// Keeps what a root points to. It is old afterwards, unless the running branch has kept it young.
    fn trace(&mut self, root: &mut Word);

    /// Goes on until all is reached that the roots so far can reach.
    fn drain(&mut self) -> Result<(), Stop>;

    /// For a cell of the old generation, in a full collection.
    fn has_reached(&self, cell: Word) -> bool;
}

/// What the search holds besides the running branch.
pub(crate) trait Roots {
    /// Traces the words that may be young.
    fn trace_recent(&mut self, tracer: &mut impl Tracer);

    /// Traces all words, after the running branch was traced.
    fn trace_all(&mut self, tracer: &mut impl Tracer) -> Result<(), Stop>;

    fn for_each_word(&mut self, visit: impl FnMut(&mut Word));
}

/// The running branch and its surroundings, as a collection sees them.
pub(crate) struct Collection<'a, R> {
    pub need: Need,
    pub stack: &'a mut Stack,
    pub arguments: &'a mut [Word],
    /// The other words that the running branch holds.
    pub registers: [&'a mut Word; 2],
    pub roots: &'a mut R,
    pub layouts: &'a [Layout],
    pub interrupt: &'a Interrupt,
    /// The memory limit, and what the search uses of it outside the heap. Both are in bytes.
    pub limit: Option<u64>,
    pub outside: u64,
}

impl<R> Collection<'_, R> {
    fn running(&mut self) -> impl Iterator<Item = &mut Word> {
        let registers = self.registers.iter_mut().map(|register| &mut **register);
        self.stack.roots().chain(self.arguments.iter_mut()).chain(registers)
    }
}

impl Heap {
    /// Makes room for what is needed. After an error the heap is garbage.
    pub fn collect(&mut self, mut job: Collection<impl Roots>) -> Result<(), Stop> {
        let needed = if let Need::Words(words) = job.need { words } else { 0 };
        if job.stack.depth() > if self.is_stressed() { DEEPEST_SCANNED_IN_STRESS } else { DEEPEST_SCANNED } {
            job.need = Need::Stack;
        }
        let spilled = if job.need == Need::Stack { job.stack.frozen_size() } else { 0 };
        let must_grow = needed > self.third(0).size();
        let room = Room::new(job.limit, job.outside + self.overhead() + (needed * size_of::<Word>()) as u64);
        let incoming = self.nursery.used() + self.survivors.used() + spilled;
        let before = self.old.used() + incoming;
        let method = self.policy.method(self.old, incoming, room);

        // Nothing can stay young if the young generation is replaced, or under frames that move to the old one.
        let wanted = if must_grow || job.need == Need::Stack { Generation::Old } else { Generation::Young };
        let target = if method == Method::Copying { Some(self.block_for(before, room)?) } else { None };
        self.copy(&mut job, wanted, target, room)?;
        if method == Method::Compacting {
            self.compact(&mut job)?;
        }
        if method != Method::Minor {
            self.policy.after_full(self.old.used(), before, self.nursery.size() / 2, room)?;
        }
        if must_grow {
            self.grow_young(needed)?;
        }
        self.open_nursery(needed);
        if self.is_stressed() {
            let mut roots: Vec<Word> = job.running().map(|root| *root).collect();
            job.roots.for_each_word(|root| roots.push(*root));
            self.verify(roots, job.layouts);
        }
        Ok(())
    }

    /// Copies the young generation, or with a target for the old one everything.
    fn copy(
        &mut self,
        job: &mut Collection<impl Roots>,
        wanted: Generation,
        target: Option<Block>,
        room: Room,
    ) -> Result<(), Stop> {
        let mut collector = self.collector(job, target.as_ref(), room);
        let unfilled = collector.old.used();
        if target.is_some() {
            trace_running(&mut collector, job, wanted)?;
            job.roots.trace_all(&mut collector)?;
            collector.drain()?;
        } else {
            self.trace_old(&mut collector, job.roots)?;
            trace_running(&mut collector, job, wanted)?;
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
            self.old_touched = 0;
        }
        self.old_touched = self.old_touched.max(self.old.used());
        Ok(())
    }

    /// Collects the old generation in place, after a minor collection. The survivors belong to the running branch.
    fn compact(&mut self, job: &mut Collection<impl Roots>) -> Result<(), Stop> {
        let mut marker = Marker::new(self.old, self.survivors, job.layouts, job.interrupt);
        each_field_in(self.survivors, job.layouts, |field| marker.mark(field));
        job.running().for_each(|root| marker.trace(root));
        marker.drain()?;
        job.roots.trace_all(&mut marker)?;
        marker.drain()?;
        self.remembered = mem::take(&mut marker.remembered);
        self.spare = None;
        if !self.policy.is_worth_sliding(marker.live, self.old.used()) {
            return Ok(());
        }
        let plan = marker.into_plan();
        each_field_in(self.survivors, job.layouts, |field| plan.word(field));
        job.running().for_each(|root| *root = plan.word(*root));
        job.roots.for_each_word(|root| *root = plan.word(*root));
        for field in &mut self.remembered {
            *field = plan.address(*field);
        }
        self.old = plan.slide(job.layouts);
        Ok(())
    }

    /// With a target it collects everything, and without one the young generation.
    fn collector<'a>(
        &self,
        job: &Collection<'a, impl Roots>,
        target: Option<&Block>,
        room: Room,
    ) -> Collector<'a> {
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
    fn trace_old(&self, collector: &mut Collector, roots: &mut impl Roots) -> Result<(), Stop> {
        for &field in &self.remembered {
            // SAFETY: it is a field of an old node, and those do not move in a minor collection.
            collector.trace(unsafe { &mut *field });
        }
        roots.trace_recent(collector);
        collector.drain()
    }

    /// A block for the old generation, if at most `live` words survive.
    fn block_for(&mut self, live: usize, room: Room) -> Result<Block, Stop> {
        let least = live + self.young.words();
        let ample = self.policy.block_for(live, room) + self.young.words();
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

fn trace_running(
    collector: &mut Collector,
    job: &mut Collection<impl Roots>,
    wanted: Generation,
) -> Result<(), Stop> {
    for root in job.running() {
        *root = collector.evacuate(*root, wanted);
    }
    collector.drain()
}
