//! Runs CuMin and SaLT on the machine: lowers them to its core language, and reads its answers back.

#![doc(hidden)]

mod answer;
mod cumin;
mod lower;
mod salt;
mod symbols;

use frontend::typed::{Expr, Program};
use frontend::value::Value;
use machine::{Machine, Run};
use search::{Event, Growth, Search, Settings, Stats, Stop};

pub use lower::Lower;
use lower::Lowering;
use symbols::Symbols;

/// Evaluates expressions in one program. What one search compiles, the next one reuses.
pub struct Evaluator<'p, L: Lower> {
    program: &'p Program<L>,
    symbols: Symbols,
    machine: Machine,
}

impl<'p, L: Lower> Evaluator<'p, L> {
    pub fn new(program: &'p Program<L>) -> Self {
        Evaluator { program, symbols: Symbols::default(), machine: Machine::default() }
    }

    /// Searches for the reduced normal forms of `goal`, or of its elements if it is a set.
    pub fn search(&mut self, goal: &Expr<L>, settings: &Settings) -> Evaluation<'_> {
        let goal = Lowering::new(
            self.program,
            &mut self.symbols,
            &mut self.machine.program,
            settings.instantiations,
        )
        .goal(goal);
        // SAFETY: the checker has typed the program and the goal, and lowering keeps their types.
        #[expect(unsafe_code, reason = "this is the one place that vouches for core to the machine")]
        let run = unsafe { self.machine.search(goal, settings) };
        Evaluation { run, symbols: &self.symbols }
    }
}

/// A search on the machine.
pub struct Evaluation<'a> {
    run: Run<'a>,
    symbols: &'a Symbols,
}

impl Search for Evaluation<'_> {
    type Answer = Value;

    fn advance(&mut self) -> Event {
        self.run.advance()
    }

    fn answer(&mut self) -> Result<Value, Stop> {
        Ok(answer::read(self.run.answer()?, self.symbols))
    }

    fn stats(&self) -> Stats {
        self.run.stats()
    }

    fn growth(&self) -> Option<Growth> {
        self.run.growth()
    }
}
