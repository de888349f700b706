//! How to search for the results of an expression.

use std::time::Duration;

use cumin_core::options::{self, Defaults, Options};
use search::{Interrupt, Settings};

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

/// What evaluates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The abstract machine, which compiles hot code to native code if the feature `native` is on.
    #[default]
    Machine,
    /// The abstract machine without native code.
    Interpreter,
    /// The operational semantics, rule by rule. It is for CuMin only.
    Rules,
    /// The denotational semantics at this step index. It gives the maximal partial values.
    Denotational(u32),
}

/// A strategy, limits, and the form of the results: the options of `cumin eval`.
///
/// ```
/// use cumin_toolchain::{Engine, Program, Search, Strategy};
///
/// let program = Program::new("coin :: Nat\ncoin = choose 0 1")?;
/// let results = |expression, search| program.evaluate(expression, &search).map(|found| found.results);
/// let by_the_rules = Search::new().engine(Engine::Rules).strategy(Strategy::DepthFirst);
/// assert_eq!(results("coin + coin", by_the_rules.unique(true))?, ["0", "1", "2"]);
/// assert_eq!(results("Just 1", Search::new().typed(true))?, ["Just<:Nat:> 1"]);
/// assert_eq!(results("let b :: Bool free in [b]", Search::new().symbolic(true))?, ["[_a]"]);
/// assert_eq!(results("Cons 1 failed", Search::new().partial(10))?, ["Cons 1 failed"]);
/// assert!(results("coin", Search::new().partial(10).flat(true)).is_err());
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Search {
    pub(crate) options: Options,
    stopper: Stopper,
}

/// Stops searches from any thread. Its clones are the same switch.
///
/// ```
/// use cumin_toolchain::{End, Program, Search, Stopper};
///
/// let program = Program::new("loop :: Nat\nloop = loop")?;
/// let stopper = Stopper::new();
/// let mut results = program.results("choose 1 loop", &Search::new().stopper(&stopper))?;
/// assert_eq!(results.next().and_then(|value| value.as_nat()), Some(1));
/// std::thread::spawn(move || stopper.stop());
/// assert!(results.next().is_none());
/// assert_eq!(results.end(), Some(End::Stopped));
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Stopper(Interrupt);

impl Stopper {
    /// One that has not been used.
    pub fn new() -> Stopper {
        Stopper::default()
    }

    /// Ends every search that has this stopper, now or later, within a few milliseconds.
    pub fn stop(&self) {
        self.0.raise();
    }
}

impl Search {
    /// Breadth-first on the machine, with no limits.
    pub fn new() -> Search {
        Search::default()
    }

    /// Visits the tree in another order.
    pub fn strategy(mut self, strategy: Strategy) -> Search {
        self.options.search.strategy = match strategy {
            Strategy::BreadthFirst => options::Strategy::Bfs,
            Strategy::DepthFirst => options::Strategy::Dfs,
            Strategy::IterativeDeepening => options::Strategy::Iddfs,
            Strategy::Fair => options::Strategy::Fair,
        };
        self
    }

    /// Evaluates with another engine.
    pub fn engine(mut self, engine: Engine) -> Search {
        let search = &mut self.options.search;
        (search.engine, search.index) = match engine {
            Engine::Machine => (options::Engine::Machine, None),
            Engine::Interpreter => (options::Engine::Interpreter, None),
            Engine::Rules => (options::Engine::Rules, None),
            Engine::Denotational(index) => (options::Engine::Denotational, Some(index)),
        };
        self
    }

    /// Stops after this many results.
    pub fn limit(mut self, results: usize) -> Search {
        self.options.search.limit = Some(results as u64);
        self
    }

    /// Keeps the results at this depth of the search tree or less.
    pub fn depth(mut self, depth: u64) -> Search {
        self.options.search.depth = Some(depth);
        self
    }

    /// Stops after searching for this long. The time between two calls for a result does not count.
    pub fn timeout(mut self, timeout: Duration) -> Search {
        self.options.search.timeout = Some(timeout);
        self
    }

    /// Stops when the search uses this many bytes. The results found so far count only under [`Self::unique`].
    pub fn memory(mut self, bytes: u64) -> Search {
        self.options.search.memory = Some(bytes);
        self
    }

    /// Stops when `stopper` says so.
    pub fn stopper(self, stopper: &Stopper) -> Search {
        Search { stopper: stopper.clone(), ..self }
    }

    /// Whether to solve equations, which is the default, or to guess every value. Only guessing promises an order.
    pub fn solve(mut self, solve: bool) -> Search {
        self.options.search.no_solve = !solve;
        self
    }

    /// Whether to give equal results only once.
    pub fn unique(mut self, unique: bool) -> Search {
        self.options.results.unique = unique;
        self
    }

    /// Whether results display their instantiations.
    pub fn typed(mut self, typed: bool) -> Search {
        self.options.results.typed = typed;
        self
    }

    /// Whether a logic variable that nothing has looked at stays in a result, instead of being guessed.
    pub fn symbolic(mut self, symbolic: bool) -> Search {
        self.options.results.symbolic = symbolic;
        self
    }

    /// Whether to stop at flat normal form. It is for CuMin only.
    pub fn flat(mut self, flat: bool) -> Search {
        self.options.results.flat = flat;
        self
    }

    /// Gives the maximal partial values, and gives up the parts that lie more than `depth` constructors deep.
    pub fn partial(mut self, depth: u32) -> Search {
        self.options.results.partial = Some(depth);
        self
    }

    pub(crate) fn defaults(&self) -> Defaults {
        let settings = Settings { interrupt: self.stopper.0.clone(), ..Settings::default() };
        Defaults { settings, ..Defaults::default() }
    }
}

impl std::fmt::Debug for Search {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Search({})", self.options.changed())
    }
}
