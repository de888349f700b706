//! Guesses: how a branch ends in a choice, and how each of the choice's branches begins.

use search::{Solving, Variables};

use super::Executor;
use super::touch::words_to_touch;
use crate::code::{Builtin, Entry, EntryId, Opening, Unknown};
use crate::core::{TypeStep, Variant};
use crate::memory::{GuessLevel, Kind, Need, Word};
use crate::state::{Pause, Step};
use crate::tree::{Choice, Fork, Options, Outcome};

/// The most words that are pushed between preparing a fork and making it.
const PUSHED_BEFORE_FORK: usize = 12;

/// Where a suspended branch goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Suspension {
    InPlace,
    /// As the only child of a guess, so that a search by depth gets past it.
    Deeper,
}

fn words_to_build(variant: &Variant) -> usize {
    1 + 4 * variant.fields.len()
}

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

    /// Turns the running branch, which has paused, into a choice that goes on with it.
    pub fn suspend(&mut self, suspension: Suspension) -> Result<(), Need> {
        let state = &mut self.state;
        let count = self.code.parameters(state.entry);
        state.stack.prepare_freeze(&state.heap, count + PUSHED_BEFORE_FORK)?;
        let saved = [Word::nat(state.entry.0.into()), state.level.word()]
            .into_iter()
            .chain(state.arguments[..count].iter().copied());
        state.stack.push(Builtin::Continue.frame(count + 2), saved);
        let fork = Fork { continuation: state.freeze(), variable: Word::NOTHING, descriptor: Word::NOTHING };
        let depth = self.tree.depth + u64::from(suspension == Suspension::Deeper);
        self.tree.offer(Choice { fork, options: Options::Suspended, depth });
        Ok(())
    }

    pub(super) fn continue_branch(&mut self) {
        let state = &mut self.state;
        state.entry = EntryId(state.stack.saved(0).as_nat().expect("the frame starts with an entry") as u32);
        state.level = state.stack.saved(1).as_level();
        (2..state.stack.header().size())
            .for_each(|index| state.arguments[index - 2] = state.stack.saved(index));
        state.stack.pop();
        state.thaw_entry();
    }

    #[inline(always)]
    pub(super) fn begin_branch(&mut self, continuation: Word) {
        let (first, last) = self.tree.levels();
        // Other branches cannot see the cells of this segment, but another part of a partial value can.
        self.state.private = if self.partial_depth.is_some() { GuessLevel::LIMIT } else { first };
        self.state.level = last;
        self.state.switch_to(continuation);
    }

    /// Begins the next branch of the choice that the tree is at. That may be a guess again.
    #[inline(always)]
    pub fn descend(&mut self) -> Step {
        let (fork, outcome) = self.tree.descend();
        self.begin_branch(fork.continuation);
        if !matches!(outcome, Outcome::Resumed) {
            self.normalised = 0;
        }
        let value = match outcome {
            Outcome::Guess(options) => {
                self.tree.offer(Choice { fork, options, depth: self.tree.depth + 1 });
                return Err(Pause::Guessed);
            }
            Outcome::Number(number) => Word::nat(number),
            Outcome::Resumed => Word::NOTHING,
            Outcome::Constructor(position) => {
                let variant = &self.variants(fork.descriptor)[position as usize];
                if !variant.fields.is_empty() {
                    self.state
                        .call(Builtin::Instantiate, [fork.variable, fork.descriptor, Word::nat(position)]);
                    return Ok(());
                }
                Word::nullary(variant.constructor)
            }
        };
        self.conclude(fork.variable, value);
        Ok(())
    }

    /// Begins the branch of a guess for a constructor with fields. Those of a touched variable are touched too.
    pub(super) fn instantiate(&mut self, variable: Word, descriptor: Word, position: Word) -> Step {
        let variant = &self.variants(descriptor)[position.as_nat().expect("a position is small") as usize];
        let is_touched = !variable.is_immediate() && Unknown::of(variable).may_be_inside();
        if is_touched {
            self.tidy_touched()?;
            self.state.heap.reserve(words_to_build(variant) + words_to_touch(variant.fields.len()))?;
        }
        let value = self.build(variant, descriptor, Unknown::Untouched)?;
        if is_touched {
            let mut fields = std::mem::take(&mut self.scratch);
            self.touch(&mut fields)?;
            self.scratch = fields;
        }
        self.conclude(variable, value);
        Ok(())
    }

    /// A constructor with new variables for its fields, which are also left in the scratch buffer.
    pub(super) fn build(
        &mut self,
        variant: &Variant,
        descriptor: Word,
        unknown: Unknown,
    ) -> Result<Word, Need> {
        let (heap, fields) = (&mut self.state.heap, &mut self.scratch);
        heap.reserve(words_to_build(variant))?;
        fields.clear();
        for step in &variant.fields {
            let next = match *step {
                TypeStep::Same => descriptor,
                TypeStep::Argument(index) => descriptor.field(index),
                TypeStep::Build(constructor) => match fields.len() - self.program.field_count(constructor) {
                    start if start == fields.len() => Word::nullary(constructor),
                    start => {
                        let built = heap.allocate_object(Kind::Constructor, constructor.0, &fields[start..]);
                        fields.truncate(start);
                        built
                    }
                },
            };
            fields.push(next);
        }
        let header = unknown.header().at(self.state.level);
        for field in fields.iter_mut() {
            *field = heap.allocate(header, 1, [*field]);
        }
        Ok(heap.allocate_object(Kind::Constructor, variant.constructor.0, fields))
    }

    /// Binds the guessed variable, if there is one, and returns its value to the frozen continuation.
    #[inline(always)]
    fn conclude(&mut self, variable: Word, value: Word) {
        if !variable.is_immediate() {
            self.bind(variable, value);
        }
        self.unwind(value);
    }
}
