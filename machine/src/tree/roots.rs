//! What the search tree keeps alive.

use search::Stop;

use super::{Choice, Frontier, Tree};
use crate::memory::{Collector, Roots, Word};

impl Roots for Tree {
    fn trace_recent(&mut self, collector: &mut Collector) {
        for index in self.recent.drain(..) {
            let segment = &mut self.segments[index];
            segment.choice.iter_mut().flat_map(Choice::words).for_each(|word| collector.promote(word));
            segment.bindings[segment.traced..].iter_mut().for_each(|binding| binding.trace(collector));
            (segment.traced, segment.is_recent) = (segment.bindings.len(), false);
        }
        self.walked.trace(collector);
        self.next.trace(collector);
    }

    /// A binding whose cell no branch under it can reach is undone now (*early reset*). Otherwise the
    /// head of a list that the running branch walks would be kept for the alternatives, which never see it.
    fn trace_all(&mut self, collector: &mut Collector) -> Result<(), Stop> {
        // What the running branch shares with the tree may have stayed young, so all is traced once more later.
        for frontier in [&mut self.walked, &mut self.next] {
            frontier.forget_tracing();
            frontier.trace(collector);
            frontier.forget_tracing();
        }
        for index in (0..=self.top).rev() {
            let segment = self.touch(index);
            segment.choice.iter_mut().flat_map(Choice::words).for_each(|word| collector.promote(word));
            collector.drain()?;
            segment.bindings.retain(|binding| {
                let is_needed = collector.has_reached(binding.location);
                if !is_needed {
                    collector.restore(binding.location, binding.header, binding.content);
                }
                is_needed
            });
            segment.bindings.iter_mut().for_each(|binding| binding.trace(collector));
            segment.traced = 0;
        }
        Ok(())
    }

    fn for_each_word(&self, visit: &mut dyn FnMut(Word)) {
        let frontiers = [&self.walked, &self.next];
        let on_path = self.segments.iter().flat_map(|segment| &segment.choice);
        for mut choice in frontiers.into_iter().flat_map(Frontier::choices).chain(on_path).copied() {
            choice.words().into_iter().for_each(|word| visit(*word));
        }
        let on_path = self.segments.iter().flat_map(|segment| &segment.bindings);
        for binding in frontiers.into_iter().flat_map(Frontier::bindings).chain(on_path) {
            visit(binding.location);
            visit(binding.content);
        }
    }
}
