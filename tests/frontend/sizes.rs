//! Large programs are read, checked, printed and dropped on a small stack. Past a limit, the limit is named.

use cumin::Cumin;
use frontend::Language;
use salt::Salt;

use crate::{format, load};

const DEEP: usize = 20_000;

fn check<L: Language>(signature: &str, body: &str) {
    let formatted = format::<L>(&format!("data U = Z | S U\nf :: {signature}\nf = {body}\n"));
    load::<L>(&formatted).unwrap();
    assert!(
        formatted.lines().all(|line| line.len() - line.trim_start().len() <= 40),
        "indentation is bounded"
    );
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn long_programs() {
    check::<Cumin>("[Nat]", &format!("[{}0]", "1, ".repeat(100_000)));
    check::<Cumin>("Nat", &nested("1 + ", "1", "", DEEP));

    let functions = (1..DEEP).map(|n| format!("f{n} :: Nat\nf{n} = f{} + 1\n", n - 1));
    assert_eq!(
        load::<Cumin>(&format!("f0 :: Nat\nf0 = 0\n{}", functions.collect::<String>()))
            .unwrap()
            .visible
            .len(),
        DEEP + 16
    );
}

#[test]
fn deep_expressions() {
    check::<Cumin>("U", &nested("S (", "Z", ")", DEEP));
    check::<Cumin>("Nat", &nested("let x = 0 in ", "x", "", DEEP));
    check::<Cumin>("Nat", &nested("let x = ", "0", " in x", DEEP));
    check::<Cumin>("Nat", &nested("case Z of { S _ -> 0; Z -> ", "1", " }", DEEP));
    check::<Salt>("Set Nat", &nested("{1} >>= \\x :: Nat -> ", "{x}", "", DEEP));
}

#[test]
fn deep_types() {
    check::<Cumin>(&nested("[", "Nat", "]", DEEP), &nested("[", "0", "]", DEEP));
    check::<Cumin>("Nat", &format!("let x = Nil in {}", nested("let x = Just x in ", "0", "", DEEP)));
    check::<Salt>(&nested("Nat -> ", "Nat", "", DEEP), &nested("\\x :: Nat -> ", "x", "", DEEP));
    check::<Salt>(&nested("Set (", "Nat", ")", DEEP), &nested("{", "0", "}", DEEP));
}

#[test]
fn a_long_chain_of_data_types() {
    let types: String = (0..DEEP).map(|n| format!("data T{n} = C{n} T{}\n", n + 1)).collect();
    let shown =
        load::<Cumin>(&format!("{types}data T{DEEP} = F (Nat -> Nat)\nf :: T0\nf = let x :: T0 free in x"))
            .unwrap_err();
    assert!(shown.contains("`F` holds a function") && shown.len() < 3000, "{shown}");
}

#[test]
fn limits_are_named() {
    let refusal = |body: String| load::<Cumin>(&format!("f :: Nat\nf = {body}\n")).unwrap_err();
    let doubling = refusal(format!("let x = 0 in\n{}", nested("  let x = Pair x x in\n", "  0", "", 100)));
    insta::assert_snapshot!(doubling + &refusal(nested("(", "0", ")", 250_001)));
    assert!(refusal(nested("1 + ", "1", "", 250_001)).contains("limit of 250,000 levels"));
}

#[test]
fn a_long_cycle_is_an_infinite_type() {
    let text = format!(
        "f :: [Nat]\nf = let x = failed in let _ = choose x ({}) in []",
        nested("Just (", "x", ")", 200)
    );
    assert!(load::<Cumin>(&text).unwrap_err().contains("a type that contains itself"));
}
