//! How to search for the results of an expression, and what was found.

use std::time::Duration;

use cumin::Cumin;
use evaluate::Evaluator;
use frontend::typed::{Expr, Program};
use frontend::value::Printer;
use search::{Event, Search as _, Settings, Stop};

/// The order in which the search tree is visited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// By depth, then from left to right.
    #[default]
    BreadthFirst,
    /// From left to right.
    DepthFirst,
    /// Each result once, in the memory of depth-first search.
    IterativeDeepening,
    /// A branch that computes for ever starves no other.
    Fair,
}

/// A strategy and limits.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Search {
    strategy: Strategy,
    limit: Option<usize>,
    depth: Option<u64>,
    timeout: Option<Duration>,
    memory: Option<u64>,
}

/// What a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// As `cumin eval` prints them: in the order found, equal ones too.
    pub results: Vec<String>,
    /// Why the search ended.
    pub end: End,
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// There are no other results.
    Complete,
    /// It found as many results as [`Search::limit`] asked for.
    Limit,
    /// The tree goes on below [`Search::depth`].
    Depth,
    /// It passed [`Search::timeout`].
    Timeout,
    /// It passed [`Search::memory`].
    Memory,
}

impl Search {
    /// Breadth-first, with no limits.
    pub fn new() -> Search {
        Search::default()
    }

    /// Visits the tree in another order.
    pub fn strategy(self, strategy: Strategy) -> Search {
        Search { strategy, ..self }
    }

    /// Stops after this many results.
    pub fn limit(self, results: usize) -> Search {
        Search { limit: Some(results), ..self }
    }

    /// Keeps the results at this depth of the search tree or less.
    pub fn depth(self, depth: u64) -> Search {
        Search { depth: Some(depth), ..self }
    }

    /// Stops after searching for this long.
    pub fn timeout(self, timeout: Duration) -> Search {
        Search { timeout: Some(timeout), ..self }
    }

    /// Stops when the search uses this many bytes. The results found so far do not count.
    pub fn memory(self, bytes: u64) -> Search {
        Search { memory: Some(bytes), ..self }
    }

    pub(crate) fn run(&self, program: &Program<Cumin>, goal: &Expr<Cumin>) -> Evaluation {
        let mut evaluator = Evaluator::new(program);
        let mut search = evaluator.search(goal, &self.settings());
        let (printer, mut results) = (Printer::plain(program), Vec::new());
        while self.limit != Some(results.len()) {
            let answer = match search.advance() {
                Event::Working => continue,
                Event::Found => search.answer(),
                Event::Stopped(stop) => Err(stop),
            };
            match answer {
                Ok(value) => results.push(printer.text(&value)),
                Err(stop) => return Evaluation { results, end: end(stop) },
            }
        }
        Evaluation { results, end: End::Limit }
    }

    fn settings(&self) -> Settings {
        let strategy = match self.strategy {
            Strategy::BreadthFirst => search::Strategy::BreadthFirst,
            Strategy::DepthFirst => search::Strategy::DepthFirst,
            Strategy::IterativeDeepening => search::Strategy::IterativeDeepening,
            Strategy::Fair => search::Strategy::Fair,
        };
        Settings {
            strategy,
            depth: self.depth,
            timeout: self.timeout,
            memory: self.memory,
            ..Settings::default()
        }
    }
}

fn end(stop: Stop) -> End {
    match stop {
        Stop::Complete => End::Complete,
        Stop::Depth => End::Depth,
        Stop::Time => End::Timeout,
        Stop::Memory => End::Memory,
        Stop::Steps | Stop::Interrupted => unreachable!("these searches have no step limit and no interrupt"),
    }
}
