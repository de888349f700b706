//! `det`: the true verdicts of `verdicts.toml` and `textbook.toml`, the evidence for each, and the report.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::cases::table;
use crate::harness::{Folder, quoted, run};

#[derive(Deserialize)]
struct Truth {
    deterministic: Vec<String>,
    multideterministic: Vec<String>,
    nondeterministic: Vec<String>,
    conditional: BTreeMap<String, Vec<u32>>,
    /// These may be `unknown`.
    hard: Vec<String>,
}

#[test]
fn every_verdict_is_true_and_comes_with_evidence() {
    check_verdicts("verdicts");
}

#[test]
fn so_is_every_verdict_on_the_functions_of_textbooks() {
    check_verdicts("textbook");
}

fn check_verdicts(program: &str) {
    let (folder, truth) = (Folder::with_programs(), table::<Truth>(program));
    let conditional = truth.conditional.keys().cloned().collect();
    for (verdict, names) in [
        ("deterministic", &truth.deterministic),
        ("conditional", &conditional),
        ("multideterministic", &truth.multideterministic),
        ("nondeterministic", &truth.nondeterministic),
    ] {
        let listed: Vec<_> = names.iter().map(|name| quoted(name)).collect();
        let line = format!("cumin det {program}.cumin {} --format json --witnesses w.salt", listed.join(" "));
        let report = folder.run(&line).exits(0).json();
        folder.run("salt check w.salt").exits(0);
        for (index, name) in names.iter().enumerate() {
            let entry = &report["functions"][index];
            assert_eq!(entry["name"], **name);
            if entry["verdict"] != "unknown" || !truth.hard.contains(name) {
                assert_eq!(entry["verdict"], verdict, "{name}");
                assert_eq!(entry["depends_on"], json!(truth.conditional.get(name)), "{name}");
                check_evidence(&folder, program, entry);
            }
        }
    }
}

fn check_evidence(folder: &Folder, program: &str, entry: &Value) {
    if let Some(expr) = entry["counterexample"]["expr"].as_str() {
        let [first, second]: [String; 2] =
            serde_json::from_value(entry["counterexample"]["results"].clone()).unwrap();
        let is_partial = entry["counterexample"]["partial"] == true;
        let flags =
            if is_partial { "--engine denotational --index 8" } else { "--unique --strategy fair --limit 2" };
        let found = folder.run(&format!("cumin eval {program}.cumin -e {} {flags}", quoted(expr))).lines();
        assert!(first != second && found.contains(&first) && found.contains(&second), "{entry}: {found:?}");
    } else if let Some(proof) = entry["proof"].as_str() {
        assert!(proof.lines().count() > 1 && entry["witness"].is_null(), "{entry}");
    } else {
        let (witnesses, name) = (folder.read("w.salt"), entry["witness"].as_str().unwrap());
        let signature =
            witnesses.split_once(&format!("\n{name} ::")).unwrap().1.split_once(&format!("\n{name} ="));
        let sets = signature.unwrap().0.matches("Set").count();
        assert_eq!(sets, usize::from(entry["verdict"] == "multideterministic"), "{entry}");
    }
}

#[test]
fn require_is_a_gate() {
    run("cumin det verdicts.cumin double map --require").exits(0);
    run("cumin det verdicts.cumin double coin maybeDouble1 --require")
        .exits(1)
        .says(&["coin", "maybeDouble1"]);
    run("cumin det verdicts.cumin duble").exits(1).says(&["did you mean `double`"]);
}

#[test]
fn the_table_has_a_row_for_each_function() {
    run("cumin det verdicts.cumin double map coin").shows(&[
        "function  verdict           type                          reason\n",
        "double    deterministic     Nat -> Nat                    ",
        "map       conditional       (a -> b) -> List a -> List b  ",
        "coin      nondeterministic  Set Nat                       ",
    ]);
    let report = run("cumin det verdicts.cumin -e 'map double' --format json").json();
    assert_eq!(report["functions"][0]["verdict"], "deterministic");
}

#[test]
fn an_explanation_shows_the_witness_or_the_way_to_the_guess() {
    run("cumin det verdicts.cumin map --explain").shows(&["conditional", "map' :: "]);
    let blame = [
        "> doubleCoin\n   = 0\n   = 2",
        "it may call `choose`, by way of coin",
        "verdicts.cumin:",
        "calls `coin`",
    ];
    run("cumin det verdicts.cumin doubleCoin --explain").shows(&blame);
    let report = run("cumin det verdicts.cumin doubleCoin --explain --format json").json();
    assert_eq!(report["functions"][0]["guesses"][0]["calls"][0]["name"], "coin");
}

#[test]
fn a_proof_passes_the_gate_and_is_told_in_the_names_of_the_program() {
    run("cumin det textbook.cumin elem isEven nth --require").exits(0);
    run("cumin det textbook.cumin nth --explain")
        .shows(&["Lemma 1: if append p₁ (Cons x₁ s₁) = xs", "by induction"]);
    run("cumin det textbook.cumin -e 'map isEven'").shows(&["by the proof for `isEven`"]);
}

#[test]
fn a_reason_names_the_equation_the_helpers_or_the_branches() {
    run("cumin det textbook.cumin last --explain")
        .shows(&["`append ys [y] == xs` determines `ys` and `y`", "last_ys' ::"]);
    run("cumin det textbook.cumin divMod --explain")
        .shows(&["run 1 gives Pair q₁ r₁", "run 2 gives Pair q₂ r₂"]);
    run("cumin det textbook.cumin longList").shows(&["`longList [0, 0, 0"]);
}

#[test]
fn forty_nested_guesses_keep_their_witness() {
    let (folder, depth) = (Folder::empty(), 40);
    let body = "(let y :: Nat free in case y == ".repeat(depth) + "x" + &" + 1 of True -> y)".repeat(depth);
    folder.write("nested.cumin", format!("f :: Nat -> Nat\nf x = {body}\n"));
    assert_eq!(folder.run("cumin det nested.cumin --format json").json()["functions"][0]["witness"], "f'");
}
