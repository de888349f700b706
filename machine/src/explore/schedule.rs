//! What a strategy decides.

use crate::execute::Answer;
use crate::tree::Choice;

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    pub steps: u64,
    /// The work of moving between parked branches.
    pub effort: u64,
}

pub(super) enum Admission {
    /// Run the next child, and suspend it if it reaches this step.
    Run {
        until: u64,
    },
    Park,
    Discard,
}

impl Admission {
    pub const RUN: Admission = Admission::Run { until: u64::MAX };
}

/// What becomes of a result.
pub(super) enum Handling {
    Report,
    /// It may not be the next in order.
    Hold,
    /// It was reported before.
    Skip,
}

/// What follows a pass over the tree.
pub(super) enum Sequel {
    NextPass,
    /// Evaluate the goal again.
    Restart,
    Finished,
}

/// The defaults are depth-first search.
pub(super) trait Schedule {
    fn admit(&mut self, _choice: &Choice, _steps: u64) -> Admission {
        Admission::RUN
    }

    fn handle(&self, _depth: u64) -> Handling {
        Handling::Report
    }

    fn hold(&mut self, _depth: u64, _answer: Answer) {}

    /// Whether a result may be held. A schedule can also drop them all.
    fn holds_any(&self) -> bool {
        true
    }

    /// A held result whose turn has come, now that the pass has taken `resumed` choices from the frontier.
    fn release(&mut self, _resumed: u64) -> Option<Answer> {
        None
    }

    fn end_pass(&mut self, _progress: Progress) -> Sequel {
        Sequel::Finished
    }
}

pub(super) struct DepthFirst;

impl Schedule for DepthFirst {}
