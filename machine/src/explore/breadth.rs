//! Breadth-first and fair search.
//!
//! Each pass runs all the choices at the smallest depth, which are *due*, and parks the rest for the next pass.
//! Results that are found deeper than that are held until all before them in level order are known:
//!
//! | Pass at depth 1 | What happens |
//! | --- | --- |
//! | a result `a` at depth 2 | it is held |
//! | a choice with children at depth 2 | it is parked |
//! | a result `b` at depth 2 | it is held |
//! | a result `c` at depth 1 | it is reported |
//! | the end of the pass | `a` is reported, and `b` waits until the next pass has come past the choice |
//!
//! How far a pass runs beyond what is due is decided in `look_ahead`, and changes no order.

use std::collections::VecDeque;
use std::mem;

use super::look_ahead::{LookAhead, Tally};
use super::schedule::{Admission, Handling, Position, Progress, Schedule, Sequel};
use crate::execute::Answer;
use crate::tree::{Choice, Options};

/// The steps after which fair search suspends a branch.
const TIME_SLICE: u64 = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// By depth, then left to right. A branch that never ends holds up all that come after it.
    Exact,
    /// Results come as they are found, and no branch runs for long.
    Fair,
}

/// A place in level order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    depth: u64,
    /// How many parked choices lie to the left.
    parked_before: u64,
}

#[derive(Default)]
struct Pass {
    tally: Tally,
    /// The first choice in level order that was parked for its depth.
    first_parked: Option<Rank>,
    held: Vec<(Rank, Answer)>,
}

pub(super) struct BreadthFirst {
    order: Order,
    /// The smallest depth that is not finished.
    depth: u64,
    look_ahead: LookAhead,
    /// In fair search, when the time slice of the last branch to run ends.
    end_of_slice: Option<u64>,
    pass: Pass,
    /// Results that the last pass could not report, from left to right.
    earlier: VecDeque<(Rank, Answer)>,
    due: VecDeque<Answer>,
}

impl BreadthFirst {
    pub fn new(order: Order) -> BreadthFirst {
        BreadthFirst {
            order,
            depth: 1,
            look_ahead: LookAhead::default(),
            end_of_slice: None,
            pass: Pass::default(),
            earlier: VecDeque::new(),
            due: VecDeque::new(),
        }
    }

    fn rank(&self, depth: u64) -> Rank {
        Rank { depth, parked_before: self.pass.tally.parked }
    }

    fn park(&mut self, depth: u64) -> Admission {
        let rank = self.rank(depth);
        self.pass.first_parked = Some(self.pass.first_parked.map_or(rank, |first| first.min(rank)));
        self.pass.tally.parked += 1;
        Admission::Park
    }

    fn admit_fairly(&mut self, choice: &Choice, steps: u64) -> Admission {
        let is_suspended = choice.options == Options::Suspended;
        let has_had_its_turn = self.end_of_slice.take().is_some_and(|end| end <= steps);
        if is_suspended && has_had_its_turn {
            self.pass.tally.parked += 1;
            self.pass.tally.suspended += 1;
            self.pass.tally.looping_steps += TIME_SLICE;
            return Admission::Park;
        }
        let ahead = if is_suspended { 0 } else { choice.depth.saturating_sub(self.depth) };
        if self.look_ahead.admit(ahead, steps) == Admission::Park {
            return self.park(choice.depth);
        }
        self.end_of_slice = Some(steps + TIME_SLICE);
        Admission::Run { until: self.end_of_slice }
    }
}

impl Schedule for BreadthFirst {
    #[inline(always)]
    fn admit(&mut self, choice: &Choice, steps: u64, resumed: u64) -> Admission {
        if self.order == Order::Fair {
            return self.admit_fairly(choice, steps);
        }
        let ahead = choice.depth.saturating_sub(self.depth);
        self.look_ahead.enter_subtree(resumed, ahead, steps, self.pass.tally.parked);
        match self.look_ahead.admit(ahead, steps) {
            Admission::Park => self.park(choice.depth),
            run => run,
        }
    }

    fn handle(&self, depth: u64) -> Handling {
        if depth <= self.depth || self.order == Order::Fair { Handling::Report } else { Handling::Hold }
    }

    fn hold(&mut self, depth: u64, answer: Answer) {
        self.pass.held.push((self.rank(depth), answer));
    }

    #[inline(always)]
    fn may_release(&self) -> bool {
        !self.due.is_empty() || !self.earlier.is_empty()
    }

    fn release(&mut self, position: Position) -> Option<Answer> {
        if let Some(answer) = self.due.pop_front() {
            return Some(answer);
        }
        let is_passed = |(rank, _): &mut (Rank, Answer)| Position::Within(rank.parked_before) < position;
        while let Some((rank, answer)) = self.earlier.pop_front_if(is_passed) {
            if rank.depth <= self.depth {
                return Some(answer);
            }
            self.hold(rank.depth, answer);
        }
        None
    }

    fn end_pass(&mut self, progress: Progress) -> Sequel {
        let Pass { tally, first_parked, held } = mem::take(&mut self.pass);
        let is_due = |(rank, _): &(Rank, Answer)| first_parked.is_none_or(|first| *rank <= first);
        let (mut due, later): (Vec<_>, Vec<_>) = held.into_iter().partition(is_due);
        due.sort_by_key(|(rank, _)| rank.depth);
        self.due = due.into_iter().map(|(_, answer)| answer).collect();
        self.earlier = later.into();
        if tally.parked == 0 {
            return Sequel::Finished;
        }
        self.depth = first_parked.map_or(self.depth, |first| first.depth);
        self.look_ahead.adapt(&tally, progress);
        self.end_of_slice = None;
        Sequel::NextPass
    }
}
