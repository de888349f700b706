//! How each branch of a choice begins, and how a paused branch becomes a choice.

use super::Executor;
use super::guess::PUSHED_BEFORE_FORK;
use super::touch::words_to_touch;
use crate::code::{Builtin, EntryId, Unknown};
use crate::core::{TypeStep, Variant};
use crate::memory::{GuessLevel, Kind, Need, Word};
use crate::state::{Pause, Step};
use crate::tree::{Choice, Fork, Options, Outcome};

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

impl Executor<'_> {
    /// Turns the running branch, which has paused, into a choice that goes on with it.
    pub fn suspend(&mut self, suspension: Suspension) -> Result<(), Need> {
        self.step_back();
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

    /// Sets the state up for a branch that goes on with these frozen frames.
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
