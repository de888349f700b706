//! `theorem`: the equations that it states hold when they are run.

use serde::Deserialize;

use crate::cases::{sorted, table};
use crate::harness::{Folder, quoted, run};

#[derive(Deserialize)]
struct Table {
    instance: Vec<Instance>,
    condition: Vec<Conditions>,
}

/// Those that are only `true` or `false` may also be left unknown.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Conditions {
    name: String,
    with: String,
    holds: Vec<String>,
    fails: Vec<String>,
    r#true: Vec<String>,
    r#false: Vec<String>,
}

#[derive(Deserialize)]
struct Instance {
    name: String,
    with: Vec<String>,
    arguments: Vec<String>,
    #[serde(alias = "both")]
    left: Vec<String>,
    right: Option<Vec<String>>,
}

#[test]
fn both_sides_have_the_expected_results() {
    let folder = Folder::with_programs();
    for Instance { name, with, arguments, left, right } in table::<Table>("theorems").instance {
        let theorem = folder.run(&format!("cumin theorem laws.cumin {name} --format json")).json();
        let text = |key: &str| theorem[key].as_str().unwrap();
        folder.write("more.cumin", folder.read("laws.cumin") + text("definitions"));
        let relating = theorem["relating"].as_array().unwrap().iter().map(|it| &it["name"]);
        let names = relating.chain(theorem["arguments"].as_array().unwrap()).map(|it| it.as_str().unwrap());
        let lets: String =
            names.zip(with.iter().chain(&arguments)).map(|(x, e)| format!("let {x} = {e} in ")).collect();
        for (side, other, wanted) in
            [("left", "right", &left), ("right", "left", right.as_ref().unwrap_or(&left))]
        {
            // The list gives both sides one type.
            let expr = format!("{lets}case [{}, {}] of Cons it _ -> it", text(side), text(other));
            let found = folder.run(&format!("cumin eval more.cumin --unique -e {}", quoted(&expr)));
            assert_eq!(sorted(found.lines()), sorted(wanted.clone()), "{expr}");
        }
    }
}

#[test]
fn conditions_are_decided_and_every_counterexample_can_be_run() {
    let folder = Folder::with_programs();
    for Conditions { name, with, holds, fails, r#true, r#false } in table::<Table>("theorems").condition {
        let command =
            format!("cumin theorem laws.cumin {name} --with {} --format json", quoted(&format!("a={with}")));
        let theorem = folder.run(&command).exits(0).json();
        let relating = &theorem["relating"][0];
        let answer = |condition: &String| relating["checked"][condition].as_str().unwrap();
        assert!(
            holds.iter().all(|it| answer(it) == "holds") && fails.iter().all(|it| answer(it) == "fails"),
            "{relating}"
        );
        assert!(
            r#true.iter().all(|it| answer(it) != "fails") && r#false.iter().all(|it| answer(it) != "holds"),
            "{relating}"
        );
        let comparisons = fails.iter().map(|it| &relating["evidence"][it]).chain([&theorem["instance"]]);
        for comparison in comparisons.filter(|it| it["verdict"] == "different") {
            let (example, text) = (&comparison["counterexample"], |it: &serde_json::Value| {
                it.as_str().unwrap_or("").to_owned()
            });
            let helpers = [&comparison["definitions"], &example["definitions"]].map(text).join("\n");
            folder.write("more.cumin", folder.read("laws.cumin") + &helpers);
            let expr = text(&example["context"])
                .replace('□', &format!("({})", text(&comparison[text(&example["only"])])));
            let found =
                folder.run(&format!("cumin eval more.cumin --strategy fair --limit 50 -e {}", quoted(&expr)));
            assert!(found.lines().contains(&text(&example["result"])), "{expr}");
        }
    }
}

#[test]
fn a_function_that_does_not_fit_is_an_error() {
    let theorem = |rest| run(&format!("cumin theorem laws.cumin {rest}"));
    theorem("dup --with not").exits(2).says(&["a=not"]);
    theorem("dup --with b=not").exits(1).says(&["no type variable `b`", "it has `a`"]);
    theorem("dup --with a=not --with a=id").exits(1).says(&["twice"]);
    theorem("dup --with a=1").exits(1).says(&["needs a function", "<a>:1:1"]);
    theorem("same --with a=plus").exits(1).says(&["Data types"]);
    theorem("foldr --with b=not").exits(0).shows(&["With h = not", "holds", "leftSide"]);
}

#[test]
fn helpers_are_derived_for_any_data_type_and_hide_nothing() {
    let folder = Folder::empty();
    let source = "{-# PRELUDE none #-}
data Two a b = Two a a Nat
data Nest a = End | Nest a (Nest (Two a a))
g :: Nat
g = 0
mapNest :: Nest a -> (a -> Nat) -> Nest a
mapNest n _ = n
";
    let theorem =
        folder.write("nest.cumin", source).run("cumin theorem nest.cumin mapNest --format json").json();
    assert_eq!(theorem["left"], "mapNest1 h (mapNest n (around h id k))");
    assert_eq!(theorem["right"], "mapNest (mapNest1 h n) k");
    folder.write("nest.cumin", source.to_owned() + theorem["definitions"].as_str().unwrap());
    assert!(!folder.run("cumin check nest.cumin").exits(0).err.contains("warning"));
}

#[test]
fn a_refusal_gives_its_reason() {
    run("cumin theorem not").exits(1).says(&["no type variable"]);
    run("cumin theorem filtre").exits(1).says(&["did you mean `filter`"]);
    let folder = Folder::empty();
    folder.write("parser.cumin", "data P a = P (Nat -> a)\ndata Q a = Q [P a]\nf :: Q a -> Nat\nf _ = 0");
    folder.run("cumin theorem parser.cumin f").exits(1).says(&["`P`", "function in a field"]);
}

#[test]
fn the_prompt_explains_a_theorem() {
    Folder::empty().feed("cumin", ":theorem filter --explain --with a=not\n").shows(&[
        "map g (filter (around g id p) xs)  ≅  filter p (map g xs)",
        "strict",
        "Set (List a",
        "filter >>= ",
        "holds",
    ]);
}
