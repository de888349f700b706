//! Solving finds what the literal search finds, as often as that does.

use std::collections::BTreeMap;

use cumin::Cumin;
use quickcheck::{Arbitrary, Gen};
use search::{Settings, Stop, Strategy};

use crate::compare::{Engines, Outcome, STRATEGIES, literal};
use crate::harness::{Loaded, for_all};

const HELPERS: &str = "
plus :: Nat -> Nat -> Nat
plus a b = a + b

total :: [Nat] -> Nat
total xs = foldr plus 0 xs

same :: Data a => a -> a -> Bool
same a b = a == b

when :: Bool -> a -> a
when b x = case not b of { False -> x; True -> failed }
";

/// The literal search to this depth tries every pair of numbers below `SMALL`.
const DEPTH: u64 = 13;
const SMALL: u64 = 8;

/// A goal whose results are lists that start with the values of its two variables.
#[derive(Clone, Debug)]
struct Puzzle(String);

/// Fills each `#name#` of a randomly chosen form in turn.
fn expand(random: &mut Gen, name: &str, depth: u32) -> String {
    let forms: &[&str] = match (name, depth) {
        ("number", 0) => &["x", "y", "x", "y", "0", "1", "3", "5", "s"],
        ("number", _) => &[
            "x",
            "y",
            "4",
            "7",
            "(#number# + #number#)",
            "(#number# + #number#)",
            "(plus #number# #number#)",
            "(total [#number#, #number#])",
            "(choose #number# #number#)",
            "(let t = #number# in t + t)",
        ],
        ("condition", 0) => &["(#sum# == #number#)", "(#number# == #sum#)"],
        ("condition", _) => &[
            "(#sum# == #number#)",
            "(#sum# == 6)",
            "(same #sum# #sum#)",
            "([#sum#, #number#] == [#number#, 3])",
            "(Pair (Just #sum#) True == Pair (Just 5) (#number# == 1))",
            "(and #condition# #condition#)",
            "(and #condition# #condition#)",
            "(or #condition# #condition#)",
            "(not #condition#)",
        ],
        ("sum", _) => return expand(random, "number", 2),
        _ => &[
            "guard #condition# [x, y]",
            "guard #condition# [x, y, s]",
            "when #condition# [x, y]",
            "[x, y, guard #condition# s]",
            "case #condition# of { True -> guard #condition# [x, y] }",
            "case #condition# of { True -> [x, y]; False -> guard #condition# [x, y, 0] }",
            "let c = #condition# in choose (guard c [x, y]) (guard (not c) [x, y, 1])",
        ],
    };
    let parts = random.choose(forms).unwrap().split('#').enumerate();
    parts
        .map(|(at, part)| if at % 2 == 0 { part.into() } else { expand(random, part, depth.max(1) - 1) })
        .collect()
}

impl Arbitrary for Puzzle {
    fn arbitrary(random: &mut Gen) -> Puzzle {
        let goal = expand(random, "goal", 3);
        Puzzle(format!("let x :: Nat free in let y :: Nat free in let s = x + 2 in {goal}"))
    }
}

fn multiplicities(outcome: &Outcome) -> BTreeMap<&str, usize> {
    let mut counts = BTreeMap::new();
    outcome.results.iter().for_each(|result| *counts.entry(result.as_str()).or_default() += 1);
    counts
}

/// The goal for only these values of its variables. Its literal search is finite.
fn instance(puzzle: &Puzzle, result: &str) -> String {
    let mut values = result.trim_matches(['[', ']']).split(", ");
    let mut fix = |goal: String| goal.replacen(":: Nat free", &format!("= {}", values.next().unwrap()), 1);
    let goal = fix(puzzle.0.clone());
    fix(goal)
}

#[test]
fn solving_finds_each_solution_of_an_equation_as_often_as_the_rules() {
    let loaded = Loaded::<Cumin>::new(HELPERS);
    let mut engines = Engines::new(&loaded);
    let (mut random, mut ended) = (Gen::from_size_and_seed(100, 4), 0);
    for (puzzle, strategy) in (0..400).map(|_| Puzzle::arbitrary(&mut random)).zip(STRATEGIES.iter().cycle())
    {
        let settings = Settings { strategy: *strategy, steps: Some(20_000), ..Settings::default() };
        let literal_search = Settings { depth: Some(DEPTH), ..literal(Strategy::DepthFirst) };
        let wanted = engines.rules(&puzzle.0, &literal_search);
        for found in engines.machines(&puzzle.0, &settings) {
            let (counts, is_complete) = (multiplicities(&found), found.stop == Some(Stop::Complete));
            ended += usize::from(is_complete);
            for (result, count) in counts.iter().take(SMALL as usize) {
                let checked = engines.rules(&instance(&puzzle, result), &literal(Strategy::DepthFirst));
                let most = multiplicities(&checked).get(result).copied().unwrap_or(0);
                assert!(
                    *count == most || !is_complete && *count < most,
                    "{puzzle:?}: {result} {count} times"
                );
            }
            for (result, count) in multiplicities(&wanted) {
                assert!(!is_complete || counts.get(result) >= Some(&count), "{puzzle:?} misses {result}");
            }
        }
    }
    assert!(ended > 100, "only {ended} searches ended");
}

#[test]
fn an_endless_search_still_finds_all_that_the_literal_one_does() {
    let loaded = Loaded::<Cumin>::new(HELPERS);
    let mut engines = Engines::new(&loaded);
    let mut random = Gen::from_size_and_seed(100, 5);
    for puzzle in (0..200).map(|_| Puzzle::arbitrary(&mut random)) {
        let wanted = engines.rules(&puzzle.0, &Settings { depth: Some(8), ..literal(Strategy::DepthFirst) });
        let found = engines.machine(&puzzle.0, &Settings { steps: Some(100_000), ..Settings::default() });
        let counts = multiplicities(&found);
        for (result, count) in multiplicities(&wanted) {
            assert!(counts.get(result) >= Some(&count), "{puzzle:?} misses {result}");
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
            if wanted.stop == Some(Stop::Complete) {
                assert_eq!((found.sorted(), found.stop), (wanted.sorted(), wanted.stop), "{goal}");
            } else if found.stop == Some(Stop::Complete) {
                let counts = multiplicities(&found);
                assert!(
                    multiplicities(&wanted).iter().all(|(it, count)| counts.get(it) >= Some(count)),
                    "{goal}"
                );
            }
        }
    });
}
