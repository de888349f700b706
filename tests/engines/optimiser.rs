//! Fusion and strictness against the rules. Each goal gets new machines, since the first goal is optimised most.

use cumin::Cumin;
use search::{Settings, Stop, Strategy};

use crate::compare::{BACKENDS, Engines, literal};
use crate::harness::{Loaded, comparable, for_some};

const SOURCE: &str = include_str!("optimiser.cumin");
const STEPS: u64 = 30_000;

/// Whether the rules came to an end. If they did, so does the machine, with the same results in the same order.
fn agrees(loaded: &Loaded<Cumin>, goal: &str, depth: Option<u64>) -> bool {
    let settings = Settings { depth, steps: Some(STEPS), ..literal(Strategy::BreadthFirst) };
    let mut engines = Engines::new(loaded);
    let wanted = engines.rules(goal, &settings);
    if wanted.stop != Some(Stop::Steps) {
        for backend in BACKENDS {
            let found = engines.machine(goal, &Settings { backend, ..settings.clone() });
            assert_eq!((&found.results, found.stop), (&wanted.results, wanted.stop), "{goal}");
        }
    }
    wanted.stop != Some(Stop::Steps)
}

#[test]
fn generated_programs_agree_with_the_rules() {
    for_some(2, |sample| {
        let loaded = Loaded::<Cumin>::new(&sample.source);
        for goal in &sample.goals {
            comparable(agrees(&loaded, goal, Some(6)));
        }
    });
}

#[test]
fn every_pipeline_agrees_with_the_rules() {
    let sources = [
        "range 0 5",
        "broken 0 3",
        "append (range 0 2) loop",
        "Cons loop (range 1 3)",
        "range coin 3",
        "through 1 3",
    ];
    let stages = [
        "map (unless 2)",
        "filter (differs 1)",
        "take 0 2",
        "drop 0 1",
        "zipWith plus (range 5 7)",
        "flip (zipWith plus) (range 5 8)",
        "append (range 0 2)",
        "suffixes",
        "scan 0",
    ];
    let sinks =
        ["id", "length", "foldr plus 0", "foldl addLength 0", "foldl addLength loop", "foldl addCoin coin"];
    let (loaded, mut compared) = (Loaded::<Cumin>::new(SOURCE), 0);
    for (row, first) in stages.iter().enumerate() {
        for (column, second) in stages.iter().enumerate() {
            for (offset, source) in sources.iter().enumerate() {
                let sink = sinks[(row + 2 * column + offset) % sinks.len()];
                compared +=
                    usize::from(agrees(&loaded, &format!("{sink} ({second} ({first} ({source})))"), None));
            }
        }
    }
    assert!(compared > 300, "only {compared}");
}

#[test]
fn no_failure_becomes_a_loop_and_no_choice_moves() {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    for goal in [
        "foldl addLength loop (broken 0 3)",
        "foldl addLength (length (range 1 0)) (Cons 1 failed)",
        "foldl addLength 0 (Cons loop (broken 0 1))",
        "foldl addCoin coin (range 0 (choose 1 2))",
        "counted (foldl tally (Sums loop 0) (range 0 3))",
        "combined loop (foldl tally (Sums loop 0) (broken 0 3))",
        "let n = length [1] in combined n (foldl tally (Sums n failed) (range n 3))",
        "let n = length [1] in Pair (combined n (foldl tally (Sums n n) [n, 2])) (foldl tally (Sums n 0) [3])",
        "combined coin (foldl tally (Sums coin coin) (range coin 2))",
        "drain coin (stream 0 (coin + 1))",
        "weigh (unless 0 coin) (full coin 2)",
        "run (ticks coin [coin, 1]) coin",
        "let m = ticks coin [1] in Pair (run m 0) (run m 0)",
    ] {
        assert!(agrees(&loaded, goal, None), "{goal}");
    }
}

#[test]
fn accumulators_take_constant_space() {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    for (goal, wanted) in [
        ("foldl addLength 0 (range 0 500000)", "1000000"),
        ("foldl addLength 0 (map (unless 600000) (filter (differs 7) (range 0 500000)))", "999998"),
        ("foldl addLength 0 (foldr append [] (map (range 0) [250000, 250000]))", "1000000"),
        ("foldl addLength 0 (range coin 500000)", "999998"),
        ("coin + foldl addLength 0 (filter (differs 7) (range 0 500000))", "999999"),
        ("foldl addLength 0 (map (plus coin) (range 0 500000))", "1000000"),
        ("combined 7 (foldl tally (Sums 0 0) (range 0 500000))", "1500007"),
        ("combined 7 (foldl tally (Sums 0 0) (through 1 500000))", "1500007"),
        ("drain 0 (stream 0 500000)", "1000000"),
        ("weigh 0 (full 0 19)", "1048574"),
    ] {
        let found = Engines::new(&loaded).machine(goal, &Settings::default());
        assert_eq!(found.results.last().map(String::as_str), Some(wanted), "{goal}");
        assert!(found.stats.peak_memory < 4 << 20, "{goal}: {:?}", found.stats);
    }
}
