//! An entry of the trail.

use super::{Header, Heap, Tracer, Word};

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

    #[inline(always)]
    pub fn words(&mut self) -> [&mut Word; 2] {
        [&mut self.location, &mut self.content]
    }

    /// Undoes it for good if a collection has not reached its cell, and says whether it is still needed.
    pub fn reset_unless_reached(&self, tracer: &impl Tracer) -> bool {
        let is_reached = tracer.has_reached(self.location);
        if !is_reached {
            // SAFETY: the cell was not moved, and has a header and at least one field.
            unsafe { self.location.node().cast::<[Word; 2]>().write([Word(self.header.0), self.content]) }
        }
        is_reached
    }
}
