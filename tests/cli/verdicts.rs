//! `det`: the true verdicts of `verdicts.toml`, the evidence for each, and the report.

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
    let (folder, truth) = (Folder::with_programs(), table::<Truth>("verdicts"));
    let conditional = truth.conditional.keys().cloned().collect();
    for (verdict, names) in [
        ("deterministic", &truth.deterministic),
        ("conditional", &conditional),
        ("multideterministic", &truth.multideterministic),
        ("nondeterministic", &truth.nondeterministic),
    ] {
        let listed: Vec<_> = names.iter().map(|name| quoted(name)).collect();
        let line = format!("cumin det verdicts.cumin {} --format json --witnesses w.salt", listed.join(" "));
        let report = folder.run(&line).exits(0).json();
        folder.run("salt check w.salt").exits(0);
        for (index, name) in names.iter().enumerate() {
            let entry = &report["functions"][index];
            assert_eq!(entry["name"], **name);
            if entry["verdict"] != "unknown" || !truth.hard.contains(name) {
                assert_eq!(entry["verdict"], verdict, "{name}");
                assert_eq!(entry["depends_on"], json!(truth.conditional.get(name)), "{name}");
                check_evidence(&folder, entry);
            }
        }
    }
}

fn check_evidence(folder: &Folder, entry: &Value) {
    if let Some(expr) = entry["counterexample"]["expr"].as_str() {
        let [first, second]: [String; 2] =
            serde_json::from_value(entry["counterexample"]["results"].clone()).unwrap();
        let flags = "--unique --strategy fair --limit 50 --depth 12";
        let found = folder.run(&format!("cumin eval verdicts.cumin -e {} {flags}", quoted(expr))).lines();
        assert!(first != second && found.contains(&first) && found.contains(&second), "{entry}: {found:?}");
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
    let blame =
        ["> doubleCoin\n   = 0\n   = 2", "by way of coin → choose", "verdicts.cumin:", "calls `coin`"];
    run("cumin det verdicts.cumin doubleCoin --explain").shows(&blame);
    let report = run("cumin det verdicts.cumin doubleCoin --explain --format json").json();
    assert_eq!(report["functions"][0]["guesses"][0]["calls"][0]["name"], "coin");
}
