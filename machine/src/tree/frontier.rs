//! The parked part of the search tree, written and read once, from left to right.
//!
//! Segments are kept in preorder. Those without children end in a choice. The bindings of a segment are known
//! only after its children, which may add to them, so they are kept in postorder.

use std::ops::Range;

use super::Choice;
use super::chunks::Chunks;
use crate::memory::{Binding, GuessLevel, Word};

/// A segment that ends in a choice or has children, which follow it.
#[derive(Clone, Copy)]
pub(super) struct Parked {
    pub first: GuessLevel,
    pub last: GuessLevel,
    pub children: u32,
    binding_count: u32,
    first_binding: usize,
}

impl Parked {
    const SPENT: Parked = Parked {
        first: GuessLevel::ROOT,
        last: GuessLevel::ROOT,
        children: 0,
        binding_count: 0,
        first_binding: 0,
    };

    pub fn bindings(&self) -> Range<usize> {
        self.first_binding..self.first_binding + self.binding_count as usize
    }
}

#[derive(Default)]
pub(super) struct Frontier {
    segments: Chunks<Parked>,
    choices: Chunks<Option<Choice>>,
    bindings: Chunks<Binding>,
    taken_segments: usize,
    taken_choices: usize,
    /// How many choices and bindings hold only old words.
    traced_choices: usize,
    traced_bindings: usize,
}

impl Frontier {
    /// Adds a segment before its children or with its choice, and gives its position.
    #[inline]
    pub fn announce(&mut self, first: GuessLevel, last: GuessLevel, choice: Option<Choice>) -> usize {
        self.segments.push(Parked { first, last, ..Parked::SPENT });
        if choice.is_some() {
            self.choices.push(choice);
        }
        self.segments.len() - 1
    }

    #[inline]
    pub fn complete(&mut self, position: usize, children: u32, bindings: &[Binding]) {
        let segment = self.segments.get_mut(position);
        segment.children = children;
        segment.first_binding = self.bindings.len();
        segment.binding_count = u32::try_from(bindings.len()).expect("a segment's bindings fit in memory");
        for &binding in bindings {
            self.bindings.push(binding);
        }
    }

    #[inline]
    pub fn take(&mut self) -> (Parked, Option<Choice>) {
        let segment = self.segments.take(self.taken_segments, Parked::SPENT);
        self.taken_segments += 1;
        if segment.children > 0 {
            return (segment, None);
        }
        self.taken_choices += 1;
        (segment, self.choices.take(self.taken_choices - 1, None))
    }

    #[inline]
    pub fn take_binding(&mut self, index: usize) -> Binding {
        self.bindings.take(index, Binding::SPENT)
    }

    pub fn clear(&mut self) {
        self.segments.clear();
        self.choices.clear();
        self.bindings.clear();
        self.taken_segments = 0;
        self.taken_choices = 0;
        self.forget_tracing();
    }

    /// Visits the words that were added since they were last [traced](Frontier::count_as_traced).
    pub fn for_each_recent_word(&mut self, visit: impl FnMut(&mut Word)) {
        self.for_each_word_from(self.traced_choices, self.traced_bindings, visit);
    }

    pub fn for_each_word(&mut self, visit: impl FnMut(&mut Word)) {
        self.for_each_word_from(0, 0, visit);
    }

    fn for_each_word_from(&mut self, choice: usize, binding: usize, mut visit: impl FnMut(&mut Word)) {
        self.choices
            .iter_mut_from(choice)
            .flatten()
            .for_each(|choice| choice.words().into_iter().for_each(&mut visit));
        self.bindings
            .iter_mut_from(binding)
            .for_each(|binding| binding.words().into_iter().for_each(&mut visit));
    }

    pub fn count_as_traced(&mut self) {
        self.traced_choices = self.choices.len();
        self.traced_bindings = self.bindings.len();
    }

    pub fn forget_tracing(&mut self) {
        self.traced_choices = 0;
        self.traced_bindings = 0;
    }

    /// How many choices wait in it.
    pub fn len(&self) -> usize {
        self.choices.len() - self.taken_choices
    }

    pub fn bytes(&self) -> usize {
        self.segments.bytes() + self.choices.bytes() + self.bindings.bytes()
    }
}
