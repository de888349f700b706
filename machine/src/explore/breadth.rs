//! Breadth-first and fair search.
//!
//! Each pass runs all the choices at the smallest depth. Moving between distant branches costs their bindings,
//! so where that would dominate, a pass also *looks ahead* some levels, depth-first and within a budget. Results
//! that are found ahead are held until all before them are known. The look-ahead grows until the moving is a small
//! part of the work, which keeps a few deep branches linear and a wide tree close to depth-first speed.

use std::collections::VecDeque;
use std::mem;

use super::schedule::{Admission, Handling, Progress, Schedule, Sequel};
use crate::execute::Answer;
use crate::tree::{Choice, Options};

/// The look-ahead grows while a pass does fewer steps than this for each unit of effort.
const STEPS_PER_EFFORT: u64 = 48;
/// The effort of a pass over nothing.
const LEAST_EFFORT: u64 = 64;
/// The steps after which fair search suspends a branch.
const TIME_SLICE: u64 = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// By depth, then left to right. A branch that never ends holds up all that come after it.
    Exact,
    /// Results come as they are found, and no branch runs for long.
    Fair,
}

/// A place in level order: a depth, and how many parked choices lie to the left.
type Rank = (u64, u64);

#[derive(Default)]
struct Pass {
    start: Progress,
    /// The steps left for looking ahead, and the step at which the running branch began to use them.
    budget: u64,
    ahead_since: Option<u64>,
    ran_out: bool,
    parked: u64,
    suspended: u64,
    /// The first parked choice in level order.
    first_parked: Option<Rank>,
    held: Vec<(Rank, Answer)>,
}

pub(super) struct BreadthFirst {
    order: Order,
    /// The smallest depth that is not finished.
    depth: u64,
    look_ahead: u64,
    /// How many choices the last pass parked.
    width: u64,
    /// When the branch that runs is to be suspended.
    deadline: u64,
    pass: Pass,
    /// Results that the last pass could not report, from left to right.
    earlier: VecDeque<(Rank, Answer)>,
    due: VecDeque<Answer>,
}

impl BreadthFirst {
    pub fn new(order: Order) -> BreadthFirst {
        let (earlier, due) = (VecDeque::new(), VecDeque::new());
        BreadthFirst {
            order,
            depth: 1,
            look_ahead: 0,
            width: 1,
            deadline: u64::MAX,
            pass: Pass::default(),
            earlier,
            due,
        }
    }

    fn park(&mut self, depth: u64) -> Admission {
        let rank = (depth, self.pass.parked);
        self.pass.first_parked = Some(self.pass.first_parked.map_or(rank, |first| first.min(rank)));
        self.pass.parked += 1;
        Admission::Park
    }

    /// Chooses how far the next pass looks ahead, and gives its budget.
    fn adapt(&mut self, pass: &Pass, progress: Progress) -> u64 {
        // Branches that loop get about as many steps as all others together.
        let looping = pass.suspended * TIME_SLICE;
        let steps = (progress.steps - pass.start.steps).saturating_sub(looping);
        let wanted = (progress.effort - pass.start.effort + LEAST_EFFORT) * STEPS_PER_EFFORT + looping;
        if pass.ran_out || pass.parked > 8 * self.width + LEAST_EFFORT {
            self.look_ahead /= 2;
        } else if steps > 2 * wanted {
            self.look_ahead -= self.look_ahead.div_ceil(4);
        } else if steps < wanted && (pass.suspended + 1..=3 * self.width).contains(&pass.parked) {
            // Some branch was parked for its depth, so the look-ahead never outgrows the tree.
            self.look_ahead += 1 + self.look_ahead / 2;
        }
        self.width = pass.parked;
        4 * wanted.max(pass.parked * STEPS_PER_EFFORT * 2)
    }
}

impl Schedule for BreadthFirst {
    fn admit(&mut self, choice: &Choice, steps: u64) -> Admission {
        let pass = &mut self.pass;
        pass.budget = pass.budget.saturating_sub(pass.ahead_since.take().map_or(0, |since| steps - since));
        let is_suspended = self.order == Order::Fair && choice.options == Options::Suspended;
        if is_suspended && mem::replace(&mut self.deadline, u64::MAX) <= steps {
            pass.suspended += 1;
            return self.park(u64::MAX);
        }
        let mut until = u64::MAX;
        if choice.depth > self.depth && !is_suspended {
            let is_near = choice.depth - self.depth <= self.look_ahead;
            if !is_near || pass.budget == 0 {
                pass.ran_out |= is_near;
                self.deadline = u64::MAX;
                return self.park(choice.depth);
            }
            (pass.ahead_since, until) = (Some(steps), steps + pass.budget);
        }
        self.deadline = if self.order == Order::Fair { steps + TIME_SLICE } else { until };
        Admission::Run { until: self.deadline }
    }

    fn handle(&self, depth: u64) -> Handling {
        if depth <= self.depth || self.order == Order::Fair { Handling::Report } else { Handling::Hold }
    }

    fn hold(&mut self, depth: u64, answer: Answer) {
        self.pass.held.push(((depth, self.pass.parked), answer));
    }

    fn release(&mut self, resumed: u64) -> Option<Answer> {
        if let Some(answer) = self.due.pop_front() {
            return Some(answer);
        }
        while let Some(((depth, _), answer)) =
            self.earlier.pop_front_if(|((_, position), _)| *position < resumed)
        {
            if depth <= self.depth {
                return Some(answer);
            }
            self.hold(depth, answer);
        }
        None
    }

    fn end_pass(&mut self, progress: Progress) -> Sequel {
        let mut pass = mem::take(&mut self.pass);
        let is_due = |(rank, _): &(Rank, Answer)| pass.first_parked.is_none_or(|first| *rank <= first);
        let (mut due, later): (Vec<_>, Vec<_>) = pass.held.drain(..).partition(is_due);
        due.sort_by_key(|((depth, _), _)| *depth);
        self.due = due.into_iter().map(|(_, answer)| answer).collect();
        self.earlier = later.into();
        let Some((depth, _)) = pass.first_parked else { return Sequel::Finished };
        if depth != u64::MAX {
            self.depth = depth;
        }
        self.pass = Pass { start: progress, budget: self.adapt(&pass, progress), ..Pass::default() };
        self.deadline = u64::MAX;
        Sequel::NextPass
    }
}
