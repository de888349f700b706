//! Partial values on every machine. `tests/properties` holds them to the denotational semantics.

use cumin::Cumin;
use search::{Parts, Settings, Stop};

use crate::compare::{Engines, STRATEGIES};
use crate::harness::Loaded;

const SOURCE: &str = "
data Tree = Node Tree Tree

loop :: Nat
loop = loop

everything :: Tree
everything = Node everything everything

range :: Nat -> Nat -> [Nat]
range i n = case i == n of { True -> failed; False -> Cons i (range (i + 1) n) }
";

fn partial(depth: u32) -> Settings {
    Settings { parts: Parts::Partial { depth }, ..Settings::default() }
}

#[test]
fn each_branch_gives_its_parts_whatever_became_of_the_others() {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    let mut engines = Engines::new(&loaded);
    let goals: [(&str, &[&str]); 6] = [
        ("guard (choose False False) 1", &["failed"]),
        ("Pair (length (range 0 500)) (choose 1 2)", &["Pair failed 1", "Pair failed 2"]),
        ("let bad = length (range 0 3) in Pair bad (Just (bad + 1))", &["Pair failed (Just failed)"]),
        ("let b :: Bool free in Pair (guard (b == True) 1) b", &["Pair 1 True", "Pair failed False"]),
        ("let n :: Nat free in guard (n + 1 == 9) (Pair (guard (n == 0) 0) n)", &["Pair failed 8"]),
        ("range 0 9", &["Cons 0 (Cons 1 (Cons 2 (Cons ... ...)))"]),
    ];
    for (goal, wanted) in goals {
        for strategy in STRATEGIES {
            for found in engines.machines(goal, &Settings { strategy, ..partial(3) }) {
                assert_eq!(found.sorted(), wanted, "{goal} with {strategy:?}");
                assert_eq!(found.stop, Some(Stop::Complete));
            }
        }
    }
}

#[test]
fn a_thunk_that_has_failed_is_not_tried_again() {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    let goal = "let x = length (choose (range 0 2) [7]) in [x + 0, x + 1, x]";
    for found in Engines::new(&loaded).machines(goal, &partial(9)) {
        assert_eq!(found.results, ["[failed, failed, failed]", "[1, 2, 1]"]);
    }
}

#[test]
fn a_loop_and_an_infinite_tree_hide_no_later_part() {
    let loaded = Loaded::<Cumin>::new(SOURCE);
    let found = Engines::new(&loaded).machine("Pair (Pair loop everything) [1, 2]", &partial(40));
    let [value] = &found.results[..] else { panic!("{} results", found.results.len()) };
    assert!(value.starts_with("Pair (Pair ... (Node (Node") && value.ends_with(" [1, 2]"));
}
