//! The state of the running branch, which the interpreter and native code share.
//!
//! The [`State`] is a heap, a stack of frames, the *entry* to run next and its arguments. Every step ends by
//! naming the next entry:
//!
//! | To | the machine |
//! | --- | --- |
//! | call | sets the arguments and jumps to the function, after pushing a frame unless it is a tail call |
//! | return | puts the value in the first argument and jumps to the entry that the top frame names |
//! | evaluate a cell | pushes a frame, and jumps to the entry that the cell names: a thunk's code, or `Guess` |
//! | guess | freezes the stack into a choice, and pauses; each branch then returns another value to it |
//!
//! **Levels** decide who may see an update. The state's level names the last guess that the running
//! computation depends on. A thunk is born at the current level and starts to run at that level again; a guess,
//! or reading a cell that a guess has bound, raises it. If a thunk ends at the level of its birth, its value is
//! the same in every branch that can see it, and is written for good. Otherwise it is bound only under the
//! guess of the level reached, and undone when the search leaves that.

use crate::code::{Builtin, EntryId, Opening};
use crate::memory::{Binding, GuessLevel, Header, Heap, Kind, Need, Stack, Word};

/// What native code reads and writes too.
pub(crate) struct State {
    pub heap: Heap,
    pub stack: Stack,
    pub entry: EntryId,
    pub arguments: Vec<Word>,
    /// The steps until the next pause.
    pub fuel: i64,
    pub level: GuessLevel,
    /// A thunk of this level or higher is never entered twice, so it can let go of what it has captured.
    pub private: GuessLevel,
    pub touched: Touched,
    pub parts: Parts,
    pub links: Links,
}

/// The variables that equations have seen in a branch.
#[derive(Clone, Copy)]
pub(crate) struct Touched {
    pub list: Word,
    /// How many can be added before the list is tidied.
    pub room: u64,
}

/// How far a branch has come with a partial value.
#[derive(Clone, Copy)]
pub(crate) struct Parts {
    /// The parts that have ended, newest first.
    pub log: Word,
    /// Of the budget for the whole value.
    pub spent: u64,
    /// How often the search has found the branch in its current part.
    pub polls: u64,
}

impl Parts {
    pub const NONE: Parts = Parts { log: Word::NOTHING, spent: 0, polls: 0 };
}

impl Touched {
    pub const NONE: Touched = Touched { list: Word::NOTHING, room: 64 };
}

/// Where native code finds what lies outside the [`State`].
#[derive(Default)]
pub(crate) struct Links {
    /// The address of each entry's code.
    pub table: *const *const u8,
    pub arguments: *mut Word,
    /// The free part of a buffer for bindings.
    pub staged_next: *mut Binding,
    pub staged_end: *mut Binding,
}

/// Why the running branch stops.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Pause {
    /// The entry can be run again after a collection.
    Collect(Need),
    /// It can be run again with more fuel.
    Fuel,
    /// It left a choice in the tree.
    Guessed,
    /// It has solved an equation, and is to go on one level deeper.
    Solved,
    Failed,
    /// The first argument is a result.
    Found,
}

impl From<Need> for Pause {
    fn from(need: Need) -> Pause {
        Pause::Collect(need)
    }
}

pub(crate) type Step = Result<(), Pause>;

impl State {
    pub fn check_fuel(&self) -> Step {
        if self.fuel > 0 { Ok(()) } else { Err(Pause::Fuel) }
    }

    pub fn tick(&mut self) -> Step {
        self.check_fuel()?;
        self.fuel -= 1;
        Ok(())
    }

    /// The checks at an entry. Loops and recursion pass through the start of a procedure.
    pub fn admit(&self, opening: Opening) -> Step {
        self.heap.reserve(opening.allocates)?;
        if opening.resumption.is_none() {
            self.stack.check()?;
            self.check_fuel()?;
        }
        Ok(())
    }

    /// The flat normal form behind a word, or else the cell that is still to be evaluated.
    #[inline]
    pub fn resolve(&mut self, mut word: Word) -> Result<Word, Word> {
        while word.is_cell() {
            let header = word.header();
            if header.is(Kind::Bound) {
                self.level = self.level.max(header.level());
            } else if header != Header::EVALUATED {
                return Err(word);
            }
            word = word.field(0);
        }
        Ok(word)
    }

    pub fn enter(&mut self, cell: Word) {
        debug_assert!(!cell.has_kind(Kind::Busy), "no value depends on itself");
        (self.entry, self.arguments[0]) = (EntryId::of(cell.header()), cell);
    }

    pub fn give_back(&mut self, value: Word) {
        (self.entry, self.arguments[0]) = (EntryId::of(self.stack.header()), value);
    }

    pub fn call<const N: usize>(&mut self, builtin: Builtin, arguments: [Word; N]) {
        self.entry = builtin.entry();
        self.arguments[..N].copy_from_slice(&arguments);
    }

    pub fn push<const N: usize>(&mut self, builtin: Builtin, saved: [Word; N]) {
        self.stack.push(builtin.frame(N), saved);
    }

    /// The values that the top frame saved.
    pub fn peek<const N: usize>(&self) -> [Word; N] {
        std::array::from_fn(|index| self.stack.saved(index))
    }

    pub fn pop<const N: usize>(&mut self) -> [Word; N] {
        let saved = self.peek();
        self.stack.pop();
        saved
    }

    pub fn returns_to(&self, builtin: Builtin) -> bool {
        EntryId::of(self.stack.header()) == builtin.entry()
    }

    /// Takes back the decision to enter a thunk, before a pause. By the end of that, another branch may have
    /// evaluated the thunk, or the collector may have replaced it.
    pub fn step_back_from_thunk(&mut self) {
        let first = self.arguments[0];
        if first.is_cell() && first.has_kind(Kind::Thunk) && EntryId::of(first.header()) == self.entry {
            self.entry = Builtin::Evaluate.entry();
        }
    }

    pub fn evaluate(&mut self, word: Word) {
        match self.resolve(word) {
            Ok(value) => self.give_back(value),
            Err(cell) => self.enter(cell),
        }
    }

    /// If the entry belongs to a frame that has been frozen since it was returned to, brings that frame back.
    pub fn thaw_entry(&mut self) {
        let first = self.stack.frames().next().map(|frame| EntryId::of(frame.header()));
        if self.stack.depth() == 0 && first == Some(self.entry) {
            self.stack.thaw();
        }
    }

    /// Moves all that belongs to the branch to the heap, as what the branches of a choice start from.
    #[inline(always)]
    pub fn freeze(&mut self) -> Word {
        let (Touched { list, room }, Parts { log, spent, polls }) = (self.touched, self.parts);
        if !list.is_immediate() || spent > 0 {
            self.push(Builtin::Branch, [list, Word::nat(room), log, Word::nat(spent), Word::nat(polls)]);
        }
        self.stack.freeze(&mut self.heap)
    }

    /// Goes back to what [`State::freeze`] gave.
    #[inline(always)]
    pub fn switch_to(&mut self, mut frozen: Word) {
        self.touched = Touched::NONE;
        self.parts = Parts::NONE;
        if !frozen.is_immediate() && EntryId::of(frozen.header()) == Builtin::Branch.entry() {
            let count = |index| frozen.field(index).as_nat().expect("a count is a small number");
            self.touched = Touched { list: frozen.field(0), room: count(1) };
            self.parts = Parts { log: frozen.field(2), spent: count(3), polls: count(4) };
            frozen = frozen.field(5);
        }
        self.stack.switch_to(frozen);
    }
}
