//! The denotational semantics: its equations on small terms, and that it agrees with everything else.

use salt::Salt;
use search::{Settings, Stop};

use crate::harness::Loaded;

const PROGRAM: &str = r"
from :: Nat -> List Nat
from = \n :: Nat -> Cons n (from (n + 1))
loop :: Set Nat
loop = loop
any :: forall a. Data a => Set a
any = unknown<:a:>
";

#[track_caller]
fn check(term: &str, index: u32, wanted: &str) {
    let found = Loaded::<Salt>::new(PROGRAM).denotation(term, index, Settings::default());
    assert_eq!((found.results.join("; ").as_str(), found.stop), (wanted, Stop::Complete));
}

#[test]
fn a_name_costs_one_index() {
    check("from 1", 0, "failed");
    check("from 1", 2, "Cons 1 (Cons 2 failed)");
    check("loop", 9, "failed");
}

#[test]
fn a_set_is_never_empty() {
    check(r"loop >>= \x :: Nat -> {1}", 5, "1");
    check(r"failed<:Set Nat:> >>= \x :: Nat -> {Just x}", 5, "Just failed");
}

#[test]
fn unknown_grows_with_the_index() {
    check("unknown<:Nat:>", 0, "0");
    check("unknown<:Nat:>", 2, "0; 1; 2; 3");
    check("unknown<:Bool:>", 0, "failed");
    check("any<:[Bool]:>", 2, "[]; Cons failed failed");
    check("any<:(Bool, Nat):>", 3, "Pair False 0; Pair False 1; Pair True 0; Pair True 1");
}

#[test]
fn only_maximal_elements_are_listed() {
    check("choose {Pair 1 failed} (choose {Pair failed 2} {Pair 1 3})", 3, "Pair failed 2; Pair 1 3");
    check(r"choose {\x :: Nat -> x} {\x :: Nat -> 0}", 3, "<function>");
}

#[test]
fn operators_and_case_need_their_operands() {
    check("[failed + 1, 1 + failed, 1 + 2]", 0, "[failed, failed, 3]");
    check("[Pair 0 failed == Pair 1 2, Pair failed 0 == Pair 2 1, [1] == [1]]", 0, "[False, failed, True]");
    check("[case failed of { True -> 1; b -> 2 }, case False of { True -> 1; b -> 2 }]", 0, "[failed, 2]");
    check("case False of True -> 1", 0, "failed");
}

#[test]
fn the_limits_hold() {
    let program = Loaded::<Salt>::new(PROGRAM);
    let small = || Settings { memory: Some(1 << 20), ..Settings::default() };
    assert_eq!(program.denotation("unknown<:Nat:>", 80, small()).stop, Stop::Memory);
    assert_eq!(program.denotation("loop", u32::MAX, small()).stop, Stop::Memory);
    let interrupted = Settings::default();
    interrupted.interrupt.raise();
    assert_eq!(program.denotation("unknown<:Nat:>", 80, interrupted).stop, Stop::Interrupted);
}
