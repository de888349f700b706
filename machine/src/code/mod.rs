//! Flat code: what the interpreter runs and Cranelift compiles.
//!
//! A *procedure* is a list of instructions over registers whose jumps all go forwards. It is entered at its
//! start, or at a *resumption*, where a call returns to. Each such *entry* has a number. Headers name entries,
//! so entering a thunk, applying a closure and returning to a frame are all a jump through one table.

mod builtin;
mod generate;
mod instruction;
mod lazy;
mod link;
mod liveness;

pub(crate) use builtin::{Builtin, Unknown};
pub(crate) use instruction::{
    Continuation, Instruction, Operand, Place, Register, Slow, Table, TableArm, Target,
};
pub(crate) use link::Linker;

use crate::core::Function;
use crate::memory::{Constants, Header, Kind, Layout};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct EntryId(pub u32);

impl EntryId {
    /// The frame that writes a thunk's value into it. It follows the builtins.
    pub const UPDATE: EntryId = EntryId((Unknown::ALL.len() + Builtin::ALL.len()) as u32);

    pub fn of(header: Header) -> EntryId {
        EntryId(header.id())
    }

    pub fn is_builtin(self) -> bool {
        self.0 < EntryId::UPDATE.0
    }

    /// Whether it is a frame that takes a part of the result, and so no program's code.
    pub fn ends_evaluation(self) -> bool {
        [Builtin::NormaliseReturned, Builtin::NormaliseNext, Builtin::Part, Builtin::Found]
            .map(Builtin::entry)
            .contains(&self)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub const fn frame(self, saved: usize) -> Header {
        Header::object(Kind::Frame, self.0, saved)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Procedure {
    /// They arrive in the first registers.
    pub parameters: usize,
    pub registers: usize,
    pub instructions: Vec<Instruction>,
    /// The index of the instruction at each place.
    pub places: Vec<u32>,
    pub resumptions: Vec<Resumption>,
}

impl Procedure {
    pub fn at(&self, place: Place) -> usize {
        self.places[place.0 as usize] as usize
    }
}

#[derive(Debug)]
pub(crate) struct Resumption {
    pub entry: EntryId,
    pub at: usize,
    /// Receives the returned value.
    pub result: Register,
    /// The registers that the frame holds.
    pub saved: Box<[Register]>,
    /// If the returned value is only an operand of `==`, the resumption that receives the outcome. Such a value
    /// may be an unbound logic variable.
    pub compared_for: Option<u32>,
}

impl Resumption {
    pub fn frame(&self) -> Header {
        self.entry.frame(self.saved.len())
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Entry {
    Builtin(Builtin),
    Code(Opening),
}

/// A way into a procedure.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Opening {
    pub procedure: u32,
    /// `None` for its start.
    pub resumption: Option<u32>,
    /// The most words that are allocated before control leaves the procedure.
    pub allocates: usize,
}

/// All code generated so far.
pub(crate) struct Code {
    pub entries: Vec<Entry>,
    pub procedures: Vec<Procedure>,
    /// For each entry, the layout of a cell whose header names it.
    pub layouts: Vec<Layout>,
    /// For the entry of a closure, the function that is applied partially.
    origins: Vec<Option<Function>>,
    constants: Constants,
    pub most_registers: usize,
    pub largest_frame: usize,
}

impl Default for Code {
    fn default() -> Code {
        let mut code = Code {
            entries: Vec::new(),
            procedures: Vec::new(),
            layouts: Vec::new(),
            origins: Vec::new(),
            constants: Constants::default(),
            most_registers: 0,
            largest_frame: 0,
        };
        for &builtin in Unknown::ALL.map(|_| Builtin::Guess).iter().chain(Builtin::ALL) {
            let entry = code.reserve();
            code.entries[entry.index()] = Entry::Builtin(builtin);
        }
        let [cell, level, result] = [0, 1, 2].map(Register);
        let entry = code.reserve();
        code.entries[entry.index()] =
            Entry::Code(Opening { procedure: 0, resumption: Some(0), allocates: 0 });
        code.procedures.push(Procedure {
            registers: 3,
            instructions: vec![Instruction::Update { cell, level, value: Operand::Register(result) }],
            resumptions: vec![Resumption {
                entry,
                at: 0,
                result,
                saved: [cell, level].into(),
                compared_for: None,
            }],
            ..Procedure::default()
        });
        (code.most_registers, code.largest_frame) = (3, 3);
        code
    }
}

impl Code {
    /// A number for an entry whose code follows.
    fn reserve(&mut self) -> EntryId {
        self.entries.push(Entry::Code(Opening::default()));
        self.layouts.push(Layout::ONE_FIELD);
        self.origins.push(None);
        EntryId(self.entries.len() as u32 - 1)
    }

    /// Adds a procedure that starts at `entry`, and works out what its frames hold.
    fn install(&mut self, entry: EntryId, mut procedure: Procedure) {
        let allocations = liveness::analyse(&mut procedure);
        let opening = |resumption, at: usize| {
            Entry::Code(Opening {
                procedure: self.procedures.len() as u32,
                resumption,
                allocates: allocations[at],
            })
        };
        self.entries[entry.index()] = opening(None, 0);
        for (index, resumption) in (0..).zip(&procedure.resumptions) {
            self.entries[resumption.entry.index()] = opening(Some(index), resumption.at);
            self.largest_frame = self.largest_frame.max(1 + resumption.saved.len());
        }
        for instruction in &procedure.instructions {
            if let Instruction::Call { arguments, .. } = instruction {
                self.largest_frame = self.largest_frame.max(1 + arguments.len());
            }
        }
        self.most_registers = self.most_registers.max(procedure.registers);
        self.procedures.push(procedure);
    }

    pub fn procedure(&self, opening: Opening) -> &Procedure {
        &self.procedures[opening.procedure as usize]
    }

    /// How many arguments are live at an entry.
    pub fn parameters(&self, entry: EntryId) -> usize {
        match self.entries[entry.index()] {
            Entry::Builtin(builtin) => builtin.parameters(),
            Entry::Code(opening) if opening.resumption.is_none() => self.procedure(opening).parameters,
            Entry::Code(_) => 1,
        }
    }

    pub fn origin(&self, closure: Header) -> Option<Function> {
        self.origins[closure.id() as usize]
    }
}
