//! Runs one expression on the machine, for a fixed number of steps.

use cumin::Cumin;
use evaluate::Evaluator;
use frontend::typed::Program;
use frontend::types::Type;
use frontend::value::Value;
use search::{Backend, Event, Multiplicity, Parts, Search, Settings, Stop, Strategy, Variables};

use super::arguments::Expr;

/// In bytes. It also bounds the work of reading a result whose parts are shared.
const MEMORY: u64 = 2 << 20;
/// In bytes for each step, where that gives more.
const MEMORY_OF_A_STEP: u64 = 100;
/// What a search costs besides its steps, in steps.
const SETUP: u64 = 200;

pub(crate) struct Trial {
    /// Each once, in the order found.
    pub values: Vec<Value>,
    /// Whether there are no others.
    pub is_complete: bool,
    pub ty: Type,
}

pub(crate) struct Runner<'a> {
    program: &'a Program<Cumin>,
    evaluator: Evaluator<'a, Cumin>,
    /// In steps, by all runs so far.
    pub spent: u64,
}

impl<'a> Runner<'a> {
    pub(crate) fn new(program: &'a Program<Cumin>) -> Self {
        Runner { program, evaluator: Evaluator::new(program), spent: 0 }
    }

    /// Stops early once it has `enough` different values. `None` if the expression is ill-typed.
    pub(crate) fn run(&mut self, goal: &Expr, parts: Parts, steps: u64, enough: usize) -> Option<Trial> {
        self.search(goal, Settings { parts, ..Settings::default() }, steps, enough)
    }

    /// The same, but a variable that nothing has looked at stays in the result.
    pub(crate) fn narrow(&mut self, goal: &Expr, steps: u64, enough: usize) -> Option<Trial> {
        self.search(goal, Settings { variables: Variables::Symbolic, ..Settings::default() }, steps, enough)
    }

    /// The goal is checked as the REPL would check it, so what the user pastes is what was run.
    fn search(&mut self, goal: &Expr, settings: Settings, steps: u64, enough: usize) -> Option<Trial> {
        self.spent += SETUP;
        let goal = frontend::check_expression(self.program, goal).value?;
        let settings = Settings {
            strategy: Strategy::Fair,
            steps: Some(steps),
            memory: Some(MEMORY.max(steps * MEMORY_OF_A_STEP)),
            multiplicity: Multiplicity::Ignored,
            // It counts the same steps on every platform, and so few are not worth compiling.
            backend: Backend::Interpreter,
            ..settings
        };
        let mut search = self.evaluator.search(&goal, &settings);
        let (mut values, mut nodes_read, mut stop) = (Vec::new(), 0, None);
        while stop.is_none() && values.len() < enough {
            let answer = match search.advance() {
                Event::Working => continue,
                Event::Found => search.answer(),
                Event::Stopped(stop) => Err(stop),
            };
            match answer {
                Ok(value) => {
                    nodes_read += value.0.len() as u64;
                    stop = (nodes_read > steps).then_some(Stop::Steps);
                    if !values.contains(&value) {
                        values.push(value);
                    }
                }
                Err(reason) => stop = Some(reason),
            }
        }
        self.spent += if stop == Some(Stop::Memory) {
            steps.max(MEMORY / 64)
        } else {
            search.stats().steps + nodes_read
        };
        Some(Trial { values, is_complete: stop == Some(Stop::Complete), ty: goal.ty.clone() })
    }
}
