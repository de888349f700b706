//! Reads the continuation to see whether it is sure to fail. Solving rests on this.
//!
//! The frames are run on *estimates* in place of values, which is abstract interpretation. Looking at the frames,
//! and not at the source, finds the context of an equation through calls, thunks and higher-order functions
//! alike. Take `guard (length xs == 2) xs`, at the guess that follows three elements:
//!
//! | Frame | Receives | Gives |
//! | --- | --- | --- |
//! | `case _ of` in `length` | anything | at least 0 |
//! | `1 + _`, three times | at least 0 | at least 3 |
//! | `guard (_ == 2) xs` | at least 3 | failure |
//!
//! So the guess need not be made. In the same way, a condition is *required* if the frames fail on `False`.
//! A call that is not looked into may give anything. It might also loop, but then the branch has no result either.

use super::problem::upper_bound;
use crate::code::{
    Builtin, Code, Continuation, Entry, EntryId, Instruction, Opening, Operand, Procedure, Register, Slow,
    Target,
};
use crate::core::Operation;
use crate::memory::{Kind, Mark, Word};
use crate::state::State;

/// How far to look within one frame, in instructions and in calls.
const MOST_INSTRUCTIONS: u32 = 256;
const DEEPEST_CALL: u32 = 3;
/// How many frames are asked whether they fail on `True`. That only spares a branch that would fail at once.
const MOST_FRAMES_FOR_TRUE: usize = 8;
/// Looking for hopeless guesses spends credit, by the instruction. A guess earns one, and a find fills it up.
const FULL_CREDIT: i64 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Estimate {
    /// An immediate.
    Exactly(Word),
    AtLeast(u64),
    /// An unbound cell, whose constraints may bound it.
    Unknown(Word),
}

impl Estimate {
    const ANYTHING: Estimate = Estimate::AtLeast(0);
    const FALSE: Estimate = Estimate::Exactly(Word::FALSE);
    const TRUE: Estimate = Estimate::Exactly(Word::TRUE);

    /// What the running branch knows of a word.
    fn of(word: Word) -> Estimate {
        let value = word.followed();
        if value.is_immediate() {
            Estimate::Exactly(value)
        } else if value.has_kind(Kind::Variable) {
            Estimate::Unknown(value)
        } else {
            Estimate::ANYTHING
        }
    }

    fn number(self) -> Option<u64> {
        if let Estimate::Exactly(word) = self { word.as_nat() } else { None }
    }

    fn least(self) -> u64 {
        if let Estimate::AtLeast(least) = self { least } else { self.number().unwrap_or(0) }
    }

    fn exceeds(self, other: Estimate, cost: &mut i64) -> bool {
        let most = match other {
            Estimate::Unknown(cell) if self.least() > 0 => upper_bound(cell, cost),
            _ => other.number(),
        };
        most.is_some_and(|most| self.least() > most)
    }

    fn compute(operation: Operation, left: Estimate, right: Estimate, cost: &mut i64) -> Estimate {
        if let (Estimate::Exactly(left), Estimate::Exactly(right)) = (left, right) {
            return operation.on_immediates(left, right).map_or(Estimate::ANYTHING, Estimate::Exactly);
        }
        match operation {
            Operation::Add => Estimate::AtLeast(left.least().saturating_add(right.least())),
            Operation::Subtract => {
                Estimate::AtLeast(right.number().map_or(0, |number| left.least().saturating_sub(number)))
            }
            Operation::Equal | Operation::EqualNat | Operation::AtMost if left.exceeds(right, cost) => {
                Estimate::FALSE
            }
            Operation::Equal | Operation::EqualNat | Operation::AtLeast if right.exceeds(left, cost) => {
                Estimate::FALSE
            }
            Operation::AtMost if right.exceeds(left, cost) => Estimate::TRUE,
            Operation::AtLeast if left.exceeds(right, cost) => Estimate::TRUE,
            _ => Estimate::ANYTHING,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fate {
    Fails,
    Returns(Estimate),
}

impl Fate {
    const OPEN: Fate = Fate::Returns(Estimate::ANYTHING);

    fn or(self, other: Fate) -> Fate {
        match (self, other) {
            (Fate::Returns(one), Fate::Returns(other)) if one != other => {
                Fate::Returns(Estimate::AtLeast(one.least().min(other.least())))
            }
            (Fate::Fails, fate) | (fate, _) => fate,
        }
    }
}

pub(super) struct Foresight<'a> {
    code: &'a Code,
    /// For each entry, what it does with `False` and with `True`, whatever its frame holds.
    fates: Vec<[Option<Fate>; 2]>,
    /// A window of registers for each call that is looked into.
    registers: Vec<Estimate>,
    instructions_left: u32,
    /// What asking the solver has cost since the credit was last charged.
    cost: i64,
    credit: i64,
    passed: Vec<Word>,
}

impl<'a> Foresight<'a> {
    pub fn new(code: &'a Code) -> Self {
        let (fates, registers, passed) = (Vec::new(), Vec::new(), Vec::new());
        Foresight { code, fates, registers, instructions_left: 0, cost: 0, credit: FULL_CREDIT, passed }
    }

    /// Whether the branch is sure to fail if `False` is returned to `first`, if there is such an entry, and its
    /// result to the frames below the topmost `skipped`.
    ///
    /// The answer depends on the code of the frames alone, so they are marked with it. A deep stack is then read
    /// once, however many equations are solved on top of it.
    pub fn fails_on_false(&mut self, state: &mut State, first: Option<EntryId>, skipped: usize) -> bool {
        let mut fate = Fate::Returns(Estimate::FALSE);
        if let Some(entry) = first {
            fate = self.on_truth(entry, Word::FALSE);
        }
        for frame in state.stack.frames().skip(skipped) {
            let Fate::Returns(Estimate::Exactly(truth @ (Word::FALSE | Word::TRUE))) = fate else { break };
            let header = frame.header();
            fate = match truth {
                Word::FALSE if header.has(Mark::FAILS) => Fate::Fails,
                Word::FALSE if header.has(Mark::GOES_ON) => Fate::OPEN,
                _ => {
                    self.passed.extend((truth == Word::FALSE).then_some(frame));
                    self.on_truth(EntryId::of(header), truth)
                }
            };
        }
        let mark = if fate == Fate::Fails { Mark::FAILS } else { Mark::GOES_ON };
        for frame in self.passed.drain(..) {
            state.heap.mark(frame, mark);
        }
        fate == Fate::Fails
    }

    pub fn fails_on_true(&mut self, state: &State) -> bool {
        let mut fate = Fate::Returns(Estimate::TRUE);
        for frame in state.stack.frames().take(MOST_FRAMES_FOR_TRUE) {
            let Fate::Returns(Estimate::Exactly(truth @ (Word::FALSE | Word::TRUE))) = fate else { break };
            fate = self.on_truth(EntryId::of(frame.header()), truth);
        }
        fate == Fate::Fails
    }

    fn on_truth(&mut self, entry: EntryId, truth: Word) -> Fate {
        self.fates.resize(self.code.entries.len(), [None; 2]);
        let index = usize::from(truth == Word::TRUE);
        let known = self.fates[entry.index()][index];
        let fate =
            known.unwrap_or_else(|| self.frame(entry, Estimate::Exactly(truth), |_| Estimate::ANYTHING));
        *self.fates[entry.index()][index].insert(fate)
    }

    /// Whether the branch is seen to fail whatever is returned now. Credit keeps this from slowing down searches
    /// in which it never is.
    #[inline]
    pub fn is_hopeless(&mut self, state: &State) -> bool {
        self.credit = FULL_CREDIT.min(self.credit + 1);
        self.credit > 0 && self.fails_on_anything(state)
    }

    fn fails_on_anything(&mut self, state: &State) -> bool {
        let mut value = Estimate::ANYTHING;
        for frame in state.stack.frames() {
            let entry = EntryId::of(frame.header());
            if entry.ends_evaluation() {
                break;
            }
            let fate = self.frame(entry, value, |index| Estimate::of(frame.field(index)));
            self.credit -=
                2 + i64::from(MOST_INSTRUCTIONS - self.instructions_left) + std::mem::take(&mut self.cost);
            match fate {
                Fate::Returns(returned) => value = returned,
                Fate::Fails => {
                    self.credit = FULL_CREDIT;
                    return true;
                }
            }
        }
        false
    }

    /// What a frame does with a value. `saved` estimates the values that it holds.
    fn frame(&mut self, entry: EntryId, value: Estimate, saved: impl Fn(usize) -> Estimate) -> Fate {
        self.instructions_left = MOST_INSTRUCTIONS;
        match self.code.entries[entry.index()] {
            Entry::Builtin(Builtin::EqualNext) if value == Estimate::FALSE => Fate::Returns(value),
            Entry::Builtin(Builtin::EqualLeft | Builtin::EqualRight) => {
                Fate::Returns(Estimate::compute(Operation::Equal, value, saved(0), &mut self.cost))
            }
            Entry::Code(opening @ Opening { resumption: Some(index), .. }) => {
                let procedure = self.code.procedure(opening);
                let resumption = &procedure.resumptions[index as usize];
                let windows = DEEPEST_CALL as usize + 1;
                self.registers.resize(windows * self.code.most_registers, Estimate::ANYTHING);
                for (index, &register) in resumption.saved.iter().enumerate() {
                    *self.register(0, register) = saved(index);
                }
                *self.register(0, resumption.result) = value;
                self.run(procedure, resumption.at, 0)
            }
            _ => Fate::OPEN,
        }
    }

    fn register(&mut self, calls: u32, register: Register) -> &mut Estimate {
        &mut self.registers[calls as usize * self.code.most_registers + register.0 as usize]
    }

    fn estimate(&mut self, calls: u32, operand: Operand) -> Estimate {
        match operand {
            Operand::Register(register) => *self.register(calls, register),
            Operand::Constant(word) => Estimate::of(word),
        }
    }

    /// Runs code within `calls` calls. Every path writes a register before it reads it, so paths can share them.
    fn run(&mut self, procedure: &Procedure, mut at: usize, calls: u32) -> Fate {
        while let Some(left) = self.instructions_left.checked_sub(1) {
            self.instructions_left = left;
            let instruction = &procedure.instructions[at];
            at += 1;
            match *instruction {
                Instruction::Move { to, from } => *self.register(calls, to) = self.estimate(calls, from),
                Instruction::Evaluate { slow: Slow::GiveUp(place), .. }
                | Instruction::Compute { slow: Slow::GiveUp(place), .. }
                | Instruction::Goto(place) => at = procedure.at(place),
                Instruction::Compute { operation, to, left, right, .. } => {
                    let (left, right) = (self.estimate(calls, left), self.estimate(calls, right));
                    *self.register(calls, to) = Estimate::compute(operation, left, right, &mut self.cost);
                }
                Instruction::Switch { value, ref table } => {
                    let Estimate::Exactly(word) = *self.register(calls, value) else {
                        let mut fate = Fate::Fails;
                        instruction.for_each_jump(|place| {
                            if fate != Fate::OPEN {
                                fate = fate.or(self.run(procedure, procedure.at(place), calls));
                            }
                        });
                        return fate;
                    };
                    at = procedure.at(table.place(word.constructor()));
                }
                Instruction::Call { target, ref arguments, continuation } => {
                    match (self.call(target, arguments, calls), continuation) {
                        (Fate::Returns(value), Continuation::Resume(index)) => {
                            *self.register(calls, procedure.resumptions[index as usize].result) = value;
                        }
                        (fate, _) => return fate,
                    }
                }
                Instruction::Return(value) | Instruction::Update { value, .. } => {
                    return Fate::Returns(self.estimate(calls, value));
                }
                Instruction::Fail => return Fate::Fails,
                Instruction::Evaluate { .. }
                | Instruction::Unpack { .. }
                | Instruction::Allocate { .. }
                | Instruction::Enter { .. } => {
                    instruction
                        .for_each_write(|register| *self.register(calls, register) = Estimate::ANYTHING);
                }
            }
        }
        Fate::OPEN
    }

    /// Looks into a known function, if something is known of its arguments.
    fn call(&mut self, target: Target, arguments: &[Operand], calls: u32) -> Fate {
        let Target::Known(entry) = target else { return Fate::OPEN };
        let Entry::Code(callee) = self.code.entries[entry.index()] else { return Fate::OPEN };
        if calls == DEEPEST_CALL || arguments.iter().all(|&it| self.estimate(calls, it) == Estimate::ANYTHING)
        {
            return Fate::OPEN;
        }
        for (at, &argument) in (0..).zip(arguments) {
            *self.register(calls + 1, Register(at)) = self.estimate(calls, argument);
        }
        // Half is kept for what follows the call.
        let kept = self.instructions_left / 2;
        self.instructions_left -= kept;
        let fate = self.run(self.code.procedure(callee), 0, calls + 1);
        self.instructions_left += kept;
        fate
    }
}
