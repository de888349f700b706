//! How far a breadth-first pass runs beyond the choices that are due.
//!
//! Parking a choice and coming back to it costs its bindings. With one level a pass, two branches that are each a
//! million levels deep would take quadratic time. So a pass goes some *levels* ahead, depth-first and within a
//! budget of steps, and the levels grow until moving is a small part of the work.
//!
//! The widest levels of a finite tree lie just above its leaves. To keep them out of the frontier, a pass also makes
//! *attempts* to finish the whole subtree of a parked choice. Those go on only for as long as most succeed.

use super::schedule::{Admission, Progress};

/// The levels grow while a pass does fewer steps than this for each unit of effort.
const STEPS_PER_EFFORT: u64 = 48;
/// The effort of a pass over nothing.
const LEAST_EFFORT: u64 = 64;
/// The levels grow only while a pass widens the frontier by less than the first factor, and are halved past the
/// second. Otherwise a shallow result would wait for much deeper work.
const MODEST_WIDENING: u64 = 3;
const EXCESSIVE_WIDENING: u64 = 8;
/// A pass may spend this many times the steps that it aims at.
const BUDGET_FACTOR: u64 = 4;
/// The steps that an attempt may take.
const ATTEMPT_STEPS: u64 = 2048;
/// Attempts are paid for with credit. A step outside of one earns 1, a failed attempt costs 64 times its steps,
/// and a successful one earns half of that.
const COST_OF_FAILURE: i64 = 64 * ATTEMPT_STEPS as i64;
const MOST_CREDIT: i64 = 32 * COST_OF_FAILURE;

/// What a pass has left for the next one.
#[derive(Default)]
pub(super) struct Tally {
    pub parked: u64,
    /// Those of them whose time slice had ended, and the steps in those slices.
    pub suspended: u64,
    pub looping_steps: u64,
}

/// The subtree of the choice that was last taken from the frontier.
#[derive(Clone, Copy, Default)]
struct Subtree {
    /// How many choices had been taken then, and how many steps.
    resumed: u64,
    since: u64,
    /// In an attempt to finish it, the step at which that is given up.
    deadline: Option<u64>,
    parked_before: u64,
}

#[derive(Default)]
pub(super) struct LookAhead {
    levels: u64,
    /// Where the pass began, and how many choices the last one parked.
    start: Progress,
    width: u64,
    /// The steps left for looking ahead, and the step at which the running branch began to use them.
    budget: u64,
    spending_since: Option<u64>,
    has_run_out: bool,
    subtree: Subtree,
    credit: i64,
}

impl LookAhead {
    /// Decides on an attempt, if the choice is the first since `resumed` has changed.
    #[inline(always)]
    pub fn enter_subtree(&mut self, resumed: u64, ahead: u64, steps: u64, parked: u64) {
        let last = self.subtree;
        if resumed == last.resumed {
            return;
        }
        let earned = match last.deadline {
            Some(_) if parked == last.parked_before => COST_OF_FAILURE / 2,
            Some(_) => -COST_OF_FAILURE,
            None => (steps - last.since) as i64,
        };
        self.credit = MOST_CREDIT.min(self.credit + earned);
        let is_attempted = self.credit >= COST_OF_FAILURE && ahead <= self.levels;
        let deadline = is_attempted.then_some(steps + ATTEMPT_STEPS);
        self.subtree = Subtree { resumed, since: steps, deadline, parked_before: parked };
    }

    /// Whether to run a choice that lies `ahead` levels below those that are due.
    #[inline(always)]
    pub fn admit(&mut self, ahead: u64, steps: u64) -> Admission {
        if let Some(since) = self.spending_since.take() {
            self.budget = self.budget.saturating_sub(steps - since);
        }
        if ahead == 0 {
            Admission::RUN
        } else if self.subtree.deadline.is_some_and(|deadline| steps < deadline) {
            Admission::Run { until: self.subtree.deadline }
        } else if ahead > self.levels {
            Admission::Park
        } else if self.budget == 0 {
            self.has_run_out = true;
            Admission::Park
        } else {
            self.spending_since = Some(steps);
            Admission::Run { until: Some(steps + self.budget) }
        }
    }

    /// Chooses the levels and the budget of the next pass.
    pub fn adapt(&mut self, tally: &Tally, progress: Progress) {
        // Branches that loop get about as many steps as all others together.
        let steps = (progress.steps - self.start.steps).saturating_sub(tally.looping_steps);
        let wanted =
            (progress.effort - self.start.effort + LEAST_EFFORT) * STEPS_PER_EFFORT + tally.looping_steps;
        let width = self.width.max(1);
        // Unless a branch was parked for its depth, more levels would outgrow the tree.
        let has_deeper_branch = tally.parked > tally.suspended;
        let levels = if self.has_run_out || tally.parked > EXCESSIVE_WIDENING * width + LEAST_EFFORT {
            self.levels / 2
        } else if steps > 2 * wanted {
            self.levels - self.levels.div_ceil(4)
        } else if steps < wanted && has_deeper_branch && tally.parked <= MODEST_WIDENING * width {
            self.levels + 1 + self.levels / 2
        } else {
            self.levels
        };
        // A parked choice is at least two units of effort: its segment and a binding.
        let budget = BUDGET_FACTOR * wanted.max(2 * tally.parked * STEPS_PER_EFFORT);
        let subtree = Subtree { since: progress.steps, ..Subtree::default() };
        *self = LookAhead {
            levels,
            start: progress,
            width: tally.parked,
            budget,
            subtree,
            credit: self.credit,
            ..LookAhead::default()
        };
    }
}
