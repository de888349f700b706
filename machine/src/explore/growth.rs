//! Tells what keeps a long search going, so that the user can be told what to try.

use search::Growth;

use crate::tree::Tree;

/// From these sizes on, a value, a frontier and a path are large, and a branch has run for long.
const MANY_PARTS: u64 = 1 << 12;
const MANY_PARKED: usize = 1 << 10;
const MANY_LEVELS: u64 = 1 << 12;
const MANY_STEPS: u64 = 1 << 17;
/// A value that has had no new part for so many steps has stopped growing.
const STALLED_STEPS: u64 = 1 << 22;

/// What the polls have seen of the result of the running branch.
#[derive(Default)]
pub(super) struct Observer {
    parts: u64,
    steps: u64,
    /// The step at which it last had new parts.
    grew_at: u64,
}

impl Observer {
    pub fn observe(&mut self, steps: u64, parts: u64) {
        if parts != self.parts {
            self.grew_at = steps;
        }
        *self = Observer { parts, steps, ..*self };
    }

    /// `running` is how many steps the branch has taken since its last guess.
    pub fn growth(&self, running: u64, tree: &Tree) -> Option<Growth> {
        if self.parts >= MANY_PARTS && self.steps - self.grew_at < STALLED_STEPS {
            Some(Growth::Value)
        } else if tree.parked_count() >= MANY_PARKED {
            Some(Growth::Frontier)
        } else if running >= MANY_STEPS {
            Some(Growth::Computation)
        } else {
            (tree.depth >= MANY_LEVELS).then_some(Growth::Depth)
        }
    }
}
