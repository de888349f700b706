//! `equiv` and `:equiv`: the pairs of `equivalences.toml`, and what is said about them.

use serde::Deserialize;

use crate::cases::table;
use crate::harness::{Folder, quoted, run};

#[derive(Deserialize)]
struct Table {
    pair: Vec<Pair>,
}

#[derive(Deserialize)]
struct Pair {
    left: String,
    right: String,
    context: Option<String>,
}

#[test]
fn each_pair_is_proved_or_has_a_context_that_can_be_pasted() {
    let folder = Folder::with_programs();
    for Pair { left, right, context } in table::<Table>("equivalences").pair {
        let answer = folder
            .run(&format!("cumin equiv laws.cumin -e {} -e {} --format json", quoted(&left), quoted(&right)))
            .json();
        assert_eq!(
            answer["verdict"],
            if context.is_some() { "different" } else { "equivalent" },
            "{left}, {right}"
        );
        let example = &answer["counterexample"];
        let Some(context) = example["context"].as_str() else { continue };
        assert!(context.matches('□').count() == 1 && !context.contains('\n'), "{context}");
        folder.write(
            "more.cumin",
            folder.read("laws.cumin") + example["definitions"].as_str().unwrap_or_default(),
        );
        for (hand, side) in [("left", &left), ("right", &right)] {
            let goal = quoted(&context.replace('□', &format!("({side})")));
            let results = folder.run(&format!("cumin eval more.cumin -e {goal} --unique")).lines();
            assert_eq!(results.iter().any(|it| example["result"] == **it), example["only"] == hand, "{goal}");
        }
    }
}

#[test]
fn the_text_shows_both_sides_and_which_has_fewer_values() {
    run("cumin equiv laws.cumin -e 'double coin' -e 'coin + coin'").shows(&[
        "different",
        "> double coin\n   = 0\n   = 2\n",
        "> coin + coin\n",
        "Every value of the left is proved to be one of the right",
    ]);
    run("cumin equiv laws.cumin -e mayRoot -e 'choose root inc'").shows(&["equivalent"]);
}

#[test]
fn a_context_brings_the_functions_that_it_needs() {
    let folder = Folder::empty();
    folder.write("calls.cumin", "once :: (Bool -> Nat) -> Bool\nonce k = let n = k True in n == n\ntwice :: (Bool -> Nat) -> Bool\ntwice k = k True == k True\n");
    folder.run("cumin equiv calls.cumin -e once -e twice").shows(&[
        "different",
        "eitherOf ::",
        "> twice (eitherOf ",
    ]);
}

#[test]
fn require_is_a_gate_and_faults_are_located() {
    run("cumin equiv -e 'not True' -e False --require").exits(0);
    run("cumin equiv -e and -e or --require").exits(1);
    run("cumin equiv -e and").exits(2);
    run("cumin equiv -e and -e 1").exits(1).says(&["different types", "<right>:1:1", "<left>:1:1"]);
    run("cumin equiv -e and -e nand").exits(1).says(&["<right>:1:1", "nand"]);
}

#[test]
fn the_prompt_splits_at_the_sign_that_belongs_to_no_let() {
    let input = ":equiv let x = 1 in x == 1 = True\n:equiv and ≅ or\n:equiv 1\n";
    Folder::empty().feed("cumin", input).shows(&["equivalent", "different"]).says(&["LEFT = RIGHT"]);
}
