//! Runs one call on the machine, for a fixed number of steps.

use cumin::Cumin;
use evaluate::Evaluator;
use frontend::typed::{Expr, Program};
use frontend::value::Value;
use search::{Backend, Event, Search, Settings, Stop, Strategy};

/// In bytes. It also bounds the work of reading a result whose parts are shared.
const MEMORY: u64 = 2 << 20;
/// What a search costs besides its steps, in steps.
const SETUP: u64 = 200;

pub(super) struct Trial {
    /// Each once, in the order found.
    pub values: Vec<Value>,
    /// Whether there are no others.
    pub is_complete: bool,
    pub steps: u64,
}

pub(super) struct Runner<'a>(Evaluator<'a, Cumin>);

impl<'a> Runner<'a> {
    pub(super) fn new(program: &'a Program<Cumin>) -> Self {
        Runner(Evaluator::new(program))
    }

    /// Stops early once it has `enough` different values.
    pub(super) fn run(&mut self, goal: &Expr<Cumin>, steps: u64, enough: usize) -> Trial {
        let settings = Settings {
            strategy: Strategy::Fair,
            steps: Some(steps),
            memory: Some(MEMORY),
            // It counts the same steps on every platform, and so few are not worth compiling.
            backend: Backend::Interpreter,
            ..Settings::default()
        };
        let mut search = self.0.search(goal, &settings);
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
        let steps = if stop == Some(Stop::Memory) { MEMORY / 64 } else { search.stats().steps + nodes_read };
        Trial { values, is_complete: stop == Some(Stop::Complete), steps: steps + SETUP }
    }
}
