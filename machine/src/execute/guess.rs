//! Guesses: whether a logic variable has to be guessed, and how a branch then ends in a choice.

use search::{Solving, Variables};

use super::Executor;
use crate::code::{Builtin, Entry, EntryId, Opening, Unknown};
use crate::core::Variant;
use crate::memory::{Need, Word};
use crate::state::{Pause, Step};
use crate::tree::{Choice, Fork, Options};

/// The most words that are pushed between preparing a fork and making it.
pub(super) const PUSHED_BEFORE_FORK: usize = 12;

impl<'a> Executor<'a> {
    #[inline(always)]
    pub(super) fn variants(&self, descriptor: Word) -> &'a [Variant] {
        self.program.variants(descriptor.constructor()).expect("the variable has a data type")
    }

    /// The value of an unbound cell is needed. Where solving can do without, the cell stands for it.
    pub(super) fn guess(&mut self, unknown: Word) -> Step {
        let stand_in = if Unknown::of(unknown) == Unknown::Sum {
            self.evaluate_sum(unknown)?
        } else if self.solving == Solving::Equations && self.is_number(unknown) || self.is_accepted_unbound()
        {
            unknown
        } else {
            return self.enumerate(unknown);
        };
        if stand_in.is_cell() {
            // Another branch may have a value here, so what follows must not be shared with it.
            self.state.level = self.tree.levels().1;
        }
        self.state.give_back(stand_in);
        Ok(())
    }

    /// Whether the value that is returned next goes to a symbolic answer or to an equation that may bind it.
    fn is_accepted_unbound(&mut self) -> bool {
        if self.solving == Solving::Literal && self.variables == Variables::Enumerated {
            return false;
        }
        let entries = self.state.stack.frames().map(|frame| EntryId::of(frame.header()));
        let consumer = entries.enumerate().find(|&(_, entry)| entry != EntryId::UPDATE);
        let (position, consumer) = consumer.expect("a frame waits for the goal");
        match self.code.entries[consumer.index()] {
            Entry::Builtin(Builtin::NormaliseReturned) => self.variables == Variables::Symbolic,
            Entry::Builtin(Builtin::EqualLeft | Builtin::EqualRight) => self.solving == Solving::Equations,
            Entry::Code(opening @ Opening { resumption: Some(index), .. }) => {
                let resumptions = &self.code.procedure(opening).resumptions;
                resumptions[index as usize].compared_for.is_some_and(|outcome| {
                    self.is_required_by(Some(resumptions[outcome as usize].entry), position + 1)
                })
            }
            _ => false,
        }
    }

    /// Whether returning `False` now can only lead to failure.
    pub(super) fn is_required(&mut self) -> bool {
        self.is_required_by(None, 0)
    }

    fn is_required_by(&mut self, first: Option<EntryId>, skipped: usize) -> bool {
        !self.is_in_inner_part() && self.foresight.fails_on_false(&mut self.state, first, skipped)
    }

    /// Whether returning `True` now can only lead to failure.
    pub(super) fn is_forbidden(&mut self) -> bool {
        !self.is_in_inner_part() && self.foresight.fails_on_true(&self.state)
    }

    /// Guesses an unbound cell, or a variable that it waits for.
    pub(super) fn enumerate(&mut self, unknown: Word) -> Step {
        if !self.is_number(unknown) {
            self.guess_constructor(unknown, unknown.field(0))
        } else if Unknown::of(unknown).is_untouched() {
            self.guess_number(unknown)
        } else {
            self.enumerate_number(unknown)
        }
    }

    /// Makes room to allocate so many words, push a small frame and fork.
    pub(super) fn prepare_fork(&self, words: usize) -> Result<(), Need> {
        self.state.stack.prepare_freeze(&self.state.heap, words + PUSHED_BEFORE_FORK)
    }

    /// Fails if the branch would whatever is guessed, and else makes room to fork.
    #[inline(always)]
    pub(super) fn prepare_guess(&mut self) -> Step {
        self.prepare_fork(0)?;
        if self.solving == Solving::Equations
            && !self.is_in_inner_part()
            && self.foresight.is_hopeless(&self.state)
        {
            return Err(Pause::Failed);
        }
        Ok(())
    }

    /// For a variable without constraints.
    pub(super) fn guess_number(&mut self, variable: Word) -> Step {
        self.prepare_fork(0)?;
        self.fork(variable, Word::NOTHING, Options::numbers(Word::MAX_NAT))
    }

    #[inline(always)]
    pub(super) fn guess_constructor(&mut self, variable: Word, descriptor: Word) -> Step {
        let variants = self.variants(descriptor);
        if variants.is_empty() {
            return Err(Pause::Failed);
        }
        self.prepare_guess()?;
        self.fork(variable, descriptor, Options::constructors(variants.len()))
    }

    #[inline(always)]
    pub(super) fn fork(&mut self, variable: Word, descriptor: Word, options: Options) -> Step {
        let fork = Fork { continuation: self.state.freeze(), variable, descriptor };
        self.tree.offer(Choice { fork, options, depth: self.tree.depth + 1 });
        Err(Pause::Guessed)
    }

    /// Ends a step that took the place of guesses.
    pub(super) fn count_solved(&self) -> Step {
        if self.deepens_when_solving { Err(Pause::Solved) } else { Ok(()) }
    }
}
