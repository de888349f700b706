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

/// How far a pass has come through the frontier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Position {
    /// It has taken so many choices.
    Within(u64),
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Admission {
    /// Run the next child, and suspend it if it reaches this step.
    Run {
        until: Option<u64>,
    },
    Park,
    Discard,
}

impl Admission {
    pub const RUN: Admission = Admission::Run { until: None };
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
    /// `resumed` is how many choices the pass has taken from the frontier.
    fn admit(&mut self, _choice: &Choice, _steps: u64, _resumed: u64) -> Admission {
        Admission::RUN
    }

    fn handle(&self, _depth: u64) -> Handling {
        Handling::Report
    }

    fn hold(&mut self, _depth: u64, _answer: Answer) {}

    /// A quick test that comes before every [`Schedule::release`].
    fn may_release(&self) -> bool {
        false
    }

    /// A held result whose turn has come.
    fn release(&mut self, _position: Position) -> Option<Answer> {
        None
    }

    fn end_pass(&mut self, _progress: Progress) -> Sequel {
        Sequel::Finished
    }
}

pub(super) struct DepthFirst;

impl Schedule for DepthFirst {}
