//! Partial values: the normal form of a goal, with a mark in place of each part that has none.
//!
//! Each part is evaluated under a frame of its own. When it fails, or has run for too long, the stack is cut back
//! to that frame and the branch goes on with the next part. The heads that were found are kept in a *log*, which
//! is the result in preorder. For `Pair (guard False 0) (Just loop)`:
//!
//! | Part | Outcome | Log |
//! | --- | --- | --- |
//! | the goal | `Pair`, whose two fields are pushed | `Pair` |
//! | `guard False 0` | fails | `Pair`, failed |
//! | `Just loop` | `Just`, whose field is pushed | `Pair`, failed, `Just` |
//! | `loop` | uses up its steps | `Pair`, failed, `Just`, given up |
//!
//! The thunks that the cut frames would have updated are bound to a failure, so that no later part repeats their
//! guesses. Any other thunk whose evaluation was cut stays as it is. Trying it again is sound, because an undefined
//! part lies below whatever the thunk then chooses.

use super::Executor;
use crate::code::{Builtin, EntryId};
use crate::memory::{Header, Kind, Word};
use crate::state::Step;

/// How many of the search's polls may find a branch in one part, which is about eight million steps.
const MOST_POLLS: u64 = 128;
/// What one result may spend, so that an infinite tree ends too. A part costs one, and a poll [`COST_OF_POLL`].
const LEAST_BUDGET: u64 = 1 << 16;
const BUDGET_PER_LEVEL: u64 = 16;
const COST_OF_POLL: u64 = 4;
/// The share of its budget that a constructor keeps back from its first field, times the depth limit. A part at
/// the limit, on the very left, is then still left with a fiftieth.
const RESERVE: u64 = 4;

const LOG_ENTRY_WORDS: usize = 4;

/// What became of a part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// It has this flat normal form.
    Evaluated(Word),
    Failed,
    GivenUp,
}

impl Outcome {
    /// A number says which it is, and the other word is the head of an evaluated part.
    fn words(self) -> [Word; 2] {
        match self {
            Outcome::Evaluated(head) => [Word::nat(0), head],
            Outcome::Failed => [Word::nat(1), Word::NOTHING],
            Outcome::GivenUp => [Word::nat(2), Word::NOTHING],
        }
    }

    pub fn of(kind: Word, head: Word) -> Outcome {
        [Outcome::Evaluated(head), Outcome::Failed, Outcome::GivenUp][count(kind) as usize]
    }
}

fn count(word: Word) -> u64 {
    word.as_nat().expect("a count is a small number")
}

impl Executor<'_> {
    pub(super) fn push_goal_as_part(&mut self, goal: Word, depth: u32) {
        let budget = LEAST_BUDGET + BUDGET_PER_LEVEL * u64::from(depth);
        self.state.push(Builtin::Part, [goal, Word::nat(0), Word::nat(budget)]);
        self.state.give_back(Word::NOTHING);
    }

    /// Takes the next step with the part in the top frame.
    pub(super) fn part(&mut self) -> Step {
        self.state.stack.check()?;
        self.state.tick()?;
        let [word, depth, deadline] = self.state.peek();
        let (depth, deadline) = (count(depth), count(deadline));
        let most_depth = u64::from(self.partial_depth.expect("only a partial search has parts"));
        let left = deadline.saturating_sub(self.state.parts.spent);
        if depth > most_depth || left == 0 {
            return self.end_part(Outcome::GivenUp);
        }
        match self.state.resolve(word) {
            Err(unknown) if unknown.has_kind(Kind::Variable) => {
                self.state.call(Builtin::Enumerate, [unknown])
            }
            Err(thunk) => self.state.enter(thunk),
            Ok(value) => {
                self.end_part(Outcome::Evaluated(value))?;
                let mut fields = std::mem::take(&mut self.scratch);
                fields.clear();
                self.shown_parts(value, &mut fields);
                let reserve = left * RESERVE / most_depth.max(2 * RESERVE);
                let for_each_later = reserve / (fields.len() as u64).saturating_sub(1).max(1);
                for (later, &field) in (0..).zip(fields.iter().rev()) {
                    let deadline = Word::nat(deadline - later * for_each_later);
                    self.state.push(Builtin::Part, [field, Word::nat(depth + 1), deadline]);
                }
                self.scratch = fields;
                self.state.give_back(Word::NOTHING);
            }
        }
        Ok(())
    }

    /// Logs the part in the top frame, and goes on with the frame below.
    fn end_part(&mut self, outcome: Outcome) -> Step {
        let state = &mut self.state;
        state.heap.reserve(LOG_ENTRY_WORDS)?;
        let [kind, head] = outcome.words();
        state.parts.log = state.heap.allocate_record(3, [state.parts.log, kind, head]);
        state.parts.spent += 1;
        state.parts.polls = 0;
        state.stack.pop();
        state.give_back(Word::NOTHING);
        Ok(())
    }

    /// Whether failure now would leave the rest of a partial value standing.
    pub(super) fn is_in_inner_part(&self) -> bool {
        !self.state.parts.log.is_immediate()
    }

    /// How many frames lie above that of the part that is being evaluated, if one is.
    fn frames_above_part(&self) -> Option<usize> {
        self.state.stack.frames().position(|frame| EntryId::of(frame.header()) == Builtin::Part.entry())
    }

    /// Sets out to end the part that is being evaluated, and says whether there is one.
    pub(super) fn abandon_part(&mut self, outcome: Outcome) -> bool {
        let is_in_part = self.frames_above_part().is_some();
        if is_in_part {
            self.state.call(Builtin::Abandon, [outcome.words()[0]]);
        }
        is_in_part
    }

    /// Cuts the stack back to the part, and ends that.
    pub(super) fn cut_back(&mut self, outcome: Outcome) -> Step {
        self.state.heap.reserve(2 + LOG_ENTRY_WORDS)?;
        let above = self.frames_above_part().expect("a part is being evaluated");
        let saved = self.state.stack.frames().take(above).flat_map(Word::fields);
        let mut running: Vec<Word> = saved.filter(|word| word.is_location()).collect();
        self.state.stack.drop_frames(above);
        self.state.level = self.tree.levels().1;
        if outcome == Outcome::Failed {
            running.push(self.state.stack.saved(0).followed());
            let header = Header::cell(Kind::Thunk, Builtin::Fail.entry().0).at(self.state.level);
            let failure = self.state.heap.allocate(header, 1, []);
            for thunk in running {
                if thunk.has_kind(Kind::Thunk) && EntryId::of(thunk.header()) != Builtin::Fail.entry() {
                    self.bind(thunk, failure);
                }
            }
        }
        self.end_part(outcome)
    }

    /// Charges the running branch for a poll that has found it at work.
    pub fn charge_part(&mut self) {
        if self.partial_depth.is_some() {
            self.state.parts.spent += COST_OF_POLL;
            self.state.parts.polls += 1;
            if self.state.parts.polls >= MOST_POLLS {
                self.abandon_part(Outcome::GivenUp);
            }
        }
    }

    /// The parts of the result that was just found, in preorder.
    pub(super) fn logged_parts(&self) -> Vec<Outcome> {
        let is_entry = |entry: &Word| entry.has_kind(Kind::Record);
        let entries =
            std::iter::successors(Some(self.state.parts.log), |entry| Some(entry.field(0)).filter(is_entry));
        let mut parts: Vec<Outcome> =
            entries.map(|entry| Outcome::of(entry.field(1), entry.field(2))).collect();
        parts.reverse();
        parts
    }
}
