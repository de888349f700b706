//! The parked part of the search tree, written and read once, from left to right.

use std::mem;
use std::ops::Range;

use super::Choice;
use crate::memory::{Collector, Header, Heap, Level, Word};

/// A cell, and whichever of its two states is not in it at the moment.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub location: Word,
    pub header: Header,
    pub content: Word,
}

impl Binding {
    const SPENT: Binding =
        Binding { location: Word::NOTHING, header: Header::EVALUATED, content: Word::NOTHING };

    /// Undoes or redoes it.
    #[inline]
    pub fn swap(&mut self, heap: &mut Heap) {
        let other = (self.location.header(), self.location.field(0));
        heap.overwrite(self.location, self.header, self.content);
        (self.header, self.content) = other;
    }

    pub fn trace(&mut self, collector: &mut Collector) {
        collector.promote(&mut self.location);
        collector.promote(&mut self.content);
    }
}

/// A segment that ends in a choice or has children, which follow it.
pub(super) struct Parked {
    pub first: Level,
    pub last: Level,
    pub choice: Option<Choice>,
    pub children: u32,
    pub bindings: Range<usize>,
}

impl Parked {
    pub fn new(first: Level, last: Level, choice: Option<Choice>) -> Parked {
        Parked { first, last, choice, children: 0, bindings: 0..0 }
    }
}

#[derive(Default)]
pub(super) struct Frontier {
    segments: Vec<Parked>,
    bindings: Vec<Binding>,
    taken: usize,
    /// How many segments and bindings hold only old words.
    traced: (usize, usize),
}

impl Frontier {
    /// Adds a segment before its children, and gives its position.
    pub fn announce(&mut self, segment: Parked) -> usize {
        self.segments.push(segment);
        self.segments.len() - 1
    }

    /// Its bindings come last, because its children may have added to them.
    pub fn complete(&mut self, position: usize, children: u32, bindings: &[Binding]) {
        let start = self.bindings.len();
        self.bindings.extend_from_slice(bindings);
        let segment = &mut self.segments[position];
        (segment.children, segment.bindings) = (children, start..self.bindings.len());
    }

    pub fn take(&mut self) -> Parked {
        self.taken += 1;
        let segment = &mut self.segments[self.taken - 1];
        Parked { choice: segment.choice.take(), bindings: segment.bindings.clone(), ..*segment }
    }

    pub fn take_bindings(&mut self, range: Range<usize>) -> impl Iterator<Item = Binding> {
        self.bindings[range].iter_mut().map(|binding| mem::replace(binding, Binding::SPENT))
    }

    pub fn clear(&mut self) {
        self.segments.clear();
        self.bindings.clear();
        (self.taken, self.traced) = (0, (0, 0));
    }

    /// Promotes what was added since the last time.
    pub fn trace(&mut self, collector: &mut Collector) {
        let choices = self.segments[self.traced.0.max(self.taken)..]
            .iter_mut()
            .filter_map(|segment| segment.choice.as_mut());
        choices.flat_map(Choice::words).for_each(|word| collector.promote(word));
        self.bindings[self.traced.1..].iter_mut().for_each(|binding| binding.trace(collector));
        self.traced = (self.segments.len(), self.bindings.len());
    }

    pub fn forget_tracing(&mut self) {
        self.traced = (0, 0);
    }

    pub fn contents(&self) -> (impl Iterator<Item = Choice>, &[Binding]) {
        (self.segments.iter().filter_map(|segment| segment.choice), &self.bindings)
    }

    pub fn len(&self) -> usize {
        self.segments.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.segments.as_slice()) + size_of_val(self.bindings.as_slice())
    }
}
