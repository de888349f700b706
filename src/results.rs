//! What a search finds.

use std::fmt;
use std::iter::FusedIterator;

use cumin::Cumin;
use cumin_core::Question;
use cumin_core::results::{self, Step};
use evaluate::Lower;
use salt::Salt;
use search::Stop;

use crate::error::Error;
use crate::search::Search;
use crate::value::{Owner, Value};

/// The results of an expression, each computed when it is asked for.
///
/// It stays on the thread that started it. A [`Program`](crate::Program) and a [`Value`] can go to any thread, and so
/// can a [`Stopper`](crate::Stopper).
///
/// ```
/// use cumin_toolchain::{Program, Search};
///
/// let program = Program::new("")?;
/// let mut results = program.results("let n :: Nat free in n + n", &Search::new())?;
/// assert_eq!(results.ty(), "Nat");
/// let first: Vec<u64> = results.by_ref().take(3).filter_map(|value| value.as_nat()).collect();
/// assert_eq!(first, [0, 2, 4]);
/// assert!(results.end().is_none() && results.stats().guesses > 0);
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[must_use = "the search runs only as far as its results are asked for"]
pub struct Results {
    search: Running,
    ty: String,
    end: Option<End>,
}

enum Running {
    Cumin(results::Results<Cumin>),
    Salt(results::Results<Salt>),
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
    /// It found as many results as [`Search::limit`] asked for, or a tree has as many nodes.
    Limit,
    /// The tree goes on below [`Search::depth`].
    Depth,
    /// It passed [`Search::timeout`].
    Timeout,
    /// It passed [`Search::memory`].
    Memory,
    /// Its [`Stopper`](crate::Stopper) was used.
    Stopped,
}

/// What a search has cost so far, as `--stats` shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Each engine has steps of its own.
    pub steps: u64,
    /// The inner nodes of the search tree.
    pub guesses: u64,
    /// The branches without a result.
    pub failures: u64,
    /// Runs of the garbage collector.
    pub collections: u64,
    /// In bytes.
    pub peak_memory: u64,
}

impl Results {
    pub(crate) fn of_cumin(question: Question<Cumin>, search: &Search) -> Result<Results, Error> {
        Results::start(question, search, Running::Cumin)
    }

    pub(crate) fn of_salt(question: Question<Salt>, search: &Search) -> Result<Results, Error> {
        Results::start(question, search, Running::Salt)
    }

    fn start<L: Lower>(
        question: Question<L>,
        search: &Search,
        wrap: fn(results::Results<L>) -> Running,
    ) -> Result<Results, Error> {
        let results =
            results::Results::start(question, &search.options, search.defaults()).map_err(Error::of)?;
        Ok(Results { ty: results.ty().to_string(), search: wrap(results), end: None })
    }

    /// The type of the expression.
    pub fn ty(&self) -> &str {
        &self.ty
    }

    /// Why there are no more results; `None` until the iterator has said so.
    pub fn end(&self) -> Option<End> {
        self.end
    }

    /// What the search has cost so far.
    pub fn stats(&self) -> Stats {
        let search::Stats { steps, guesses, failures, collections, peak_memory } = match &self.search {
            Running::Cumin(results) => results.stats(),
            Running::Salt(results) => results.stats(),
        };
        Stats { steps, guesses, failures, collections, peak_memory }
    }

    pub(crate) fn into_evaluation(mut self) -> Evaluation {
        let mut results = Vec::new();
        loop {
            match self.pull() {
                Ok(value) => results.push(value.to_string()),
                Err(end) => return Evaluation { results, end },
            }
        }
    }

    fn pull(&mut self) -> Result<Value, End> {
        match &mut self.search {
            Running::Cumin(results) => pull(results, |question| Owner::Cumin(question.program.clone())),
            Running::Salt(results) => pull(results, |question| Owner::Salt(question.program.clone())),
        }
    }
}

fn pull<L: Lower>(results: &mut results::Results<L>, owner: fn(&Question<L>) -> Owner) -> Result<Value, End> {
    loop {
        match (results.advance(), results.current()) {
            (Step::Ended(end), _) => return Err(End::of(end)),
            _ if results.settings().interrupt.is_raised() => return Err(End::Stopped),
            (Step::Found, Some(answer)) => {
                let is_typed = results.settings().instantiations == search::Instantiations::Kept;
                return Ok(Value::new(
                    answer.clone(),
                    owner(results.question()),
                    is_typed.then(|| results.ty().clone()),
                ));
            }
            _ => {}
        }
    }
}

impl Iterator for Results {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        if self.end.is_some() {
            return None;
        }
        self.pull().inspect_err(|end| self.end = Some(*end)).ok()
    }
}

impl FusedIterator for Results {}

impl fmt::Debug for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Results").field("ty", &self.ty).field("end", &self.end).finish_non_exhaustive()
    }
}

impl End {
    pub(crate) fn of(end: results::End) -> End {
        use results::End::{Declined, Growing, Limit, Nodes, Search};
        match end {
            Search(Stop::Complete) => End::Complete,
            Search(Stop::Depth) => End::Depth,
            Search(Stop::Time) => End::Timeout,
            Search(Stop::Memory) | Growing => End::Memory,
            Search(Stop::Steps) | Limit | Nodes(_) => End::Limit,
            Search(Stop::Interrupted) | Declined => End::Stopped,
        }
    }
}
