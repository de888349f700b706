//! Guesses: how a branch ends in a choice, and how each of the choice's branches begins.

use search::{Solving, Variables};

use super::{Executor, Pause, Step, foresee};
use crate::code::{Builtin, EntryId};
use crate::core::{Domain, Program, TypeStep, Variant};
use crate::memory::{Header, Kind, Level, Need, Word};
use crate::tree::{Choice, Fork, Options, Outcome};

fn variants(program: &Program, descriptor: Word) -> &[Variant] {
    match program.domain(descriptor.constructor()) {
        Domain::Data(variants) => variants,
        Domain::Nat => unreachable!("a number has no constructors"),
    }
}

impl Executor<'_> {
    /// The value of an unbound variable is needed.
    pub(super) fn guess(&mut self, variable: Word) -> Step {
        let descriptor = variable.field(0);
        let is_number = matches!(self.program.domain(descriptor.constructor()), Domain::Nat);
        let frames = || self.state.stack.frames();
        let consumer = || frames().map(EntryId::of).find(|&entry| entry != EntryId::UPDATE);
        let stand_in = if self.variables == Variables::Symbolic
            && consumer() == Some(Builtin::NormaliseReturned.entry())
        {
            variable
        } else if !is_number {
            return self.guess_constructor(variable, descriptor);
        } else if self.solving == Solving::Equations && foresee::feeds_equation(self.code, frames()) {
            self.state.heap.reserve(4)?;
            self.state.heap.allocate_object(Kind::Sum, 0, &[Word::nat(0), variable, Word::nat(1)])
        } else {
            self.prepare_guess()?;
            return self.guess_number(variable, Word::MAX_NAT);
        };
        // Another branch may guess here, so what follows must not be shared with it.
        self.state.level = self.tree.levels().1;
        self.state.give_back(stand_in);
        Ok(())
    }

    /// Makes room to push a small frame and fork.
    pub(super) fn prepare_guess(&self) -> Result<(), Need> {
        self.state.stack.prepare_freeze(&self.state.heap, 3)
    }

    pub(super) fn guess_number(&mut self, variable: Word, most: u64) -> Step {
        self.fork(variable, Word::NOTHING, Options::numbers(most))
    }

    pub(super) fn guess_constructor(&mut self, variable: Word, descriptor: Word) -> Step {
        let variants = variants(self.program, descriptor);
        if variants.is_empty() {
            return Err(Pause::Failed);
        }
        self.prepare_guess()?;
        self.fork(variable, descriptor, Options::constructors(variants.len()))
    }

    #[inline(always)]
    pub(super) fn fork(&mut self, variable: Word, payload: Word, options: Options) -> Step {
        let continuation = self.state.stack.freeze(&mut self.state.heap);
        self.tree.offer(Choice {
            fork: Fork { continuation, variable, payload },
            options,
            depth: self.tree.depth + 1,
        });
        Err(Pause::Guessed)
    }

    /// Turns the running branch, which is out of fuel, into a choice that goes on with it.
    pub fn suspend(&mut self) -> Result<(), Need> {
        let state = &mut self.state;
        let count = self.code.parameters(state.entry);
        state.stack.prepare_freeze(&state.heap, count + 3)?;
        let saved = [Word::nat(state.entry.0.into()), Word(state.level.0)]
            .into_iter()
            .chain(state.arguments[..count].iter().copied());
        state.stack.push(Builtin::Continue.frame(count + 2), saved);
        let continuation = state.stack.freeze(&mut state.heap);
        let fork = Fork { continuation, variable: Word::NOTHING, payload: Word::NOTHING };
        self.tree.offer(Choice { fork, options: Options::Suspended, depth: self.tree.depth });
        Ok(())
    }

    pub(super) fn continue_branch(&mut self) {
        let state = &mut self.state;
        state.entry = EntryId(state.stack.saved(0).as_nat().expect("the frame starts with an entry") as u32);
        state.level = Level(state.stack.saved(1).0);
        (2..state.stack.header().size())
            .for_each(|index| state.arguments[index - 2] = state.stack.saved(index));
        state.stack.pop();
    }

    /// Begins the next branch of the choice that the tree is at. That may be a guess again.
    #[inline(always)]
    pub fn descend(&mut self) -> Step {
        let (fork, outcome) = self.tree.descend();
        let state = &mut self.state;
        (state.private, state.level) = self.tree.levels();
        state.stack.switch_to(fork.continuation);
        let value = match outcome {
            Outcome::Guess(options) => {
                self.tree.offer(Choice { fork, options, depth: self.tree.depth + 1 });
                return Err(Pause::Guessed);
            }
            Outcome::Number(number) => Word::nat(number),
            Outcome::Payload => fork.payload,
            Outcome::Constructor(position) => {
                let variant = &variants(self.program, fork.payload)[position as usize];
                if !variant.fields.is_empty() {
                    state.call(Builtin::Instantiate, [fork.variable, fork.payload, Word::nat(position)]);
                    return Ok(());
                }
                Word::nullary(variant.constructor)
            }
        };
        self.conclude(fork.variable, value);
        Ok(())
    }

    /// Builds a constructor with new variables for its fields.
    pub(super) fn instantiate(&mut self, variable: Word, descriptor: Word, position: Word) -> Step {
        let position = position.as_nat().expect("a position is small") as usize;
        let variant = &variants(self.program, descriptor)[position];
        let (heap, fields) = (&mut self.state.heap, &mut self.scratch);
        heap.reserve(1 + 4 * variant.fields.len())?;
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
        let header = Header::cell(Kind::Variable, Builtin::Guess.entry().0).at(self.state.level);
        fields.iter_mut().for_each(|field| *field = heap.allocate(header, 1, [*field]));
        let value = heap.allocate_object(Kind::Constructor, variant.constructor.0, fields);
        self.conclude(variable, value);
        Ok(())
    }

    /// Binds the guessed variable, if there is one, and returns its value to the frozen continuation.
    fn conclude(&mut self, variable: Word, value: Word) {
        let state = &mut self.state;
        if !variable.is_immediate() {
            self.tree.bind(&mut state.heap, variable.as_location(), value, state.level);
        }
        state.stack.thaw();
        self.unwind(value);
    }
}
