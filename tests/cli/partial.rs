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
fn so_does_the_machine_in_both_languages() {
    let folder = Folder::with_programs();
    folder.run("cumin translate partial.cumin -o partial.salt").exits(0);
    for case in cases::<Case>("partial") {
        let term = quoted(&folder.run(&format!("cumin translate {}", case.question())).out);
        for command in
            [format!("cumin eval {}", case.question()), format!("salt eval partial.salt -e {term}")]
        {
            assert_eq!(
                sorted(folder.run(&format!("{command} --partial")).lines()),
                case.results,
                "{command}"
            );
        }
    }
}

#[test]
fn parts_without_an_end_are_given_up() {
    let eval = |rest| run(&format!("cumin eval partial.cumin {rest}")).exits(0);
    eval("-e 'from 1' --partial=2").prints(&["Cons 1 (Cons 2 (Cons ... ...))"]);
    assert_eq!(eval("-e 'from 1' --partial").out, eval("-e 'from 1' --partial=40").out);
    assert_eq!(sorted(eval("-e 'Pair loop coin' --partial").lines()), ["Pair ... 0", "Pair ... 1"]);
    assert_eq!(sorted(eval("-e 'choose loop 1' --partial").lines()), ["...", "1"]);
}

#[test]
fn an_endless_search_streams_and_skips_what_is_covered() {
    let endless = "let n :: Nat free in Pair n (choose failed (choose 1 failed))";
    run(&format!("cumin eval -e '{endless}' --partial --limit 2")).prints(&["Pair 0 1", "Pair 1 1"]);
    let never_whole = "let n :: Nat free in Pair n failed<:Nat:>";
    run(&format!("cumin eval -e '{never_whole}' --partial --limit 2 --memory 40M"))
        .prints(&["Pair 0 failed", "Pair 1 failed"]);
}

#[test]
fn the_repl_offers_partial_values_only_if_there_are_some() {
    let session = Folder::with_programs()
        .feed("cumin partial.cumin", "Pair coin failed\n:set partial\nPair coin failed\n");
    session
        .says(&["`:set partial` shows `Pair 0 failed`"])
        .shows(&["no result", " = Pair 0 failed\n = Pair 1 failed"]);
    assert!(!Folder::empty().feed("cumin", "1 + failed\n").says(&["fails at"]).err.contains("partial"));
    Folder::empty().feed("salt", "{Just failed<:Nat:>}\n").says(&["`:set partial` shows `Just failed`"]);
}

#[test]
fn through_a_pipe_an_endless_value_is_named_but_not_cut_short() {
    Folder::with_programs()
        .feed("cumin partial.cumin", ":set memory=30M\nfrom 1\n")
        .says(&["keeps growing", "Cons 1 (Cons 2 (Cons 3"])
        .shows(&["no result", "ran out of memory"]);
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
        ("--partial --flat", "flat"),
        ("--partial --symbolic", "symbolic"),
        ("--partial --engine rules", "rules"),
        ("--partial=3 --engine denotational --index 3", "depth"),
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
