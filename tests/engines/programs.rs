//! The test programs and the benchmarks.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use cumin::Cumin;
use salt::Salt;
use search::{Settings, Solving, Strategy};
use serde::Deserialize;

use crate::compare::{Engines, STRATEGIES, literal};
use crate::harness::Loaded;

#[derive(Deserialize)]
struct Case {
    program: String,
    expr: String,
    results: Vec<String>,
    strategy: Option<String>,
    prelude: Option<String>,
    depth: Option<u64>,
    limit: Option<usize>,
}

impl Case {
    fn settings(&self, solving: Solving) -> Settings {
        let position =
            ["bfs", "dfs", "iddfs", "fair"].iter().position(|it| Some(*it) == self.strategy.as_deref());
        Settings {
            strategy: STRATEGIES[position.unwrap_or(0)],
            depth: self.depth,
            solving,
            ..Settings::default()
        }
    }
}

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// The cases of a table, by the source of their program.
fn cases(table: &str) -> BTreeMap<String, Vec<Case>> {
    let mut tables: BTreeMap<String, Vec<Case>> =
        toml::from_str(&read(&format!("tests/{table}.toml"))).unwrap();
    let mut by_source: BTreeMap<String, Vec<Case>> = BTreeMap::new();
    for case in tables.remove("case").unwrap() {
        let pragma =
            case.prelude.iter().map(|name| format!("{{-# PRELUDE {name} #-}}\n")).collect::<String>();
        by_source.entry(pragma + &read(&format!("tests/programs/{}", case.program))).or_default().push(case);
    }
    by_source
}

#[test]
fn every_machine_gives_the_recorded_results_and_those_of_the_rules() {
    for (source, cases) in cases("eval") {
        let loaded = Loaded::<Cumin>::new(&source);
        let mut engines = Engines::new(&loaded);
        for case in cases {
            let settings = case.settings(Solving::Literal);
            engines.limit = case.limit.unwrap_or(usize::MAX);
            for found in engines.machines(&case.expr, &settings) {
                assert_eq!(found.results, case.results, "{}", case.expr);
            }
            // An infinite tree may have a branch that loops, or one that depth-first search never leaves.
            if case.limit.is_none() {
                assert_eq!(engines.agree(&case.expr, &settings, u64::MAX), STRATEGIES.len());
            }
        }
    }
}

#[test]
fn every_machine_solves_and_is_fair() {
    for (source, cases) in cases("beyond") {
        let loaded = Loaded::<Cumin>::new(&source);
        let mut engines = Engines::new(&loaded);
        for mut case in cases {
            case.results.sort();
            engines.limit = case.limit.unwrap_or(usize::MAX);
            for found in engines.machines(&case.expr, &case.settings(Solving::Equations)) {
                assert_eq!(found.sorted(), Vec::from_iter(&case.results), "{}", case.expr);
            }
        }
    }
}

#[test]
fn every_machine_lists_the_elements_of_a_set() {
    for (source, cases) in cases("salt") {
        let loaded = Loaded::<Salt>::new(&source);
        let mut engines = Engines::new(&loaded);
        for case in cases {
            engines.limit = case.limit.unwrap_or(usize::MAX);
            for found in engines.machines(&case.expr, &case.settings(Solving::Equations)) {
                assert_eq!(
                    BTreeSet::from_iter(&found.results),
                    BTreeSet::from_iter(&case.results),
                    "{}",
                    case.expr
                );
            }
        }
    }
}

#[test]
fn the_benchmarks_agree_with_the_rules_at_small_sizes() {
    let goals = [
        ("colour", "run 6"),
        ("foldl", "run 50"),
        ("half", "run 40"),
        ("last", "run 200"),
        ("lqueens", "run 5"),
        ("nrev", "run 60"),
        ("permsort", "run 7"),
        ("picksort", "run 6"),
        ("pipeline", "run 30"),
        ("queens", "run 6"),
        ("regex", "run 6"),
        ("sieve", "run 25"),
        ("state", "run 10"),
        ("subset", "run 7"),
        ("tak", "run 18"),
        ("thesis", "Pair (peanoAddition 12) (peanoSubtraction 30 12)"),
        ("thesis", "[peanoDivision 60 12, permutationSort 5]"),
    ];
    for (program, goal) in goals {
        let loaded = Loaded::<Cumin>::new(&read(&format!("benches/programs/{program}.cumin")));
        assert_eq!(
            Engines::new(&loaded).agree(goal, &literal(Strategy::BreadthFirst), u64::MAX),
            STRATEGIES.len()
        );
    }
}

#[test]
fn numbers_pass_the_size_of_a_word_on_every_machine() {
    let source = "doubled :: Nat -> Nat -> Nat -> Nat\n\
        doubled i n x = case i == n of { True -> x; False -> doubled (i + 1) n (x + x) }";
    let loaded = Loaded::<Cumin>::new(source);
    let mut engines = Engines::new(&loaded);
    let goals = [
        ("doubled 0 62 1", "4611686018427387904"),
        ("doubled 0 130 1 + 1", "1361129467683753853853498429727072845825"),
        ("doubled 0 1 2305843009213693951 + 1", "4611686018427387903"),
        ("doubled 4611686018427387902 4611686018427387905 1", "8"),
        ("doubled 0 64 1 == 18446744073709551615 + doubled 0 0 1", "True"),
    ];
    for (goal, value) in goals {
        engines
            .machines(goal, &Settings::default())
            .iter()
            .for_each(|found| assert_eq!(found.results, [value]));
    }
}
