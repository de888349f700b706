//! What the search tree keeps alive.

use search::Stop;

use super::{Choice, Tree};
use crate::memory::{Binding, Roots, Tracer, Word};

fn for_each_word(choice: &mut Option<Choice>, bindings: &mut [Binding], visit: impl FnMut(&mut Word)) {
    choice
        .iter_mut()
        .flat_map(Choice::words)
        .chain(bindings.iter_mut().flat_map(Binding::words))
        .for_each(visit);
}

impl Roots for Tree {
    fn trace_recent(&mut self, tracer: &mut impl Tracer) {
        for index in self.recent.drain(..) {
            let segment = &mut self.segments[index];
            for_each_word(&mut segment.choice, &mut segment.bindings[segment.traced..], |word| {
                tracer.trace(word)
            });
            segment.traced = segment.bindings.len();
            segment.is_recent = false;
        }
        for frontier in [&mut self.walked, &mut self.next] {
            frontier.for_each_recent_word(|word| tracer.trace(word));
            frontier.count_as_traced();
        }
    }

    /// A binding whose cell no branch under it can reach is undone now (*early reset*). Otherwise the
    /// head of a list that the running branch walks would be kept for the alternatives, which never see it.
    fn trace_all(&mut self, tracer: &mut impl Tracer) -> Result<(), Stop> {
        // What the running branch shares with the tree may have stayed young, so all is traced once more later.
        for frontier in [&mut self.walked, &mut self.next] {
            frontier.for_each_word(|word| tracer.trace(word));
            frontier.forget_tracing();
        }
        for index in (0..=self.top).rev() {
            let segment = self.touch(index);
            for_each_word(&mut segment.choice, &mut [], |word| tracer.trace(word));
            tracer.drain()?;
            segment.bindings.retain(|binding| binding.reset_unless_reached(tracer));
            for_each_word(&mut None, &mut segment.bindings, |word| tracer.trace(word));
            segment.traced = 0;
        }
        Ok(())
    }

    fn for_each_word(&mut self, mut visit: impl FnMut(&mut Word)) {
        self.walked.for_each_word(&mut visit);
        self.next.for_each_word(&mut visit);
        for segment in &mut self.segments {
            for_each_word(&mut segment.choice, &mut segment.bindings, &mut visit);
        }
    }
}
