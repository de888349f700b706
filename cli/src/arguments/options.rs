//! The options that several commands share, and that the REPL's `:set` changes.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use frontend::{Language, Prelude};
use search::{Backend, Collector, Instantiations, Settings, Solving, Variables};
use sysinfo::System;

use crate::failure::{Failure, Fallible};
use crate::interrupt;
use crate::quantity::{parse_count, parse_seconds, parse_size};

#[derive(Args, Clone, Default)]
pub(crate) struct Input {
    /// The program; `-` is standard input
    #[arg(index = 1)]
    pub(crate) file: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) prelude: PreludeOption,
}

#[derive(Args, Clone, Copy, Default)]
pub(crate) struct PreludeOption {
    /// The prelude, instead of the file's `{-# PRELUDE name #-}` or the language's own
    #[arg(long, value_name = "NAME", value_parser = preludes())]
    prelude: Option<Prelude>,
}

fn preludes() -> impl TypedValueParser<Value = Prelude> {
    PossibleValuesParser::new(["cumin", "salt", "none"]).try_map(|name| name.parse::<Prelude>())
}

impl PreludeOption {
    pub(crate) fn of<L: Language>(self) -> Fallible<Option<Prelude>> {
        match self.prelude {
            Some(prelude) if !L::DIALECT.preludes().contains(&prelude) => Err(Failure::Usage(format!(
                "a {} program cannot use `--prelude {prelude}`",
                L::DIALECT.name()
            ))),
            usable => Ok(usable),
        }
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Search")]
pub(crate) struct SearchOptions {
    /// The order in which the search tree is walked
    #[arg(long, value_enum, default_value_t)]
    pub(crate) strategy: Strategy,
    /// Keep only the results at depth N or less
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub(crate) depth: Option<u64>,
    /// Stop after N results
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub(crate) limit: Option<u64>,
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Stop at this much memory, such as 200M or 4G [default: half the machine's]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub(crate) memory: Option<u64>,
    /// Guess numbers one by one, even where an equation could be solved
    #[arg(long)]
    pub(crate) no_solve: bool,
    /// What evaluates
    #[arg(long, value_enum, default_value_t)]
    pub(crate) engine: Engine,
    /// Show steps, guesses, failures, collections and peak memory
    #[arg(long)]
    pub(crate) stats: bool,
}

#[derive(Args, Clone, Copy, Default)]
#[command(next_help_heading = "Results")]
pub(crate) struct ResultOptions {
    /// Print equal results once
    #[arg(long)]
    pub(crate) unique: bool,
    /// Print only how many results there are
    #[arg(long)]
    pub(crate) count: bool,
    /// Print results with their instantiations
    #[arg(long)]
    pub(crate) typed: bool,
    /// Stop at flat normal form and print the heap too (CuMin only)
    #[arg(long)]
    pub(crate) flat: bool,
    /// Print a logic variable that nothing has looked at as `_a`, instead of guessing it
    #[arg(long)]
    pub(crate) symbolic: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum Strategy {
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

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Engine {
    /// The abstract machine, which compiles hot code to native code
    #[default]
    Machine,
    /// The abstract machine without native code
    Interpreter,
    /// The operational semantics, rule by rule (CuMin only)
    Rules,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

impl SearchOptions {
    pub(crate) fn settings(&self, results: ResultOptions) -> Settings {
        let test_asks = |variable, value| std::env::var_os(variable).is_some_and(|set| set == value);
        Settings {
            strategy: match self.strategy {
                Strategy::Bfs => search::Strategy::BreadthFirst,
                Strategy::Dfs => search::Strategy::DepthFirst,
                Strategy::Iddfs => search::Strategy::IterativeDeepening,
                Strategy::Fair => search::Strategy::Fair,
            },
            depth: self.depth,
            steps: None,
            timeout: self.timeout,
            memory: self.memory_limit(),
            interrupt: interrupt::flag().clone(),
            solving: if self.no_solve { Solving::Literal } else { Solving::Equations },
            variables: if results.symbolic { Variables::Symbolic } else { Variables::Enumerated },
            multiplicity: if results.unique {
                search::Multiplicity::Ignored
            } else {
                search::Multiplicity::Counted
            },
            parts: search::Parts::Whole,
            instantiations: if results.typed { Instantiations::Kept } else { Instantiations::Erased },
            backend: match self.engine {
                Engine::Interpreter => Backend::Interpreter,
                _ if test_asks("CUMIN_TEST_BACKEND", "native") => Backend::Native,
                _ => Backend::Adaptive,
            },
            collector: if test_asks("CUMIN_TEST_COLLECTOR", "stress") {
                Collector::Stress
            } else {
                Collector::Normal
            },
        }
    }

    pub(crate) fn memory_limit(&self) -> Option<u64> {
        self.memory.or_else(|| Some(usable_memory()? / 2))
    }
}

/// The machine's memory, or less if a container or `ulimit` grants less.
fn usable_memory() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory();
    let installed = Some(system.total_memory()).filter(|bytes| *bytes > 0)?;
    let container = system.cgroup_limits().map(|limits| limits.total_memory);
    #[cfg(unix)]
    let process = rustix::process::getrlimit(rustix::process::Resource::Data).current;
    #[cfg(not(unix))]
    let process = None;
    [Some(installed), container, process].into_iter().flatten().min()
}
