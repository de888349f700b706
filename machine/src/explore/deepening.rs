//! Iterative deepening.
//!
//! One more level an iteration would be quadratic on a narrow tree, so the stride grows until the work doubles
//! from one iteration to the next. A longer stride is only tried: if the tree turns out to be wide there, the
//! iteration is given up. Its results are held until it ends, so each is reported once, and in level order.

use std::collections::VecDeque;

use super::schedule::{Admission, Handling, Position, Progress, Schedule, Sequel};
use crate::execute::Answer;
use crate::tree::Choice;

/// An iteration with a longer stride is given up when it costs this many times the last one, plus a little.
const BUDGET_FACTOR: u64 = 6;
const LEAST_BUDGET: u64 = 4096;
/// How many nodes of results may be held, beyond a few for each level.
const MOST_HELD: u64 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Iteration {
    /// It has met no choice below its bound so far.
    Whole,
    Cut,
    GivenUp,
}

pub(super) struct Deepening {
    /// The smallest depth whose results are not reported.
    depth: u64,
    stride: u64,
    iteration: Iteration,
    started: u64,
    /// The steps of the last iteration that was completed.
    cost: u64,
    held: Vec<(u64, Answer)>,
    held_nodes: u64,
    due: VecDeque<Answer>,
}

impl Default for Deepening {
    fn default() -> Deepening {
        let (held, due) = (Vec::new(), VecDeque::new());
        Deepening {
            depth: 1,
            stride: 1,
            iteration: Iteration::Whole,
            started: 0,
            cost: 0,
            held,
            held_nodes: 0,
            due,
        }
    }
}

impl Schedule for Deepening {
    fn admit(&mut self, choice: &Choice, steps: u64, _resumed: u64) -> Admission {
        let until = (self.stride > 1).then_some(self.started + BUDGET_FACTOR * self.cost + LEAST_BUDGET);
        if until.is_some_and(|until| steps >= until) || self.held_nodes > MOST_HELD + 4 * self.depth {
            self.iteration = Iteration::GivenUp;
        } else if choice.depth >= self.depth + self.stride {
            self.iteration = Iteration::Cut;
        } else {
            return Admission::Run { until };
        }
        Admission::Discard
    }

    fn handle(&self, depth: u64) -> Handling {
        match self.stride {
            // A result at the root ends the first iteration.
            _ if depth.max(1) < self.depth => Handling::Skip,
            1 => Handling::Report,
            _ => Handling::Hold,
        }
    }

    fn hold(&mut self, depth: u64, answer: Answer) {
        self.held_nodes += answer.len() as u64;
        self.held.push((depth, answer));
    }

    fn may_release(&self) -> bool {
        !self.due.is_empty()
    }

    fn release(&mut self, _position: Position) -> Option<Answer> {
        self.due.pop_front()
    }

    fn end_pass(&mut self, progress: Progress) -> Sequel {
        let cost = progress.steps - self.started;
        if self.iteration == Iteration::GivenUp {
            self.held.clear();
            self.stride = self.stride.div_ceil(4);
        } else {
            self.held.sort_by_key(|(depth, _)| *depth);
            self.due = self.held.drain(..).map(|(_, answer)| answer).collect();
            if self.iteration == Iteration::Whole {
                return Sequel::Finished;
            }
            self.depth += self.stride;
            if 2 * cost < 3 * self.cost && self.held_nodes < MOST_HELD / 2 + 2 * self.depth {
                self.stride *= 2;
            } else if cost > 4 * self.cost {
                self.stride = self.stride.div_ceil(2);
            }
            self.cost = cost;
        }
        (self.iteration, self.started, self.held_nodes) = (Iteration::Whole, progress.steps, 0);
        Sequel::Restart
    }
}
