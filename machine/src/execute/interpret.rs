//! The interpreter of flat code.

use super::Executor;
use super::check::check_operands;
use crate::code::{
    Builtin, Continuation, EntryId, Instruction, Opening, Operand, Procedure, Register, Slow, Target,
};
use crate::memory::{Header, Word};
use crate::state::{Pause, State, Step};

struct Registers<'a>(&'a mut [Word]);

impl Registers<'_> {
    #[inline(always)]
    fn get(&self, operand: impl Into<Operand>) -> Word {
        match operand.into() {
            Operand::Register(register) => self.0[register.0 as usize],
            Operand::Constant(word) => word,
        }
    }

    #[inline(always)]
    fn set(&mut self, register: Register, word: Word) {
        self.0[register.0 as usize] = word;
    }

    fn all<'a>(&'a self, operands: &'a [impl Into<Operand> + Copy]) -> impl Iterator<Item = Word> + 'a {
        operands.iter().map(|&operand| self.get(operand))
    }

    /// Pushes the frame that a value is to be returned to.
    #[inline(always)]
    fn save(&self, continuation: Continuation, procedure: &Procedure, state: &mut State) {
        match continuation {
            Continuation::Caller => {}
            Continuation::Update { cell, level } => {
                state.stack.push(EntryId::UPDATE.frame(2), [self.get(cell), self.get(level)])
            }
            Continuation::Resume(index) => {
                let resumption = &procedure.resumptions[index as usize];
                state.stack.push(resumption.frame(), self.all(&resumption.saved));
            }
        }
    }
}

impl Executor<'_> {
    /// Runs from an admitted entry until control leaves its procedure.
    #[inline(always)]
    pub(super) fn interpret<const IS_CHECKED: bool>(&mut self, opening: Opening) -> Step {
        let (state, procedure) = (&mut self.state, self.code.procedure(opening));
        let mut registers = Registers(&mut self.registers);
        let mut at = 0;
        if let Some(index) = opening.resumption {
            let resumption = &procedure.resumptions[index as usize];
            registers.set(resumption.result, state.arguments[0]);
            resumption
                .saved
                .iter()
                .enumerate()
                .for_each(|(index, &to)| registers.set(to, state.stack.saved(index)));
            state.stack.pop();
            at = resumption.at;
        } else {
            state.fuel -= 1;
            (0..)
                .zip(&state.arguments[..procedure.parameters])
                .for_each(|(to, &word)| registers.set(Register(to), word));
        }

        loop {
            let instruction = &procedure.instructions[at];
            at += 1;
            if IS_CHECKED {
                check_operands(instruction, self.code, |operand| registers.get(operand));
            }
            match *instruction {
                Instruction::Move { to, from } => registers.set(to, registers.get(from)),
                Instruction::Unpack { node, ref fields } => {
                    let node = registers.get(node);
                    fields.iter().for_each(|&(index, to)| registers.set(to, node.field(index as usize)));
                }
                Instruction::Allocate { to, header, ref fields } => {
                    let header = if header.is_cell() { header.at(state.level) } else { header };
                    let node = state.heap.allocate(header, fields.len(), registers.all(fields));
                    registers.set(to, node);
                }
                Instruction::Evaluate { register, slow: Slow::Call(continuation) } => {
                    match state.resolve(registers.get(register)) {
                        Ok(value) => registers.set(register, value),
                        Err(cell) => {
                            registers.save(continuation, procedure, state);
                            state.enter(cell);
                            return Ok(());
                        }
                    }
                }
                // An attempt must not read a binding, or it would depend on a guess that the program may never look at.
                Instruction::Evaluate { register, slow: Slow::GiveUp(place) } => {
                    let word = registers.get(register).followed_for_good();
                    if word.is_cell() { at = procedure.at(place) } else { registers.set(register, word) }
                }
                Instruction::Compute { operation, to, left, right, slow } => {
                    let (left, right) = (registers.get(left), registers.get(right));
                    match (operation.on_immediates(left, right), slow) {
                        (Some(result), _) => registers.set(to, result),
                        (None, Slow::GiveUp(place)) => at = procedure.at(place),
                        (None, Slow::Call(continuation)) => {
                            registers.save(continuation, procedure, state);
                            state.call(operation.builtin(), [left, right, operation.word()]);
                            return Ok(());
                        }
                    }
                }
                Instruction::Switch { value, ref table } => {
                    at = procedure.at(table.place(registers.get(value).constructor()))
                }
                Instruction::Goto(place) => at = procedure.at(place),
                Instruction::Call { target, ref arguments, continuation } => {
                    registers.save(continuation, procedure, state);
                    let first = match target {
                        Target::Known(entry) => {
                            state.entry = entry;
                            0
                        }
                        Target::Closure(closure) => {
                            let closure = registers.get(closure);
                            if closure.field(0) != Word::nat(arguments.len() as u64) {
                                state
                                    .stack
                                    .push(Builtin::Apply.frame(arguments.len()), registers.all(arguments));
                                state.give_back(closure);
                                return Ok(());
                            }
                            (state.entry, state.arguments[0]) = (EntryId::of(closure.header()), closure);
                            1
                        }
                    };
                    state.arguments[first..]
                        .iter_mut()
                        .zip(registers.all(arguments))
                        .for_each(|(to, word)| *to = word);
                    return Ok(());
                }
                Instruction::Return(value) => {
                    state.give_back(registers.get(value));
                    return Ok(());
                }
                Instruction::Enter { cell, level } => {
                    let location = registers.get(cell).as_location();
                    registers.set(cell, location);
                    registers.set(level, state.level.word());
                    state.level = location.header().level();
                    if state.level >= state.private {
                        state.heap.set_header(location, Header::busy(state.level));
                    }
                }
                Instruction::Update { cell, level, value } => {
                    let (location, outer, value) =
                        (registers.get(cell), registers.get(level), registers.get(value));
                    if location.header().is_thunk_of(state.level) {
                        state.heap.overwrite(location, Header::EVALUATED, value);
                        state.level = outer.as_level();
                        state.give_back(value);
                    } else {
                        state.call(Builtin::Record, [location, outer, value]);
                    }
                    return Ok(());
                }
                Instruction::Fail => return Err(Pause::Failed),
            }
        }
    }
}
