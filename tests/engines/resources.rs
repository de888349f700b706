//! How work and memory grow, by the machine's own counts, and how limits end a search.

use cumin::Cumin;
use search::{Growth, Interrupt, Settings, Stats, Stop, Strategy};

use crate::compare::{BACKENDS, Engines, STRATEGIES};
use crate::harness::Loaded;

const SOURCE: &str = "
spin :: Nat -> Nat -> Nat
spin i n = case i == n of { True -> i; False -> spin (i + 1) n }

total :: Nat -> Nat -> Nat -> Nat
total i n sum = case i == n of { True -> sum; False -> total (i + 1) n (sum + i) }

from :: Nat -> [Nat]
from n = Cons n (from (n + 1))

range :: Nat -> Nat -> [Nat]
range i n = case i == n of { True -> []; False -> Cons i (range (i + 1) n) }

find :: Nat -> [Nat] -> Nat
find n xs = case xs of { Cons y ys -> case y == n of { True -> y; False -> find n ys } }

below :: Nat -> Nat -> Nat
below i n = case i == n of { False -> choose i (below (i + 1) n) }

append :: [a] -> [a] -> [a]
append xs ys = foldr Cons ys xs

finalOf :: [Nat] -> Nat
finalOf xs = let front :: [Nat] free in let end :: Nat free in guard (append front [end] == xs) end

splitOn :: Nat -> [Nat] -> ([Nat], [Nat])
splitOn k xs = case xs of
  Cons y ys -> case y == k of { True -> Pair [] ys; False -> let p = splitOn k ys in Pair (Cons y (fst p)) (snd p) }

bits :: Nat -> Nat -> [Bool]
bits i n = case i == n of { True -> []; False -> Cons (choose False True) (bits (i + 1) n) }

costly :: Nat -> Nat
costly n = spin 0 100000 + n
";

const MEGABYTE: u64 = 1 << 20;

/// Searches the whole tree with each back end, and checks the last result.
fn check(goal: &str, strategy: Strategy, last: &str, holds: impl Fn(Stats) -> bool) {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    for backend in BACKENDS {
        let found =
            Engines::new(&loaded).machine(goal, &Settings { strategy, backend, ..Settings::default() });
        assert_eq!(
            (found.stop, found.results.last().unwrap().as_str()),
            (Some(Stop::Complete), last),
            "{goal}"
        );
        assert!(holds(found.stats), "{goal} with {strategy:?} and {backend:?}: {:?}", found.stats);
    }
}

#[test]
fn memory_follows_live_data() {
    for strategy in STRATEGIES {
        let is_flat = |stats: Stats| stats.peak_memory < 4 * MEGABYTE;
        check("spin 0 1000000", strategy, "1000000", is_flat);
        check("total 0 1000000 0", strategy, "499999500000", is_flat);
        check("find 1000000 (from 0)", strategy, "1000000", is_flat);
        check("find (choose 1 1000000) (from 0)", strategy, "1000000", is_flat);
        let halves = "let p = splitOn 999999 (from 0) in find 1000000 (append (fst p) (snd p))";
        check(halves, strategy, "1000000", is_flat);
    }
}

#[test]
fn the_widest_levels_of_a_finite_tree_are_never_parked() {
    let goal = "guard (length (filter id (bits 0 18)) == 18) 1";
    check(goal, Strategy::BreadthFirst, "1", |stats| stats.peak_memory < 16 * MEGABYTE);
}

#[test]
fn whatever_grows_is_counted_against_the_memory_limit() {
    const LIMIT: u64 = 24 * MEGABYTE;
    let loaded = Loaded::<Cumin>::new(SOURCE);
    let goals = [
        ("length (filter id (bits 1 0))", Strategy::BreadthFirst, Growth::Frontier),
        ("length (filter id (bits 1 0))", Strategy::DepthFirst, Growth::Depth),
        ("length (from 0)", Strategy::BreadthFirst, Growth::Computation),
        ("from 0", Strategy::Fair, Growth::Value),
    ];
    for (goal, strategy, growth) in goals {
        let settings = Settings { strategy, memory: Some(LIMIT), ..Settings::default() };
        let found = Engines::new(&loaded).machine(goal, &settings);
        assert_eq!(
            (found.stop, found.growth),
            (Some(Stop::Memory), Some(growth)),
            "{goal} with {strategy:?}"
        );
        let peak = found.stats.peak_memory;
        assert!((LIMIT / 2..LIMIT + LIMIT / 8).contains(&peak), "{goal} with {strategy:?} took {peak}");
    }
}

#[test]
fn recursion_and_equality_go_as_deep_as_memory_allows() {
    check("length (range 0 2000000)", Strategy::BreadthFirst, "2000000", |_| true);
    check("range 0 1000000 == range 0 1000000", Strategy::BreadthFirst, "True", |_| true);
    check("foldr Cons [] (range 0 300000) == range 0 (choose 5 300000)", Strategy::Fair, "True", |_| true);
}

#[test]
fn a_branch_may_be_suspended_just_as_it_enters_a_thunk_that_another_then_evaluates() {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    for delay in 0..4 {
        let goal = format!("let xs = range 0 9000 in choose (spin 0 {delay} + find 8999 xs) (length xs)");
        for found in Engines::new(&loaded)
            .machines(&goal, &Settings { strategy: Strategy::Fair, ..Settings::default() })
        {
            let mut wanted = [(8999 + delay).to_string(), "9000".to_owned()];
            wanted.sort();
            assert_eq!(found.sorted(), Vec::from_iter(&wanted));
        }
    }
}

#[test]
fn work_that_depends_on_no_guess_is_done_once() {
    for strategy in [Strategy::DepthFirst, Strategy::BreadthFirst] {
        let once = |stats: Stats| stats.steps < 150_000;
        check("let n = spin 0 100000 in below 0 20 + n", strategy, "100019", once);
        check("below 0 20 + spin 0 100000", strategy, "100019", once);
        check("Pair (below 0 20) (costly 1)", strategy, "Pair 19 100001", once);
        // Once for each value of the first guess.
        let twice = |stats: Stats| stats.steps < 300_000;
        check("let n = costly (choose 1 2) in n + below 0 20 + n", strategy, "200023", twice);
    }
}

#[test]
fn deep_branches_take_linear_work_under_every_strategy() {
    for strategy in STRATEGIES {
        let is_linear = |stats: Stats| stats.steps < 20_000 * 200;
        check("finalOf (range 0 20000)", strategy, "19999", is_linear);
        check("choose (below 0 20000) (below 0 20000)", strategy, "19999", is_linear);
    }
}

#[test]
fn the_children_of_a_number_node_are_counted_and_not_listed() {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    let settings = Settings { depth: Some(60), steps: Some(500_000), ..Settings::default() };
    let found = Engines::new(&loaded).machine("let n :: Nat free in guard (n == 100000) n", &settings);
    assert_eq!(found.results, ["100000"]);
    assert!(found.stats.peak_memory < 2 * MEGABYTE, "{:?}", found.stats);
}

#[test]
fn each_limit_ends_a_loop_and_keeps_the_results_so_far() {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    let mut engines = Engines::new(&loaded);
    let loops = ["spin 1 0", "length (from 0)", "guard (from 0 == from 0) 1"];
    for (backend, strategy) in BACKENDS.into_iter().flat_map(|backend| STRATEGIES.map(|it| (backend, it))) {
        let base = Settings { backend, strategy, ..Settings::default() };
        let mut stopped = |goal: &str, settings: Settings, stop| {
            let found = engines.machine(&format!("choose 7 ({goal})"), &settings);
            assert_eq!(
                (found.results, found.stop),
                (vec!["7".into()], Some(stop)),
                "{goal} with {settings:?}"
            );
        };
        loops
            .iter()
            .for_each(|goal| stopped(goal, Settings { steps: Some(200_000), ..base.clone() }, Stop::Steps));
        stopped(loops[1], Settings { memory: Some(8 * MEGABYTE), ..base.clone() }, Stop::Memory);
    }
}

#[test]
fn an_interrupt_ends_a_loop_in_native_code() {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    for backend in BACKENDS {
        let interrupt = Interrupt::default();
        let settings = Settings { backend, interrupt: interrupt.clone(), ..Settings::default() };
        let raiser = std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(100));
            interrupt.raise();
        });
        assert_eq!(Engines::new(&loaded).machine("spin 1 0", &settings).stop, Some(Stop::Interrupted));
        raiser.join().unwrap();
    }
}
