//! Partial values: the denotational engine, `--partial`, and what the REPL says unasked.

use crate::cases::{Case, cases, sorted};
use crate::harness::{Folder, quoted, run};

#[test]
fn the_denotational_engine_gives_the_maximal_values() {
    let folder = Folder::with_programs();
    for case in cases::<Case>("partial") {
        let found = folder.run(&format!("cumin eval {} --engine denotational --index 14", case.question()));
        assert_eq!(sorted(found.lines()), case.results, "{}", case.question());
    }
    let term = quoted(r"unknown<:Nat:> >>= \n :: Nat -> {Pair n failed<:Bool:>}");
    run(&format!("salt eval -e {term} --engine denotational --index 1 --typed"))
        .prints(&["Pair<:Nat, Bool:> 0 failed<:Bool:>", "Pair<:Nat, Bool:> 1 failed<:Bool:>"]);
}

#[test]
fn the_denotational_engine_keeps_to_the_limits() {
    let eval = |limit| {
        run(&format!("cumin eval -e 'let n :: Nat free in n' --engine denotational --index 60 {limit}"))
    };
    eval("--memory 20M").exits(3).says(&["memory"]);
    eval("--timeout 0.05").exits(3).says(&["time"]);
}

#[test]
fn flags_that_contradict_each_other_are_usage_errors() {
    for (flags, word) in [
        ("--index 3", "--engine denotational"),
        ("--engine denotational", "index"),
        ("--engine denotational --index 3 --depth 2", "depth"),
        ("--engine denotational --index 3 --strategy dfs", "strategy"),
        ("--engine denotational --index 3 --symbolic", "symbolic"),
    ] {
        run(&format!("cumin eval -e 1 {flags}")).exits(2).prints(&[""; 0]).says(&[word]);
    }
    run("cumin tree -e 1 --engine denotational --index 3").exits(2).says(&["follows the rules"]);
}

#[test]
fn the_repl_says_where_branches_fail() {
    let folder = Folder::empty();
    folder.write("odd.cumin", "pick :: Nat -> Nat\npick n = case n == 0 of\n  False -> guard (n == 9) n\n");
    folder
        .feed("cumin odd.cumin", "pick (choose 0 (choose 1 2))\npick 0\n")
        .says(&["2 of 3 branches fail at odd.cumin:3:12, in `False -> guard (n == 9) n`\n"])
        .says(&["evaluation fails at odd.cumin:2:10"]);
    assert!(!folder.run("cumin eval odd.cumin -e 'pick 0'").err.contains("fails at"));
}
