//! The REPL, read from a pipe.

use crate::harness::{Folder, Run};

fn talk(lines: &str) -> Run {
    let run = Folder::with_programs().feed("cumin choice.cumin", lines).exits(0);
    assert!(!run.out.contains('\x1b') && !run.err.contains('\x1b'), "colour in a pipe");
    run
}

#[test]
fn an_answer_has_its_type_its_results_its_end_and_its_time() {
    talk("double coin\n:q\n7\n")
        .shows(&[" :: Nat\n = 0\n = 2\n\n2 results; the search is complete\nCPU time", "Bye.\n"]);
    talk("coin + 5").shows(&["= 5", "= 6"]);
    talk(":f Just (1 + 1)\n:force 2 + 2\n").shows(&["= Just 2", "= 4"]);
    talk(":e let x :: List Bool free in x\n").shows(&[
        "~>",
        "Nil",
        "~>",
        "free :: Bool",
        "free :: List Bool",
    ]);
}

#[test]
fn an_error_or_a_limit_does_not_end_the_session() {
    talk("True + 1\n:nonsense\n:relaod\n:type\n:set depth=-1\n:set timeout=0.1\nspin\n\n40 + 2\n")
        .shows(&["out of time", "= 42"])
        .says(&["Bool", ":help", "`:reload`", "`:type EXPR`", "whole number"]);
}

#[test]
fn settings_are_shown_and_take_effect() {
    talk(":g\n:s depth=3\n:set strategy = dfs\n:get\n").shows(&[
        "depth=inf",
        "strategy=bfs",
        "depth=3",
        "strategy=dfs",
    ]);
    talk(":set depth=2\r\nupFrom 0\r\n")
        .shows(&[" = 0\n = 1\n\n2 results; the search was cut at the depth limit"]);
    talk(":set limit 100\nupFrom 0\n").shows(&[" = 99\n\n100 results"]);
    talk(":set typed unique=on no-solve\nJust (choose 1 1)\n:get solve\n")
        .shows(&["Just<:Nat:> 1\n\n", "solve=off"]);
    talk(":set depth=1 strategy=best\n:get depth\n").shows(&["depth=inf"]).says(&["bfs, dfs, iddfs, fair"]);
    talk(":set memory=1G\n").prints(&["Loaded choice.cumin."]);
}

#[test]
fn every_option_of_eval_is_a_setting() {
    let (help, settings) = (Folder::empty().run("cumin eval -h").out, talk(":get\n").out);
    let options =
        help.split_once("Search:").unwrap().1.split_whitespace().filter_map(|word| word.strip_prefix("--"));
    let names: Vec<_> =
        options.map(|option| option.trim_start_matches("no-").trim_end_matches("[=<N>]")).collect();
    assert!(
        names.len() > 10 && names.iter().all(|name| settings.contains(&format!("* {name}="))),
        "{names:?}"
    );
}

#[test]
fn input_may_span_several_lines() {
    talk("let x = 20 in\n  x +\nx\n").shows(&["= 40"]);
    talk("case True of\n  False -> 1\n  True -> 2\n3\n").shows(&["= 2", "= 3"]);
    talk(":type [1,\n 2]\n").shows(&[":: List Nat"]);
    talk("1 +\n\n5\n").shows(&["= 5"]).says(&["error"]);
    talk(":{\nping :: Nat\nping = choose 1 pong\n\npong :: Nat\npong = ping\n:}\n:set limit=1\npong\n")
        .shows(&["= 1"]);
}

#[test]
fn an_unfinished_line_swallows_no_other() {
    for unfinished in
        ["let y = 3", "(1 +", "[1,", "{- note", "f :: Nat", "f :: Nat\nf = (1", ":type (1", ":{", "data T ="]
    {
        for rest in ["40 + 1\n40 + 2\n", "40 + 1\ndouble 21\n\n", "40 + 1\ng :: Nat\ng = 42\ng\n:quit\n"] {
            talk(&format!("{unfinished}\n{rest}")).shows(&["= 41", "= 42"]);
        }
    }
    talk("(1 +\n2)\nlet y = 4\nin y\n").shows(&["= 3", "= 4"]);
    talk("  f :: Nat\n  f = 5\n  f\n").shows(&["= 5"]);
    talk("let y = [3]\n").says(&["no `in`", "`let y = [3] in y`", "y :: List Nat", "y = [3]"]);
}

#[test]
fn declarations_can_be_made_and_replaced_at_the_prompt() {
    let size =
        "data Size = Small | Large\nsize :: Size -> Nat\nsize s = case s of\n  Small -> 1\n  Large -> 2\n";
    talk(&format!("{size}size Large\n:reload\nsize Small\n")).shows(&["= 2", "Loaded", "= 1"]);
    talk("coin :: Nat\ncoin = 7\ndouble coin\n:r\ncoin\n").shows(&["= 14", "= 0"]).says(&["dropped `coin`"]);
    talk("double :: Bool\ndouble = True\ndouble 4\n").shows(&["= 8"]).says(&["error"]);
}

#[test]
fn the_program_can_be_inspected() {
    talk(":h\n").shows(&[":derive", ":quit"]);
    talk(":r\n:type twice\n").shows(&["(a -> a) -> a -> a"]);
    talk(":browse\n:browse prelude\n").shows(&["coin :: Nat\n", "data Bool = False | True\n", "map ::"]);
    talk(":info coin\n").shows(&["coin :: Nat\ncoin = choose", "choice.cumin:3", "nondeterministic"]);
    talk(":info Cons\n").shows(&["Cons :: forall a. a -> List a -> List a", "List a is a Data type if a is"]);
    talk("data F = F (Nat -> Nat)\n:i F\n:i duble\n").shows(&["never a Data type"]).says(&["`double`"]);
}

#[test]
fn the_other_tools_are_at_hand() {
    talk(":det maybeDouble1\n").shows(&["multideterministic"]);
    talk(":det map double\n:det\n").shows(&["deterministic", "pickAdder"]);
    talk(":translate 1 + 1\n").shows(&["{1 + 1}"]);
    talk(":steps 1 + 1\n").shows(&[">>=", "{1 + 1}"]);
    talk(":tree coin\n").shows(&["False → result 0"]);
    talk(":derive #2 coin\n").shows(&["coin ⇓! 1", "Guess True"]);
}

#[test]
fn a_failed_load_keeps_the_last_good_program() {
    let folder = Folder::with_programs();
    folder.write("bad file.cumin", "f :: Nat\nf = True\n");
    let lines = ":load \"bad file.cumin\"\n:reload\n:load gone\ndouble 2\n:l numbers\n:type difference\n";
    folder.feed("cumin choice.cumin", lines).exits(0).shows(&[
        "= 4",
        "Loaded numbers.cumin",
        "Nat -> Nat -> Nat",
    ]);
    folder
        .feed("cumin 'bad file.cumin'", "not True\n")
        .exits(0)
        .shows(&["= False"])
        .says(&["only the prelude"]);
}

#[test]
fn salt_has_the_same_repl_without_the_cumin_commands() {
    let lines = "bit\nthree :: Nat\nthree = 3\n{three}\n:info bit\n:tree bit\n:set engine=rules\n";
    let run = Folder::with_programs().feed("salt sets.salt", lines).exits(0);
    run.shows(&[":: Set Nat", "= 0", "= 1", "= 3", "bit ::"]).says(&["CuMin only", "CuMin only"]);
}
