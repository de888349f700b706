//! Compiles hot entries to native code with Cranelift.
//!
//! Each entry becomes one function, which does exactly what the interpreter would, step for step, and ends in
//! a tail call through the table of entries. An entry without native code, such as most builtins, has the *exit*
//! in that table, which returns to Rust. So the two can take turns at any entry, and everything that pauses the
//! machine is written once.

mod arena;
mod builtins;
mod emit;
mod switch;
mod toolchain;
mod translate;

use search::Backend;

use crate::code::{Builtin, Code, EntryId};
use crate::memory::Binding;
use crate::state::{Links, State};
use arena::Address;
use toolchain::{Failure, Toolchain};

/// Interpreting an entry this often takes about as long as compiling it.
const HOT: u32 = 4000;
const MOST_STAGED: usize = 256;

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
    /// The bindings that native code has made since it was entered. It fills the spare capacity.
    staged: Vec<Binding>,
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

    /// Counts a run of a builtin in Rust. Native code uses its own version of one that is hot, if there is one.
    #[inline(always)]
    pub fn count(&mut self, builtin: Builtin, code: &Code) {
        self.is_compiled(builtin.entry(), code);
    }

    #[inline(always)]
    fn is_compiled(&mut self, entry: EntryId, code: &Code) -> bool {
        match &mut self.statuses[entry.index()] {
            Status::Compiled => true,
            Status::Interpreted => false,
            Status::Counting(runs) if *runs < self.threshold => {
                *runs += 1;
                false
            }
            Status::Counting(_) => self.compile(entry, code),
        }
    }

    /// Runs native code from the state's entry, which was admitted, if there is any. It then gives the bindings
    /// that are still to be put on the trail.
    #[inline(always)]
    pub fn try_run(&mut self, state: &mut State, code: &Code) -> Option<&[Binding]> {
        if !self.is_compiled(state.entry, code) {
            return None;
        }
        let Availability::Ready(toolchain) = &self.availability else { return None };
        self.staged.clear();
        let staged = self.staged.spare_capacity_mut().as_mut_ptr_range();
        state.links = Links {
            table: self.table.as_ptr().cast(),
            arguments: state.arguments.as_mut_ptr(),
            staged_next: staged.start.cast(),
            staged_end: staged.end.cast(),
        };
        // SAFETY: the table has code of this toolchain for every entry, and the links are fresh. That code
        // touches the heap and the stack just as the interpreter does, and writes whole bindings from the start
        // of their buffer up to `staged_next`.
        unsafe {
            (toolchain.entrance)(state, self.table[state.entry.index()]);
            self.staged.set_len(state.links.staged_next.offset_from_unsigned(staged.start.cast()));
        }
        Some(&self.staged)
    }

    #[cold]
    fn compile(&mut self, entry: EntryId, code: &Code) -> bool {
        let status = &mut self.statuses[entry.index()];
        *status = Status::Interpreted;
        if entry.is_builtin() && !builtins::COMPILED.map(Builtin::entry).contains(&entry) {
            return false;
        }
        if let Availability::Untried = self.availability {
            self.staged.reserve(MOST_STAGED);
            self.availability = Toolchain::new()
                .map_or(Availability::Refused, |toolchain| Availability::Ready(Box::new(toolchain)));
        }
        let Availability::Ready(toolchain) = &mut self.availability else { return false };
        self.table.resize(code.entries.len(), toolchain.exit);
        match toolchain.compile(entry, code) {
            Ok(address) => (*status, self.table[entry.index()]) = (Status::Compiled, address),
            Err(Failure::Unsuitable) => return false,
            Err(Failure::Refused) => self.availability = Availability::Refused,
        }
        true
    }
}
