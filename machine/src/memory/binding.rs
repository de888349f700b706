//! An entry of the trail.

use super::{Collector, Header, Heap, Word};

/// A cell, and whichever of its two states is not in it at the moment.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Binding {
    pub location: Word,
    pub header: Header,
    pub content: Word,
}

impl Binding {
    pub const SPENT: Binding =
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
