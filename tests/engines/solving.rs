//! Solving finds what the literal search finds, as often as that does.

use std::collections::{BTreeMap, BTreeSet};

use cumin::Cumin;
use quickcheck::{Arbitrary, Gen};
use salt::Salt;
use search::{Multiplicity, Settings, Stop, Strategy, Variables};
use serde::Deserialize;
use translate::{Packaging, Rendering};

use crate::compare::{Engines, Outcome, STRATEGIES, literal};
use crate::generator::puzzles::{LIBRARY, Puzzle, finite_library};
use crate::harness::{Loaded, comparable, for_all, setting};

const EQUATIONS: &str = include_str!("../programs/equations.cumin");

fn multiplicities(outcome: &Outcome) -> BTreeMap<&str, usize> {
    let mut counts = BTreeMap::new();
    for result in &outcome.results {
        *counts.entry(result.as_str()).or_default() += 1;
    }
    counts
}

fn is_within(part: &Outcome, whole: &Outcome) -> bool {
    let counts = multiplicities(whole);
    multiplicities(part).iter().all(|(result, count)| counts.get(result) >= Some(count))
}

fn distinct(outcome: &Outcome) -> BTreeSet<&String> {
    outcome.results.iter().collect()
}

fn translated(source: &Loaded<Cumin>) -> Loaded<Salt> {
    Loaded::new(&translate::program(&source.program, Rendering::Literal, Packaging::WithoutPrelude).unwrap())
}

fn in_salt(source: &Loaded<Cumin>, goal: &str) -> String {
    translate::expression(&source.program, &source.expression(goal), Rendering::Literal).unwrap()
}

/// Calls `check` with seeded puzzles, a strategy for each, and all their results. It says whether the search
/// ended, which most must.
fn for_puzzles(per_sample: u64, mut check: impl FnMut(&str, Settings, &Outcome) -> bool) {
    let oracles = Loaded::<Cumin>::new(&finite_library());
    let mut oracles = Engines::new(&oracles);
    let mut random = Gen::from_size_and_seed(100, setting("CUMIN_SEED", 2015) + per_sample);
    let (count, mut ended, mut with_results) = (per_sample * setting("CUMIN_SAMPLES", 100), 0, 0);
    for &strategy in STRATEGIES.iter().cycle().take(count as usize) {
        let puzzle = Puzzle::arbitrary(&mut random);
        let wanted = oracles
            .machine(&puzzle.oracle, &Settings { steps: Some(400_000), ..literal(Strategy::DepthFirst) });
        let settings = Settings { strategy, steps: Some(200_000), ..Settings::default() };
        if wanted.stop == Some(Stop::Complete) && check(&puzzle.goal, settings, &wanted) {
            ended += 1;
            with_results += u64::from(!wanted.results.is_empty());
        }
    }
    assert!(4 * ended > 3 * count && 2 * with_results > count, "{ended} and {with_results} of {count}");
}

fn assert_same_results(goal: &str, settings: &Settings, found: &Outcome, wanted: &Outcome) -> bool {
    let is_complete = found.stop == Some(Stop::Complete);
    if is_complete {
        assert_eq!(multiplicities(found), multiplicities(wanted), "{goal} with {:?}", settings.strategy);
    }
    assert!(is_within(found, wanted), "{goal} with {:?} invents a result", settings.strategy);
    is_complete
}

#[test]
fn every_machine_finds_each_solution_as_often_as_the_literal_search() {
    let loaded = Loaded::<Cumin>::new(LIBRARY);
    let mut engines = Engines::new(&loaded);
    for_puzzles(3, |goal, settings, wanted| {
        let found = engines.machines(goal, &settings);
        found.map(|found| assert_same_results(goal, &settings, &found, wanted)) == [true; 2]
    });
}

#[test]
fn so_does_the_translation() {
    let source = Loaded::<Cumin>::new(LIBRARY);
    let target = translated(&source);
    let mut engines = Engines::new(&target);
    for_puzzles(2, |goal, settings, wanted| {
        assert_same_results(goal, &settings, &engines.machine(&in_salt(&source, goal), &settings), wanted)
    });
}

#[test]
fn leaving_variables_open_keeps_the_set_of_results() {
    let loaded = Loaded::<Cumin>::new(LIBRARY);
    let mut engines = Engines::new(&loaded);
    for_puzzles(4, |goal, settings, wanted| {
        let symbolic =
            engines.machine(goal, &Settings { variables: Variables::Symbolic, ..settings.clone() });
        let is_closed = |result: &&String| !result.contains('_');
        assert!(symbolic.results.iter().filter(is_closed).all(|it| wanted.results.contains(it)), "{goal}");
        if symbolic.stop == Some(Stop::Complete) && symbolic.results.iter().all(|it| is_closed(&it)) {
            assert_eq!(distinct(&symbolic), distinct(wanted), "{goal}");
        }
        let unique = engines.machine(goal, &Settings { multiplicity: Multiplicity::Ignored, ..settings });
        let is_complete = unique.stop == Some(Stop::Complete);
        assert!(distinct(&unique).is_subset(&distinct(wanted)), "{goal}");
        assert!(!is_complete || distinct(&unique) == distinct(wanted), "{goal}");
        is_complete
    });
}

#[test]
fn an_endless_search_still_finds_all_that_the_literal_one_does() {
    let loaded = Loaded::<Cumin>::new(LIBRARY);
    let mut engines = Engines::new(&loaded);
    let bodies = [
        "guard (x == y + 1) [x, y]",
        "guard (not (x == y)) [x, y]",
        "guard (or (x + x + x == y + y + 1) (y == 2)) [x, y]",
        "case x + y == 2 of { True -> [x]; False -> [x, y] }",
        "guard (xs == Cons True ys) (Pair xs ys)",
        "guard (append xs [True] == ys) (Pair xs x)",
        "Pair (minus x y) (half y)",
    ];
    for body in bodies {
        let goal = format!(
            "let x :: Nat free in let y :: Nat free in let xs :: [Bool] free in let ys :: [Bool] free in {body}"
        );
        let wanted = engines.rules(&goal, &Settings { depth: Some(8), ..literal(Strategy::DepthFirst) });
        assert!(!wanted.results.is_empty(), "{body}");
        for strategy in [Strategy::BreadthFirst, Strategy::IterativeDeepening, Strategy::Fair] {
            let found =
                engines.machine(&goal, &Settings { strategy, steps: Some(200_000), ..Settings::default() });
            assert!(is_within(&wanted, &found), "{body} with {strategy:?}");
        }
    }
}

#[test]
fn solving_keeps_the_results_of_generated_programs() {
    for_all(|sample| {
        let loaded = Loaded::<Cumin>::new(&sample.source);
        let (mut engines, settings) =
            (Engines::new(&loaded), Settings { steps: Some(20_000), ..Settings::default() });
        for goal in &sample.goals {
            let (wanted, found) = (engines.rules(goal, &settings), engines.machine(goal, &settings));
            if comparable(wanted.stop == Some(Stop::Complete)) {
                assert_eq!((found.sorted(), found.stop), (wanted.sorted(), wanted.stop), "{goal}");
            } else if found.stop == Some(Stop::Complete) {
                assert!(is_within(&wanted, &found), "{goal}");
            }
        }
    });
}

#[test]
fn the_recorded_equations_end_under_every_strategy() {
    #[derive(Deserialize)]
    struct Table {
        case: Vec<Case>,
    }
    #[derive(Deserialize)]
    struct Case {
        expr: String,
        #[serde(default)]
        options: Vec<String>,
        results: Vec<String>,
    }
    let source = Loaded::<Cumin>::new(EQUATIONS);
    let target = translated(&source);
    let (mut engines, mut salt) = (Engines::new(&source), Engines::new(&target));
    for mut case in toml::from_str::<Table>(include_str!("../equations.toml")).unwrap().case {
        case.results.sort();
        let has = |option: &str| case.options.iter().any(|it| it == option);
        for strategy in STRATEGIES {
            let settings = Settings {
                strategy,
                steps: Some(20_000_000),
                variables: if has("--symbolic") { Variables::Symbolic } else { Variables::Enumerated },
                multiplicity: if has("--unique") { Multiplicity::Ignored } else { Multiplicity::Counted },
                ..Settings::default()
            };
            let through_salt = salt.machine(&in_salt(&source, &case.expr), &settings);
            for mut found in engines.machines(&case.expr, &settings).into_iter().chain([through_salt]) {
                if has("--count") {
                    found.results = vec![found.results.len().to_string()];
                }
                let wanted = (Vec::from_iter(&case.results), Some(Stop::Complete));
                assert_eq!((found.sorted(), found.stop), wanted, "{} with {strategy:?}", case.expr);
            }
        }
    }
}

#[test]
fn arithmetic_on_known_numbers_makes_no_guess() {
    let loaded = Loaded::<Cumin>::new(LIBRARY);
    let mut engines = Engines::new(&loaded);
    let goals = [
        ("total [minus 13 1]", "12"),
        ("map half [8, 9, 36893488147419103233]", "[4, 4, 18446744073709551616]"),
        ("map third [6, 7]", "[2, 2]"),
        ("map (below 3) [3, 4]", "[False, True]"),
        ("map (atMost 3) [2, 3, 18446744073709551616]", "[False, True, True]"),
        ("map (flip minus 18446744073709551616) [18446744073709551617]", "[1]"),
    ];
    for (goal, result) in goals {
        for found in engines.machines(goal, &Settings::default()) {
            assert_eq!((found.results, found.stats.guesses), (vec![result.to_owned()], 0), "{goal}");
        }
    }
}

#[test]
fn a_bound_in_the_store_stops_a_guess_too() {
    let loaded = Loaded::<Cumin>::new(LIBRARY);
    let goal = "let n = natural in let xs :: [Bool] free in guard (and (atMost n 2) (length xs == n)) n";
    for found in
        Engines::new(&loaded).machines(goal, &Settings { steps: Some(100_000), ..Settings::default() })
    {
        assert_eq!(
            (found.sorted(), found.stop),
            (vec![&"0".into(), &"1".into(), &"2".into()], Some(Stop::Complete))
        );
    }
}

#[test]
fn a_branch_that_solves_for_ever_hides_no_other() {
    let source = "count :: Nat -> Nat\ncount n = guard (n == n) (count (minus (n + 2) 1))\n\
        bind :: Nat\nbind = let m :: Maybe Bool free in guard (m == Just True) bind";
    let loaded = Loaded::<Cumin>::new(&format!("{LIBRARY}\n{source}"));
    let mut engines = Engines::new(&loaded);
    engines.limit = 1;
    for strategy in [Strategy::BreadthFirst, Strategy::IterativeDeepening, Strategy::Fair] {
        for goal in ["choose (count 0) (choose failed 7)", "choose bind (choose failed 7)"] {
            let settings = Settings { strategy, steps: Some(10_000_000), ..Settings::default() };
            assert_eq!(engines.machine(goal, &settings).results, ["7"], "{goal} with {strategy:?}");
        }
    }
}

#[test]
fn binding_takes_linear_work() {
    let source = "chain :: Nat -> Peano -> Peano\n\
        chain n p = case n == 0 of { True -> p; False -> let q :: Peano free in guard (q == S p) (chain (minus n 1) q) }\n\
        peano :: Nat -> Peano\n\
        peano n = case n == 0 of { True -> Z; False -> S (peano (minus n 1)) }\n\
        shared :: Nat -> Shape -> Shape\n\
        shared n s = case n == 0 of { True -> s; False -> let t :: Shape free in guard (t == Fork s s) (shared (minus n 1) t) }\n\
        whole :: Data a => a -> Bool\n\
        whole x = let y :: a free in guard (y == x) True";
    let loaded = Loaded::<Cumin>::new(&format!("{EQUATIONS}\n{source}"));
    let goals = [
        "whole (chain 20000 Z)",
        "let p :: Peano free in whole (chain 20000 p)",
        "let p :: Peano free in guard (choose True False) (whole (chain 20000 p))",
        "whole (peano 20000)",
        "let p = peano 20000 in guard (toNat p == 20000) (whole (Pair p (toNat Z)))",
        "let s :: Shape free in whole (shared 2000 s)",
    ];
    for goal in goals {
        let settings =
            Settings { multiplicity: Multiplicity::Ignored, steps: Some(2_000_000), ..Settings::default() };
        let found = Engines::new(&loaded).machine(goal, &settings);
        assert_eq!((found.results, found.stop), (vec!["True".to_owned()], Some(Stop::Complete)), "{goal}");
    }
}
