//! `eval`: the recorded results on every engine, and each way of printing them.

use serde_json::json;

use crate::cases::{Case, as_set, cases, sorted};
use crate::harness::{Folder, Run, quoted, run};

const ENGINES: [&str; 2] = ["machine", "rules"];

/// Evaluates in `choice.cumin` on both engines.
fn on_both(expr: &str, flags: &str) -> [Run; 2] {
    ENGINES
        .map(|engine| run(&format!("cumin eval choice.cumin -e {} --engine {engine} {flags}", quoted(expr))))
}

#[track_caller]
fn check(expr: &str, flags: &str, lines: &[&str]) {
    for run in on_both(expr, flags) {
        run.exits(0).prints(lines);
    }
}

#[test]
fn both_engines_give_the_recorded_results_in_order() {
    let folder = Folder::with_programs();
    for case in cases::<Case>("eval") {
        for engine in ENGINES {
            let line =
                format!("cumin eval {} {} --no-solve --engine {engine}", case.question(), case.flags());
            folder.run(&line).exits(0).prints(&case.results);
        }
    }
}

#[test]
fn every_strategy_finds_the_same_results() {
    let folder = Folder::with_programs();
    for case in cases::<Case>("eval").into_iter().filter(Case::is_finite) {
        for (strategy, engine) in
            ["dfs", "iddfs", "fair"].into_iter().flat_map(|it| ENGINES.map(|engine| (it, engine)))
        {
            let line = format!("cumin eval {} --strategy {strategy} --engine {engine}", case.question());
            assert_eq!(sorted(folder.run(&line).lines()), sorted(case.results.clone()), "{line}");
        }
    }
}

#[test]
fn instantiations_may_be_left_out() {
    let folder = Folder::with_programs();
    for case in cases::<Case>("eval") {
        let source = folder.read(&case.program);
        let bare: Vec<_> =
            source.split("<:").map(|piece| piece.split_once(":>").map_or(piece, |it| it.1)).collect();
        folder.write(&case.program, bare.join(" "));
        folder
            .run(&format!("cumin eval {} {} --no-solve", case.question(), case.flags()))
            .prints(&case.results);
    }
}

#[test]
fn relaxed_syntax_fair_search_and_solving_give_their_results() {
    let folder = Folder::with_programs();
    for case in cases::<Case>("beyond") {
        for engine in ENGINES.into_iter().filter(|engine| case.topic != "solve" || *engine == "machine") {
            let line =
                format!("cumin eval {} {} --engine {engine} --timeout 60", case.question(), case.flags());
            assert_eq!(sorted(folder.run(&line).lines()), sorted(case.results.clone()), "{line}");
        }
    }
}

#[test]
fn salt_lists_the_elements_of_a_set() {
    let folder = Folder::with_programs();
    for case in cases::<Case>("salt") {
        let line = format!("salt eval {} {}", case.question(), case.flags());
        assert_eq!(as_set(folder.run(&line).lines()), case.results, "{line}");
    }
}

#[test]
fn results_can_be_counted_and_made_unique() {
    check("coin + coin", "--count", &["4"]);
    check("coin + coin", "--unique", &["0", "1", "2"]);
    check("coin + coin", "--unique --count", &["3"]);
    check("choose (choose 1 1) (upFrom 0)", "--unique --limit 3 --strategy dfs", &["1", "0", "2"]);
    check("failed", "--count", &["0"]);
    check("spin", "--limit 0", &[]);
}

#[test]
fn typed_results_carry_their_instantiations() {
    check("Just [1]", "--typed", &["Just<:List Nat:> [1]<:Nat:>"]);
    check("Pair (const True) (Cons [])", "", &["Pair (const True) (Cons [])"]);
    check("const<:Maybe Bool, Nat:> Nothing", "--typed", &["const<:Maybe Bool, Nat:> Nothing<:Bool:>"]);
    run("salt eval -e '{Just 1}' --typed").prints(&["Just<:Nat:> 1"]);
    run("salt eval -e '{Pair {1} not}'").prints(&["Pair <set> <function>"]);
}

#[test]
fn a_symbolic_answer_names_the_variables_that_nothing_looked_at() {
    let shared = "let x :: Nat free in let y :: [Bool] free in [Pair x y, Pair x []]";
    check(shared, "--symbolic", &["[Pair _a _b, Pair _a []]"]);
    check("let b :: Bool free in Pair b (not b)", "--symbolic", &["Pair False True", "Pair True False"]);
    check("let x :: [Nat] free in guard (length x == 2) x", "--symbolic --limit 1", &["[_a, _b]"]);
    check("let x :: [Nat] free in Just (Cons 1 x)", "--symbolic", &["Just (Cons 1 _a)"]);
}

#[test]
fn a_flat_normal_form_comes_with_its_heap() {
    run("cumin eval -e 'let x :: [Bool] free in x' --flat").prints(&[
        "[_1_x -> Nil] : Nil",
        "[_1_x -> Cons _2_x _3_x, _2_x -> free :: Bool, _3_x -> free :: List Bool] : Cons _2_x _3_x",
    ]);
    run("cumin eval -e 'Just (1 + failed)' --flat").prints(&["[_1_arg -> 1 + failed] : Just _1_arg"]);
}

#[test]
fn json_is_one_document_that_says_how_the_search_ended() {
    for run in on_both("upFrom 0", "--depth 2 --format json") {
        assert_eq!(run.json(), json!({"type": "Nat", "results": ["0", "1"], "count": 2, "end": "depth"}));
    }
    for run in on_both("coin", "--count --stats --format json") {
        assert_eq!((&run.json()["count"], &run.json()["stats"]["guesses"]), (&json!(2), &json!(1)));
    }
}

#[test]
fn standard_error_says_why_there_are_no_more_results() {
    for (expr, flags, words) in [
        ("failed", "", "no result"),
        ("upFrom 0", "--depth 2", "depth limit of 2"),
        ("upFrom 0", "--limit 2", "limit on results"),
        (
            "guard (coin == 1) 5",
            "--stats --no-solve",
            "guesses: 1\nfailures: 1\ncollections: 0\npeak memory: ",
        ),
    ] {
        for run in on_both(expr, flags) {
            run.exits(0).says(&[words]);
        }
    }
    assert_eq!(run("cumin eval -e 1").err, "");
}

#[test]
fn long_and_deep_results_are_printed_whole() {
    let folder = Folder::empty();
    let range = "range :: Nat -> Nat -> [Nat]\nrange i n = case i == n of { True -> []; False -> Cons i (range (i + 1) n) }";
    let deep = format!("{}S Z{}", "S (".repeat(20_000), ")".repeat(20_000));
    folder.write("big.cumin", format!("{range}\ndata U = Z | S U\ndeep :: U\ndeep = {deep}\n"));
    for (engine, length) in [("machine", 1_000_000), ("rules", 20_000)] {
        let eval =
            |expr: &str| folder.run(&format!("cumin eval big.cumin -e '{expr}' --engine {engine}")).lines();
        assert!(
            eval(&format!("range 0 {length}")) == [format!("{:?}", Vec::from_iter(0..length))],
            "{engine}"
        );
        assert!(eval("deep") == [&*deep], "{engine}");
    }
}

#[test]
fn misuse_exits_with_2() {
    for line in [
        "cumin eval",
        "cumin eval -e 1 --depth=-1",
        "cumin eval -e 1 --memory much",
        "cumin eval -e 1 --prelude salt",
        "cumin translate choice.cumin -s --tighten",
        "cumin det",
        "cumin chek choice.cumin",
        "salt eval -e 1 --engine rules",
        "salt eval -e 1 --flat",
    ] {
        run(line).exits(2).says(&["error"]);
    }
}

#[test]
fn completions_and_man_pages_cover_the_commands() {
    run("cumin completions bash").exits(0).shows(&["translate", "--no-solve"]);
    run("salt man").exits(0).shows(&[".TH salt 1", "eval"]);
    let folder = Folder::empty();
    folder.run("cumin man -o man1").exits(0);
    assert!(folder.read("man1/cumin-eval.1").contains("strategy"));
    assert!(folder.read("man1/cumin2salt.1").contains("Out.salt"));
}
