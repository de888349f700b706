//! The options that several commands share, and that the REPL's `:set` changes.
//! The doc comments are the text of `--help`.

use std::time::Duration;

use search::{Backend, Instantiations, Multiplicity, Parts, Settings, Solving, Variables};

use crate::failure::{Failure, Fallible};
#[cfg(feature = "clap")]
use crate::quantity::{parse_count, parse_seconds, parse_size};

/// How many constructors deep a partial value is shown, unless the user says otherwise.
pub const PARTIAL_DEPTH: u32 = 40;

#[derive(Clone, Default)]
pub struct Options {
    pub search: SearchOptions,
    pub results: ResultOptions,
}

#[derive(Clone, Default)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[cfg_attr(feature = "clap", command(next_help_heading = "Search"))]
pub struct SearchOptions {
    /// The order in which the search tree is walked
    #[cfg_attr(feature = "clap", arg(long, value_enum, default_value_t))]
    pub strategy: Strategy,
    /// Keep only the results at depth N or less
    #[cfg_attr(feature = "clap", arg(long, value_name = "N", value_parser = parse_count))]
    pub depth: Option<u64>,
    /// Stop after N results
    #[cfg_attr(feature = "clap", arg(long, value_name = "N", value_parser = parse_count))]
    pub limit: Option<u64>,
    /// Stop after this time
    #[cfg_attr(feature = "clap", arg(long, value_name = "SECONDS", value_parser = parse_seconds))]
    pub timeout: Option<Duration>,
    /// Stop at this much memory, such as 200M or 4G [default: half the machine's]
    #[cfg_attr(feature = "clap", arg(long, value_name = "SIZE", value_parser = parse_size))]
    pub memory: Option<u64>,
    /// Guess numbers one by one, even where an equation could be solved
    #[cfg_attr(feature = "clap", arg(long))]
    pub no_solve: bool,
    /// What evaluates
    #[cfg_attr(feature = "clap", arg(long, value_enum, default_value_t))]
    pub engine: Engine,
    /// For the denotational engine: unfold top-level names N times, and guess numbers below 2^N
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub index: Option<u32>,
    /// Show steps, guesses, failures, collections and peak memory
    #[cfg_attr(feature = "clap", arg(long))]
    pub stats: bool,
}

#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[cfg_attr(feature = "clap", command(next_help_heading = "Results"))]
pub struct ResultOptions {
    /// Print equal results once
    #[cfg_attr(feature = "clap", arg(long))]
    pub unique: bool,
    /// Print only how many results there are
    #[cfg_attr(feature = "clap", arg(long))]
    pub count: bool,
    /// Print results with their instantiations
    #[cfg_attr(feature = "clap", arg(long))]
    pub typed: bool,
    /// Stop at flat normal form and print the heap too (CuMin only)
    #[cfg_attr(feature = "clap", arg(long))]
    pub flat: bool,
    /// Print a logic variable that nothing has looked at as `_a`, instead of guessing it
    #[cfg_attr(feature = "clap", arg(long))]
    pub symbolic: bool,
    /// Print the maximal partial values: `failed` for a part that has none, `...` for one that is too slow or
    /// more than N deep [default: 40]
    #[cfg_attr(feature = "clap", arg(long, value_name = "N", num_args = 0..=1))]
    #[cfg_attr(feature = "clap", arg(require_equals = true, default_missing_value = "40"))]
    pub partial: Option<u32>,
    /// How to print the results
    #[cfg_attr(feature = "clap", arg(long, value_enum, default_value_t))]
    pub format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Strategy {
    /// By depth, then left to right
    #[default]
    Bfs,
    /// Left to right
    Dfs,
    /// Iterative deepening: every result, in the memory of dfs
    Iddfs,
    /// A branch that computes for ever starves no other
    Fair,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Engine {
    /// The abstract machine, which compiles hot code to native code
    #[default]
    Machine,
    /// The abstract machine without native code
    Interpreter,
    /// The operational semantics, rule by rule (CuMin only)
    Rules,
    /// The denotational semantics at `--index N`, for CuMin through its translation
    Denotational,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
pub struct TreeOptions {
    /// The kind of picture [default: by the extension of OUT, or else text]
    #[cfg_attr(feature = "clap", arg(long, value_enum))]
    pub format: Option<TreeFormat>,
    /// Draw at most N nodes [default: 60, or 2000 with --depth or --limit]
    #[cfg_attr(feature = "clap", arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..)))]
    pub nodes: Option<u32>,
    /// Cut a branch that takes more than N steps to its next node [default: 1000000]
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub steps: Option<u64>,
    /// Show a logic variable that nothing has looked at as `_a`, instead of guessing it
    #[cfg_attr(feature = "clap", arg(long))]
    pub symbolic: bool,
}

#[derive(Clone, Copy)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum TreeFormat {
    Text,
    Dot,
    Svg,
}

impl Options {
    /// Fails if two of the options make no sense together.
    pub fn check(&self) -> Fallible {
        let Options { search, results } = self;
        let of_results = [
            (results.flat, "`flat`, which stops at the outermost constructor"),
            (
                results.symbolic,
                "`symbolic`, since an answer with variables is neither above nor below another",
            ),
        ];
        let (option, conflicts) = if search.engine == Engine::Denotational {
            if search.index.is_none() {
                return Err(Failure::Usage("the denotational engine needs an `index`, such as 10".into()));
            }
            let of_search = [
                (search.strategy != Strategy::default(), "a `strategy`, since it walks no search tree"),
                (search.depth.is_some(), "a `depth`, since it walks no search tree; `index` is its limit"),
                (
                    results.partial.is_some_and(|depth| depth != PARTIAL_DEPTH),
                    "a depth for `partial`; `index` is its limit",
                ),
            ];
            ("the denotational engine", [&of_results[..], &of_search].concat())
        } else if results.partial.is_some() {
            let of_search =
                (search.engine == Engine::Rules, "the rules engine, whose results are fully defined");
            ("`partial`", [&of_results[..], &[of_search]].concat())
        } else {
            return Ok(());
        };
        match conflicts.iter().find(|(is_set, _)| *is_set) {
            Some((_, other)) => Err(Failure::Usage(format!("{option} does not go with {other}"))),
            None => Ok(()),
        }
    }
}

/// What a host decides about a search.
#[derive(Default)]
pub struct Defaults {
    /// Those that no option sets.
    pub settings: Settings,
    pub memory: Allowance,
}

/// In bytes.
#[derive(Clone, Copy, Default)]
pub struct Allowance {
    pub default: Option<u64>,
    /// A larger limit is lowered to this, because the system would end the process first.
    pub most: Option<u64>,
}

impl SearchOptions {
    /// Fails on a flag that would have no effect. As a setting of the REPL, an index may wait for its engine.
    pub fn check_flags(&self) -> Fallible {
        if self.index.is_some() && self.engine != Engine::Denotational {
            return Err(Failure::Usage("`--index` is for `--engine denotational`".into()));
        }
        Ok(())
    }

    /// The same for a `command` that follows the rules, whichever engine evaluates.
    pub fn check_flags_of(&self, command: &str) -> Fallible {
        if self.index.is_some() || self.engine == Engine::Denotational {
            return Err(Failure::Usage(format!(
                "`{command}` follows the rules, and has no denotational engine"
            )));
        }
        Ok(())
    }

    /// `defaults` gives what the options leave open.
    pub fn settings(&self, results: ResultOptions, defaults: Defaults) -> Settings {
        let Defaults { settings: defaults, memory } = defaults;
        Settings {
            strategy: match self.strategy {
                Strategy::Bfs => search::Strategy::BreadthFirst,
                Strategy::Dfs => search::Strategy::DepthFirst,
                Strategy::Iddfs => search::Strategy::IterativeDeepening,
                Strategy::Fair => search::Strategy::Fair,
            },
            depth: self.depth,
            timeout: self.timeout,
            memory: self.memory.or(memory.default).into_iter().chain(memory.most).min(),
            solving: if self.no_solve { Solving::Literal } else { Solving::Equations },
            variables: if results.symbolic { Variables::Symbolic } else { Variables::Enumerated },
            multiplicity: if results.unique { Multiplicity::Ignored } else { Multiplicity::Counted },
            parts: results.partial.map_or(Parts::Whole, |depth| Parts::Partial { depth }),
            instantiations: if results.typed { Instantiations::Kept } else { Instantiations::Erased },
            backend: if self.engine == Engine::Interpreter { Backend::Interpreter } else { defaults.backend },
            ..defaults
        }
    }
}
