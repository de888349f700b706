//! The instructions of flat code.

use std::rc::Rc;

use super::{Builtin, EntryId};
use crate::core::{Constructor, Family, Operation};
use crate::memory::{Header, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Register(pub u32);

/// The target of a jump within a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Register(Register),
    /// An immediate, or a pointer to a constant object.
    Constant(Word),
}

/// It has a tag of its own, which the interpreter can dispatch on without decoding it.
#[derive(Debug)]
#[repr(u8)]
pub(crate) enum Instruction {
    Move {
        to: Register,
        from: Operand,
    },
    /// Loads fields, by their positions.
    Unpack {
        node: Register,
        fields: Vec<(u32, Register)>,
    },
    /// A cell also gets the current level.
    Allocate {
        to: Register,
        header: Header,
        fields: Box<[Operand]>,
    },
    /// Replaces a cell by its flat normal form.
    Evaluate {
        register: Register,
        slow: Slow,
    },
    /// On evaluated operands. The slow path is for those that are not both immediate, and for an overflow.
    Compute {
        operation: Operation,
        to: Register,
        left: Operand,
        right: Operand,
        slow: Slow,
    },
    Switch {
        value: Register,
        table: Rc<Table>,
    },
    Goto(Place),
    Call {
        target: Target,
        arguments: Box<[Operand]>,
        continuation: Continuation,
    },
    Return(Operand),
    /// Starts a thunk: turns `cell` into its location, saves the current level and takes on the thunk's.
    Enter {
        cell: Register,
        level: Register,
    },
    /// Ends a thunk: writes its value, goes back to the saved level and returns.
    Update {
        cell: Register,
        level: Register,
        value: Operand,
    },
    Fail,
}

impl Operation {
    /// The result, where immediates suffice.
    #[inline(always)]
    pub(crate) fn on_immediates(self, left: Word, right: Word) -> Option<Word> {
        if !(left.is_immediate() && right.is_immediate()) {
            return None;
        }
        // Tagging keeps the order of numbers.
        Some(match self {
            Operation::Add => left.small_sum(right)?,
            Operation::Equal | Operation::EqualNat => Word::truth(left == right),
            Operation::AtMost => Word::truth(left.bits() <= right.bits()),
            Operation::AtLeast => Word::truth(left.bits() >= right.bits()),
            Operation::Subtract => Word::nat(left.as_nat()?.checked_sub(right.as_nat()?)?),
            Operation::Quotient => Word::nat(left.as_nat()? / right.as_nat()?),
            Operation::Remainder => Word::nat(left.as_nat()? % right.as_nat()?),
        })
    }

    /// The builtin for all other operands. It takes [`Operation::word`] after them.
    pub(crate) fn builtin(self) -> Builtin {
        if self == Operation::Equal { Builtin::Equal } else { Builtin::Compute }
    }

    pub(crate) fn word(self) -> Word {
        Word::nat(self as u64)
    }

    pub(crate) fn of(word: Word) -> Operation {
        Operation::ALL[word.as_nat().expect("an operation is a small number") as usize]
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Known(EntryId),
    /// An evaluated closure, with any number of arguments missing.
    Closure(Operand),
}

/// Who receives a value that other code computes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Continuation {
    /// The frame on top of the stack.
    Caller,
    /// The running thunk.
    Update { cell: Register, level: Register },
    /// The next instruction, through the resumption with this index.
    Resume(u32),
}

/// What an instruction does when it cannot finish at once.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Slow {
    Call(Continuation),
    /// It was only an attempt to spare a thunk.
    GiveUp(Place),
}

/// Where a `Switch` goes for each constructor.
#[derive(Debug)]
pub(crate) struct Table {
    pub family: Family,
    pub arms: Vec<TableArm>,
    pub otherwise: Place,
    first: u32,
    dense: Box<[Place]>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TableArm {
    pub constructor: Constructor,
    pub has_fields: bool,
    pub place: Place,
}

impl Table {
    pub fn new(family: Family, arms: Vec<TableArm>, otherwise: Place) -> Table {
        let ids = || arms.iter().map(|arm| arm.constructor.0);
        let (first, last) = (ids().min().unwrap_or(0), ids().max().unwrap_or(0));
        let mut dense: Box<[Place]> = (first..=last).map(|_| otherwise).collect();
        arms.iter().for_each(|arm| dense[(arm.constructor.0 - first) as usize] = arm.place);
        Table { family, arms, otherwise, first, dense }
    }

    pub fn place(&self, constructor: Constructor) -> Place {
        self.dense.get(constructor.0.wrapping_sub(self.first) as usize).copied().unwrap_or(self.otherwise)
    }

    pub fn is_exhaustive(&self) -> bool {
        self.arms.len() == self.family.size
    }
}

impl Instruction {
    /// Whether the next instruction can follow it, at once or through a resumption.
    pub fn falls_through(&self) -> bool {
        match self {
            Instruction::Call { continuation, .. } => matches!(continuation, Continuation::Resume(_)),
            Instruction::Switch { .. }
            | Instruction::Goto(_)
            | Instruction::Return(_)
            | Instruction::Update { .. }
            | Instruction::Fail => false,
            _ => true,
        }
    }

    pub fn for_each_jump(&self, mut visit: impl FnMut(Place)) {
        match self {
            Instruction::Goto(place)
            | Instruction::Evaluate { slow: Slow::GiveUp(place), .. }
            | Instruction::Compute { slow: Slow::GiveUp(place), .. } => visit(*place),
            Instruction::Switch { table, .. } => {
                table.arms.iter().for_each(|arm| visit(arm.place));
                if !table.is_exhaustive() {
                    visit(table.otherwise);
                }
            }
            _ => {}
        }
    }

    pub fn continuation(&self) -> Option<Continuation> {
        match self {
            Instruction::Call { continuation, .. }
            | Instruction::Evaluate { slow: Slow::Call(continuation), .. }
            | Instruction::Compute { slow: Slow::Call(continuation), .. } => Some(*continuation),
            _ => None,
        }
    }

    pub fn for_each_read(&self, mut visit: impl FnMut(Register)) {
        let mut read = |operand: &Operand| {
            if let Operand::Register(register) = operand {
                visit(*register);
            }
        };
        match self {
            Instruction::Move { from: operand, .. } | Instruction::Return(operand) => read(operand),
            Instruction::Unpack { node: register, .. }
            | Instruction::Evaluate { register, .. }
            | Instruction::Switch { value: register, .. }
            | Instruction::Enter { cell: register, .. } => read(&(*register).into()),
            Instruction::Allocate { fields, .. } => fields.iter().for_each(&mut read),
            Instruction::Compute { left, right, .. } => [left, right].into_iter().for_each(&mut read),
            Instruction::Call { target, arguments, .. } => {
                if let Target::Closure(closure) = target {
                    read(closure);
                }
                arguments.iter().for_each(&mut read);
            }
            Instruction::Update { cell, level, value } => {
                [(*cell).into(), (*level).into(), *value].iter().for_each(&mut read)
            }
            Instruction::Goto(_) | Instruction::Fail => {}
        }
        if let Some(Continuation::Update { cell, level }) = self.continuation() {
            [cell.into(), level.into()].iter().for_each(read);
        }
    }

    /// The registers that it sets, apart from the result of a call.
    pub fn for_each_write(&self, mut visit: impl FnMut(Register)) {
        match self {
            Instruction::Move { to, .. }
            | Instruction::Allocate { to, .. }
            | Instruction::Compute { to, .. }
            | Instruction::Enter { level: to, .. } => visit(*to),
            Instruction::Unpack { fields, .. } => fields.iter().for_each(|(_, to)| visit(*to)),
            _ => {}
        }
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}
