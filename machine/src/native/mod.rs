//! Compiles hot entries to native code with Cranelift.
//!
//! Each entry becomes one function, which does exactly what the interpreter would, step for step, and ends in
//! a tail call through the table of entries. An entry without native code, such as a builtin, has the *exit*
//! in that table, which returns to Rust. So the two can take turns at any entry, and everything that pauses the
//! machine is written once.

mod arena;
mod emit;
mod switch;
mod toolchain;
mod translate;

use search::Backend;

use crate::code::{Code, Opening};
use crate::state::{Links, State};
use arena::Address;
use toolchain::{Failure, Toolchain};

/// Interpreting an entry this often takes about as long as compiling it.
const HOT: u32 = 4000;

#[derive(Clone, Copy)]
enum Status {
    /// It has been interpreted this often.
    Counting(u32),
    Compiled,
    Interpreted,
}

#[derive(Default)]
enum Availability {
    #[default]
    Untried,
    Ready(Box<Toolchain>),
    /// There is no back end for this processor, or no executable memory.
    Refused,
}

#[derive(Default)]
pub(crate) struct Compiler {
    availability: Availability,
    threshold: u32,
    statuses: Vec<Status>,
    /// The code of each entry. It is empty until the first one gets hot.
    table: Vec<Address>,
}

impl Compiler {
    /// Takes in the entries that are new since the last search.
    pub fn prepare(&mut self, code: &Code, backend: Backend) -> &mut Compiler {
        self.threshold = if backend == Backend::Native { 0 } else { HOT };
        self.statuses.resize(code.entries.len(), Status::Counting(0));
        if let Availability::Ready(toolchain) = &self.availability {
            self.table.resize(code.entries.len(), toolchain.exit);
        }
        self
    }

    /// Runs native code from the state's entry, which was admitted. Says whether there is any.
    #[inline(always)]
    pub fn try_run(&mut self, state: &mut State, code: &Code, opening: Opening) -> bool {
        let index = state.entry.index();
        let status = self.statuses[index];
        match status {
            Status::Compiled => {}
            Status::Interpreted => return false,
            Status::Counting(runs) if runs < self.threshold => {
                self.statuses[index] = Status::Counting(runs + 1);
                return false;
            }
            Status::Counting(_) if self.compile(state, code, opening) => {}
            Status::Counting(_) => return false,
        }
        let Availability::Ready(toolchain) = &self.availability else { return false };
        state.links = Links { table: self.table.as_ptr().cast(), arguments: state.arguments.as_mut_ptr() };
        // SAFETY: the table has code of this toolchain for every entry, and the links are fresh. That code
        // touches the heap and the stack just as the interpreter does.
        unsafe { (toolchain.entrance)(state, self.table[index]) };
        true
    }

    #[cold]
    fn compile(&mut self, state: &State, code: &Code, opening: Opening) -> bool {
        if let Availability::Untried = self.availability {
            self.availability = Toolchain::new()
                .map_or(Availability::Refused, |toolchain| Availability::Ready(Box::new(toolchain)));
        }
        let status = &mut self.statuses[state.entry.index()];
        *status = Status::Interpreted;
        let Availability::Ready(toolchain) = &mut self.availability else { return false };
        self.table.resize(code.entries.len(), toolchain.exit);
        match toolchain.compile(state.entry, opening, code) {
            Ok(address) => (*status, self.table[state.entry.index()]) = (Status::Compiled, address),
            Err(Failure::Unsuitable) => return false,
            Err(Failure::Refused) => self.availability = Availability::Refused,
        }
        true
    }
}
