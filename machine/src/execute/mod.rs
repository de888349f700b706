//! Runs one branch of the search until it needs the scheduler or the collector.

mod answer;
mod apply;
mod branch;
mod check;
mod equal;
mod finish;
mod foresight;
mod guess;
mod interpret;
mod normalise;
mod number;
mod partial;
mod problem;
mod solve;
mod touch;
mod unify;
mod update;

use search::{Multiplicity, Settings, Solving, Stop, Strategy, Variables};

pub use answer::{Answer, Node};
pub(crate) use branch::Suspension;

use crate::code::{Builtin, Code, Entry, EntryId, Opening, Unknown};
use crate::core::{Inhabitation, Operation, Program};
use crate::memory::{GuessLevel, Header, Heap, Kind, Need, Stack, Word};
use crate::native::Compiler;
use crate::state::{Links, Parts, Pause, State, Step, Touched};
use crate::tree::Tree;
use foresight::Foresight;
use partial::Outcome;
use unify::Walk;

pub(crate) struct Executor<'a> {
    pub state: State,
    pub tree: Tree,
    pub code: &'a Code,
    program: &'a Program,
    compiler: Option<&'a mut Compiler>,
    solving: Solving,
    variables: Variables,
    /// Whether each solution counts, even of variables that a result does not show.
    enumerates_touched: bool,
    /// Iterative deepening cannot put a branch off, so there each solved equation adds to the depth.
    deepens_when_solving: bool,
    /// Whether solving has taken the place of a guess in any branch.
    pub has_solved: bool,
    /// In a search for partial values, how deep they are shown.
    pub partial_depth: Option<u32>,
    /// How many parts of its result the running branch has brought to normal form since its last guess.
    pub normalised: u64,
    foresight: Foresight<'a>,
    inhabitation: Inhabitation,
    walk: Walk,
    /// The interpreter's registers. Nothing in them outlives a step.
    registers: Vec<Word>,
    scratch: Vec<Word>,
    digits: Vec<u64>,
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
        let (entry, level) = (Builtin::Fail.entry(), GuessLevel::ROOT);
        let partial_depth = match settings.parts {
            search::Parts::Whole => None,
            search::Parts::Partial { depth } => Some(depth),
        };
        Ok(Executor {
            state: State {
                heap,
                stack,
                entry,
                arguments,
                fuel: 0,
                level,
                private: level,
                touched: Touched::NONE,
                parts: Parts::NONE,
                links: Links::default(),
            },
            tree: Tree::default(),
            code,
            program,
            compiler,
            solving: settings.effective_solving(),
            variables: settings.variables,
            enumerates_touched: settings.multiplicity == Multiplicity::Counted
                && settings.variables == Variables::Enumerated
                && partial_depth.is_none(),
            deepens_when_solving: settings.strategy == Strategy::IterativeDeepening,
            has_solved: false,
            partial_depth,
            normalised: 0,
            foresight: Foresight::new(code),
            inhabitation: Inhabitation::default(),
            walk: Walk::default(),
            registers: vec![Word::NOTHING; code.most_registers],
            scratch: Vec::new(),
            digits: Vec::new(),
        })
    }

    /// Sets out to normalise a thunk of `goal`.
    pub fn start(&mut self, goal: EntryId) -> Result<(), Need> {
        self.begin_branch(Word::NOTHING);
        let state = &mut self.state;
        state.call(Builtin::Fail, [Word::NOTHING]);
        state.heap.reserve(2)?;
        self.tree.depth = 0;
        let goal = state.heap.allocate(Header::cell(Kind::Thunk, goal.0).at(state.level), 1, []);
        state.push(Builtin::Found, [goal]);
        match self.partial_depth {
            None => state.call(Builtin::Normalise, [goal]),
            Some(depth) => self.push_goal_as_part(goal, depth),
        }
        Ok(())
    }

    #[inline(always)]
    pub fn run(&mut self) -> Pause {
        loop {
            // A search leaves native code mostly for these. Plain tests are predicted better than a jump table.
            let (entry, first) = (self.state.entry, self.state.arguments[0]);
            let step = if !entry.is_builtin() {
                self.open(entry)
            } else if entry == Builtin::Fail.entry() {
                Err(Pause::Failed)
            } else if entry == Builtin::GuessFresh.entry() {
                self.guess_constructor(Word::NOTHING, first)
            } else if entry == Unknown::Untouched.entry() {
                self.guess(first)
            } else {
                self.builtin(entry)
            };
            match step {
                Ok(()) => {}
                Err(Pause::Failed) if self.is_in_inner_part() && self.abandon_part(Outcome::Failed) => {}
                Err(pause) => return pause,
            }
        }
    }

    #[inline(always)]
    fn open(&mut self, entry: EntryId) -> Step {
        let Entry::Code(opening) = self.code.entries[entry.index()] else { unreachable!("it is no builtin") };
        self.state.admit(opening)?;
        if let Some(compiler) = &mut self.compiler
            && let Some(bindings) = compiler.try_run(&mut self.state, self.code)
        {
            self.tree.adopt(&mut self.state.heap, bindings);
            Ok(())
        } else if self.state.heap.is_stressed() {
            self.interpret_from::<true>(opening)
        } else {
            self.interpret_from::<false>(opening)
        }
    }

    /// Prepares for a pause in which other branches or the collector may run.
    pub fn step_back(&mut self) {
        // Without parameters, the first argument is a stale word.
        if self.code.parameters(self.state.entry) > 0 {
            self.state.step_back_from_thunk();
        }
    }

    /// Without native code, the interpreter goes from entry to entry in a loop of its own.
    #[inline(never)]
    fn interpret_from<const IS_CHECKED: bool>(&mut self, mut opening: Opening) -> Step {
        let (entries, is_alone) = (&self.code.entries[..], self.compiler.is_none());
        loop {
            self.interpret::<IS_CHECKED>(opening)?;
            match entries[self.state.entry.index()] {
                Entry::Code(next) if is_alone => opening = next,
                _ => return Ok(()),
            }
            self.state.admit(opening)?;
        }
    }

    #[inline(never)]
    fn builtin(&mut self, entry: EntryId) -> Step {
        let Entry::Builtin(builtin) = self.code.entries[entry.index()] else {
            unreachable!("it is a builtin")
        };
        if let Some(compiler) = &mut self.compiler {
            compiler.count(builtin, self.code);
        }
        let state = &mut self.state;
        let [first, second, third] = std::array::from_fn(|index| state.arguments[index]);
        match builtin {
            Builtin::Guess => return self.guess(first),
            Builtin::GuessFresh => return self.guess_constructor(Word::NOTHING, first),
            Builtin::Instantiate => return self.instantiate(first, second, third),
            Builtin::Enumerate => return self.enumerate(first),
            Builtin::Compute => return self.compute(Operation::of(third), first, second),
            Builtin::Assume => return self.assume(first),
            Builtin::Assign => return self.assign(first),
            Builtin::Part => return self.part(),
            Builtin::Abandon => return self.cut_back(Outcome::of(first, Word::NOTHING)),
            Builtin::Branch => unreachable!("the frame is taken off when a branch begins"),
            Builtin::Equal => return self.equal(first, second),
            Builtin::Record => {
                if let Some(value) = self.record(first, second.as_level(), third) {
                    self.unwind(value);
                }
            }
            Builtin::Normalise => return self.normalise(first),
            Builtin::Fail => return Err(Pause::Failed),
            Builtin::Evaluate => state.evaluate(first),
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
            Builtin::Found => return self.finish(),
            Builtin::Continue => self.continue_branch(),
            Builtin::Underflow => self.unwind(first),
        }
        Ok(())
    }
}
