//! Runs one branch of the search until it needs the scheduler or the collector.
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

mod answer;
mod apply;
mod equal;
mod foresee;
mod guess;
mod interpret;
mod normalise;
mod number;
mod solve;
mod update;

use search::{Settings, Solving, Stop, Variables};

pub use answer::{Answer, Node};

use crate::code::{Builtin, Code, Entry, EntryId, Opening};
use crate::core::Program;
use crate::explore::Tree;
use crate::memory::{Header, Heap, Kind, Level, Need, Stack, Word};
use crate::native::{Compiler, Links};

/// What native code reads and writes too.
pub(crate) struct State {
    pub heap: Heap,
    pub stack: Stack,
    pub entry: EntryId,
    pub arguments: Vec<Word>,
    /// The steps until the next pause.
    pub fuel: i64,
    pub level: Level,
    /// No other branch can see a cell of this level or higher.
    pub private: Level,
    pub links: Links,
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
    Failed,
    /// The first argument is a result.
    Found,
}

impl From<Need> for Pause {
    fn from(need: Need) -> Pause {
        Pause::Collect(need)
    }
}

type Step = Result<(), Pause>;

impl State {
    fn check_fuel(&self) -> Step {
        if self.fuel > 0 { Ok(()) } else { Err(Pause::Fuel) }
    }

    fn tick(&mut self) -> Step {
        self.check_fuel()?;
        self.fuel -= 1;
        Ok(())
    }

    /// The checks at an entry. Loops and recursion pass through the start of a procedure.
    fn admit(&self, opening: Opening) -> Step {
        self.heap.reserve(opening.allocates)?;
        if opening.resumption.is_none() {
            self.stack.check()?;
            self.check_fuel()?;
        }
        Ok(())
    }

    /// The flat normal form behind a word, or else the cell that is still to be evaluated.
    #[inline]
    fn resolve(&mut self, mut word: Word) -> Result<Word, Word> {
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

    fn enter(&mut self, cell: Word) {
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

    fn push<const N: usize>(&mut self, builtin: Builtin, saved: [Word; N]) {
        self.stack.push(builtin.frame(N), saved);
    }

    fn pop<const N: usize>(&mut self) -> [Word; N] {
        let saved = std::array::from_fn(|index| self.stack.saved(index));
        self.stack.pop();
        saved
    }
}

pub(crate) struct Executor<'a> {
    pub state: State,
    pub tree: Tree,
    pub code: &'a Code,
    program: &'a Program,
    compiler: Option<&'a mut Compiler>,
    solving: Solving,
    variables: Variables,
    /// The interpreter's registers. Nothing in them outlives a step.
    registers: Vec<Word>,
    scratch: Vec<Word>,
}

impl<'a> Executor<'a> {
    pub fn new(
        program: &'a Program,
        code: &'a Code,
        compiler: Option<&'a mut Compiler>,
        settings: &Settings,
    ) -> Result<Self, Stop> {
        let heap = Heap::new(settings.collector)?;
        let slack = 4 * (program.widest() + code.largest_frame + 8);
        let stack = Stack::new(slack, Builtin::Underflow.frame(0), &heap)?;
        let arguments = vec![Word::NOTHING; program.widest() + 4];
        let (entry, level) = (Builtin::Fail.entry(), Level::ROOT);
        Ok(Executor {
            state: State {
                heap,
                stack,
                entry,
                arguments,
                fuel: 0,
                level,
                private: level,
                links: Links::default(),
            },
            tree: Tree::default(),
            code,
            program,
            compiler,
            solving: if settings.depth.is_some() { Solving::Literal } else { settings.solving },
            variables: settings.variables,
            registers: vec![Word::NOTHING; code.most_registers],
            scratch: Vec::new(),
        })
    }

    /// Sets out to normalise a thunk of `goal`.
    pub fn start(&mut self, goal: EntryId) -> Result<(), Need> {
        let state = &mut self.state;
        state.stack.switch_to(Word::NOTHING);
        state.call(Builtin::Fail, [Word::NOTHING]);
        state.heap.reserve(2)?;
        (state.private, state.level) = self.tree.levels();
        self.tree.depth = 0;
        let goal = state.heap.allocate(Header::cell(Kind::Thunk, goal.0).at(state.level), 1, []);
        state.push(Builtin::Found, [goal]);
        state.call(Builtin::Normalise, [goal]);
        Ok(())
    }

    pub fn run(&mut self) -> Pause {
        loop {
            let step = match self.code.entries[self.state.entry.index()] {
                Entry::Builtin(builtin) => self.builtin(builtin),
                Entry::Code(opening) => self.open(opening),
            };
            if let Err(pause) = step {
                return pause;
            }
        }
    }

    #[inline(always)]
    fn open(&mut self, opening: Opening) -> Step {
        self.state.admit(opening)?;
        if self
            .compiler
            .as_mut()
            .is_some_and(|compiler| compiler.try_run(&mut self.state, self.code, opening))
        {
            return Ok(());
        }
        self.interpret(opening)
    }

    #[inline(always)]
    fn builtin(&mut self, builtin: Builtin) -> Step {
        let state = &mut self.state;
        let [first, second, third] = std::array::from_fn(|index| state.arguments[index]);
        match builtin {
            Builtin::Guess => return self.guess(first),
            Builtin::GuessFresh => return self.guess_constructor(Word::NOTHING, first),
            Builtin::Instantiate => return self.instantiate(first, second, third),
            Builtin::Add => return self.add(first, second),
            Builtin::Equal => return self.equal(first, second),
            Builtin::Record => {
                if let Some(value) = self.record(first, Level(second.0), third) {
                    self.unwind(value);
                }
            }
            Builtin::Normalise => return self.normalise(first),
            Builtin::Fail => return Err(Pause::Failed),
            Builtin::Unwrap => state.unwrap(first),
            Builtin::Apply => return state.apply(first),
            Builtin::EqualLeft | Builtin::EqualRight => {
                let [other] = state.pop();
                state.call(
                    Builtin::Equal,
                    if builtin == Builtin::EqualLeft { [first, other] } else { [other, first] },
                );
            }
            Builtin::EqualNext => {
                let operands: [Word; 2] = state.pop();
                if first == Word::FALSE {
                    state.give_back(first)
                } else {
                    state.call(Builtin::Equal, operands)
                }
            }
            Builtin::NormaliseReturned => {
                state.stack.pop();
                state.call(Builtin::Normalise, [first]);
            }
            Builtin::NormaliseNext => {
                let next: [Word; 1] = state.pop();
                state.call(Builtin::Normalise, next);
            }
            Builtin::Found => {
                [state.arguments[0]] = state.pop();
                return Err(Pause::Found);
            }
            Builtin::Continue => self.continue_branch(),
            Builtin::Underflow => {
                state.check_fuel()?;
                self.unwind(first);
            }
        }
        Ok(())
    }
}
