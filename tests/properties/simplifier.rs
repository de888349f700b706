//! What the simplifier and the choice of names make of small expressions.

use cumin::Cumin;
use translate::{Packaging, Rendering};

use crate::harness::{Loaded, squeezed};

const PROGRAM: &str = "coin :: Nat\ncoin = choose 0 1\nf :: Nat -> Nat\nf x = x";

#[track_caller]
fn check(expression: &str, wanted: &str) {
    let source = Loaded::<Cumin>::new(PROGRAM);
    let found = translate::expression(&source.program, &source.expression(expression), Rendering::Simplified);
    assert_eq!(squeezed(&found.unwrap()), wanted);
}

#[test]
fn it_reaches_the_results_of_the_thesis() {
    check("1 + 1", "{1 + 1}");
    check("let x = coin in x", "coin");
    check("Cons coin Nil", r"coin >>= \n :: Nat -> {[n]<:Nat:>}");
    check("f coin", r"f >>= \f' :: (Nat -> Set Nat) -> coin >>= f'");
}

#[test]
fn it_sees_through_a_partly_applied_constructor() {
    check("Pair (1 + 1) coin", r"coin >>= \n :: Nat -> {Pair<:Nat, Nat:> (1 + 1) n}");
}

#[test]
fn it_never_duplicates_work() {
    check("let x = 1 + 1 in x + x", r"(\x :: Nat -> {x + x}) (1 + 1)");
    check("let x = 1 + 1 in let y = x in y + y", r"(\y :: Nat -> {y + y}) (1 + 1)");
    check("Pair<:Bool, Nat:> (1 == 2)", r"(\b :: Bool -> {\n :: Nat -> {Pair<:Bool, Nat:> b n}}) (1 == 2)");
    check(
        "let same = 1 == 2 in Pair coin same",
        r"(\same :: Bool -> coin >>= \n :: Nat -> {Pair<:Nat, Bool:> n same}) (1 == 2)",
    );
}

#[test]
fn it_drops_unused_values_but_no_draw() {
    check("let x = 1 + 1 in let y = x + x in let z = y + y in 0", "{0}");
    check("let x = coin in 0", r"coin >>= \x :: Nat -> {0}");
}

#[test]
fn a_name_changes_only_if_it_would_capture() {
    check(
        "let x = coin in let x = x + coin in x + x",
        r"coin >>= \x :: Nat -> coin >>= \n :: Nat -> (\x :: Nat -> {x + x}) (x + n)",
    );
    check(
        "let x = coin in (let x = coin in x + 1) + x",
        r"coin >>= \x :: Nat -> coin >>= \x1 :: Nat -> {x1 + 1 + x}",
    );
    check(
        "(let coin = coin in coin + 1) + coin",
        r"coin >>= \coin1 :: Nat -> coin >>= \n :: Nat -> {coin1 + 1 + n}",
    );
    check("coin + (let n = coin in n + n)", r"coin >>= \n1 :: Nat -> coin >>= \n :: Nat -> {n1 + (n + n)}");
}

#[test]
fn top_level_names_that_salt_has_already_get_a_suffix() {
    let source =
        Loaded::<Cumin>::new("data Set = Set\ndata Set1 = One\nid :: Set\nid = Set\nid1 :: Set\nid1 = id");
    let text = translate::program(&source.program, Rendering::Simplified, Packaging::WithoutPrelude).unwrap();
    let wanted = "data Set2 = Set data Set1 = One id2 :: Set Set2 id2 = {Set} id1 :: Set Set2 id1 = id2";
    assert_eq!(squeezed(&text), format!("{{-# PRELUDE cumin #-}} {{-# GENERATED #-}} {wanted}"));
}

#[test]
fn names_that_the_thesis_tools_cannot_read_are_respelt() {
    let source = Loaded::<Cumin>::new(
        "data T _b b = T _b b\n_f :: _b -> b -> b\n_f _in _x = _x\nf :: Nat -> Nat\nf x = let _x = x in let 数 = _x in _f x 数\n数 :: Nat\n数 = 1",
    );
    let text = translate::program(&source.program, Rendering::Literal, Packaging::WithoutPrelude).unwrap();
    let words = || text.split(|c: char| !c.is_alphanumeric() && c != '_');
    assert!(!words().any(|word| word.starts_with(['_', '数'])), "{text}");
    assert!(["b1", "f1", "x_in", "x1", "x数"].iter().all(|name| words().any(|word| word == *name)), "{text}");
    assert_eq!(
        Loaded::<salt::Salt>::new(&text).evaluate(r"f >>= \g :: (Nat -> Set Nat) -> g 3").results,
        ["3"]
    );
}
