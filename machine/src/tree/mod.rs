//! The live part of the search tree, and the bindings that hold in each part of it.
//!
//! The *path* leads from the root to the running branch. It is divided into *segments* where other live
//! branches leave it; a last alternative simply continues its parent's segment. The bindings of the segments
//! on the path are written into their cells, so running code never looks anything up. Leaving a segment undoes
//! its bindings: that is backtracking with a trail.
//!
//! A strategy may also *park* a choice instead of running it. The tree is walked in *passes*, from left to
//! right; what one pass parks, with the bindings that lead there, is the *frontier* that the next one walks.

mod choice;
mod chunks;
mod frontier;
mod roots;
#[cfg(test)]
mod tests;

use std::mem;

pub(crate) use choice::{Choice, Fork, Options, Outcome};

use crate::memory::{Binding, GuessLevel, Header, Heap, Kind, Word};
use choice::Siblings;
use frontier::Frontier;

struct Segment {
    /// The levels of the guesses along it.
    first: GuessLevel,
    last: GuessLevel,
    /// Of cells that were born above it, which other branches can see.
    bindings: Vec<Binding>,
    /// The node at its end.
    choice: Option<Choice>,
    /// Its children that are still in the frontier being walked.
    waiting: u32,
    /// Its children in the next frontier, and its own position there once it has some.
    parked: u32,
    position: usize,
    /// How many bindings the collector has seen, and whether it must look again.
    traced: usize,
    is_recent: bool,
}

impl Segment {
    const EMPTY: Segment = Segment {
        first: GuessLevel::ROOT,
        last: GuessLevel::ROOT,
        bindings: Vec::new(),
        choice: None,
        waiting: 0,
        parked: 0,
        position: 0,
        traced: 0,
        is_recent: false,
    };
}

pub(crate) struct Tree {
    /// Those above `top` are empty, and kept for their buffers.
    segments: Vec<Segment>,
    top: usize,
    /// The segments up to this one are in the next frontier.
    announced: usize,
    recent: Vec<usize>,
    /// How many bindings the buffers of all segments have room for.
    trail_capacity: usize,
    walked: Frontier,
    next: Frontier,
    /// The depth of the running branch.
    pub depth: u64,
    /// How many choices this pass has taken from the frontier.
    pub resumed: u64,
    /// How many segments and bindings all passes have taken from a frontier.
    pub effort: u64,
}

/// How much a buffer of this capacity grows. Doubling a large one could pass a limit on address space at a stroke.
fn increment(capacity: usize) -> usize {
    const LARGE: usize = 1 << 12;
    if capacity < LARGE { 2 + capacity / 2 } else { capacity / 8 }
}

impl Default for Tree {
    fn default() -> Tree {
        Tree {
            segments: vec![Segment::EMPTY],
            top: 0,
            announced: 0,
            recent: Vec::new(),
            trail_capacity: 0,
            walked: Frontier::default(),
            next: Frontier::default(),
            depth: 0,
            resumed: 0,
            effort: 0,
        }
    }
}

impl Tree {
    /// The first and the last level of the running branch's own segment.
    pub fn levels(&self) -> (GuessLevel, GuessLevel) {
        (self.segments[self.top].first, self.segments[self.top].last)
    }

    #[inline]
    fn touch(&mut self, index: usize) -> &mut Segment {
        let segment = &mut self.segments[index];
        if !mem::replace(&mut segment.is_recent, true) {
            self.recent.push(index);
        }
        segment
    }

    /// Gives a cell its value, in the branches under the guess at `level`.
    #[inline(always)]
    pub fn bind(&mut self, heap: &mut Heap, location: Word, value: Word, level: GuessLevel) {
        let mut index = self.top;
        if level < self.segments[index].first {
            index = self.segments[..index].partition_point(|segment| segment.first <= level) - 1;
        }
        let header = location.header();
        if header.level() >= self.segments[index].first {
            return heap.overwrite(location, Header::EVALUATED, value);
        }
        let content = if header.is(Kind::Busy) { Word::NOTHING } else { location.field(0) };
        heap.overwrite(location, Header::cell(Kind::Bound, header.id()).at(level), value);
        self.trail(index, Binding { location, header, content });
    }

    #[inline(always)]
    fn trail(&mut self, index: usize, binding: Binding) {
        let bindings = &self.segments[index].bindings;
        if bindings.len() == bindings.capacity() {
            self.grow_trail(index);
        }
        self.touch(index).bindings.push(binding);
    }

    #[cold]
    fn grow_trail(&mut self, index: usize) {
        let bindings = &mut self.segments[index].bindings;
        let before = bindings.capacity();
        bindings.reserve_exact(before - bindings.len() + increment(before));
        // The allocator needs about as much for a buffer as one binding takes.
        self.trail_capacity += bindings.capacity() - before + usize::from(before == 0);
    }

    /// Puts bindings on the trail that native code has made in the running branch's own segment.
    #[inline(always)]
    pub fn adopt(&mut self, heap: &mut Heap, bindings: &[Binding]) {
        if bindings.is_empty() {
            return;
        }
        for binding in bindings {
            heap.remember(binding.location, binding.location.field(0));
        }
        while self.segments[self.top].bindings.spare_capacity_mut().len() < bindings.len() {
            self.grow_trail(self.top);
        }
        self.touch(self.top).bindings.extend_from_slice(bindings);
    }

    /// Ends the running branch in a choice.
    #[inline(always)]
    pub fn offer(&mut self, choice: Choice) {
        self.touch(self.top).choice = Some(choice);
    }

    /// Backtracks to the next choice from the left, if this pass has one.
    #[inline(always)]
    pub fn backtrack(&mut self, heap: &mut Heap) {
        while self.choice().is_none() {
            if self.segments[self.top].waiting > 0 {
                self.resume(heap);
            } else if self.top > 0 {
                self.leave(heap);
            } else {
                return;
            }
        }
    }

    pub fn choice(&self) -> Option<&Choice> {
        self.segments[self.top].choice.as_ref()
    }

    /// Goes to the next child of the current choice.
    #[inline(always)]
    pub fn descend(&mut self) -> (Fork, Outcome) {
        let segment = &mut self.segments[self.top];
        let choice = segment.choice.as_mut().expect("the tree is at a choice");
        let (fork, (outcome, siblings)) = (choice.fork, choice.options.take());
        self.depth = choice.depth;
        if siblings == Siblings::Done {
            segment.choice = None;
        }
        if siblings == Siblings::Follow || segment.parked > 0 {
            self.open(GuessLevel::ROOT, GuessLevel::ROOT);
        }
        (fork, outcome)
    }

    /// Whether the running branch is the only one that is left.
    pub fn is_alone(&self) -> bool {
        self.top == 0 && self.segments[0].waiting == 0 && self.segments[0].parked == 0
    }

    /// The memory that it takes outside the heap.
    pub fn bytes(&self) -> u64 {
        let path = size_of_val(self.segments.as_slice()) + size_of_val(self.recent.as_slice());
        (path + self.trail_capacity * size_of::<Binding>() + self.walked.bytes() + self.next.bytes()) as u64
    }

    /// How many choices are parked.
    pub fn parked_count(&self) -> usize {
        self.walked.len() + self.next.len()
    }

    /// Gives up the rest of the current choice.
    pub fn discard(&mut self) {
        self.segments[self.top].choice = None;
    }

    /// Starts a segment that covers at least these levels.
    #[inline]
    fn open(&mut self, first: GuessLevel, last: GuessLevel) {
        let first = first.max(self.segments[self.top].last.next());
        self.top += 1;
        if self.top == self.segments.len() {
            if self.top == self.segments.capacity() {
                self.segments.reserve_exact(increment(self.top));
            }
            self.segments.push(Segment::EMPTY);
        }
        let segment = &mut self.segments[self.top];
        (segment.first, segment.last) = (first, last.max(first));
    }

    #[inline]
    fn leave(&mut self, heap: &mut Heap) {
        let segment = &mut self.segments[self.top];
        segment.bindings.iter_mut().for_each(|binding| binding.swap(heap));
        if self.announced == self.top {
            self.next.complete(segment.position, mem::take(&mut segment.parked), &segment.bindings);
            self.announced -= 1;
        }
        segment.bindings.clear();
        segment.traced = 0;
        self.top -= 1;
    }

    /// Leaves the rest of the current choice to the next pass.
    pub fn park(&mut self) {
        let mut choice = self.segments[self.top].choice.take();
        if self.announced == self.top {
            self.open(GuessLevel::ROOT, GuessLevel::ROOT);
        }
        while self.announced < self.top {
            self.segments[self.announced].parked += 1;
            self.announced += 1;
            let segment = &mut self.segments[self.announced];
            let choice = choice.take_if(|_| self.announced == self.top);
            segment.position = self.next.announce(segment.first, segment.last, choice);
        }
    }

    /// Enters the next parked segment. If its siblings have all ended it joins its parent, and the bindings of
    /// cells that were born there hold for good.
    fn resume(&mut self, heap: &mut Heap) {
        let (parked, choice) = self.walked.take();
        let parent = &mut self.segments[self.top];
        parent.waiting -= 1;
        if parent.waiting == 0 && parent.parked == 0 {
            parent.last = parent.last.max(parked.last);
        } else {
            self.open(parked.first, parked.last);
        }
        self.touch(self.top);
        let segment = &mut self.segments[self.top];
        segment.choice = choice;
        segment.waiting = parked.children;
        let first = segment.first;
        self.resumed += u64::from(choice.is_some());
        self.effort += 1 + parked.bindings().len() as u64;
        for index in parked.bindings() {
            let mut binding = self.walked.take_binding(index);
            if binding.location.header().level() >= first {
                heap.overwrite(binding.location, Header::EVALUATED, binding.content);
            } else {
                binding.swap(heap);
                self.trail(self.top, binding);
            }
        }
    }

    /// Starts to walk what the last pass has parked.
    pub fn begin_pass(&mut self) {
        mem::swap(&mut self.walked, &mut self.next);
        self.next.clear();
        self.resumed = 0;
        self.segments[0].waiting = mem::take(&mut self.segments[0].parked);
    }
}
