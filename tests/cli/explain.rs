//! `tree` and `derive`.

use crate::harness::{Folder, run};

const ODD_NAMES: &str = "data Maß = A_b' | Größe\nf_α :: Maß\nf_α = let x' :: Maß free in x'\n";

#[test]
fn a_tree_tells_guesses_results_failures_and_cuts_apart() {
    let expr = "choose (choose failed spin) (upFrom 1)";
    run(&format!("cumin tree choice.cumin -e '{expr}' --depth 2 --steps 5000")).exits(0).prints(&[
        "guess c₃ :: Bool at <expression>:1:1",
        "├─ False → guess c₆ :: Bool at <expression>:1:9",
        "│  ├─ False → failure at <expression>:1:16",
        "│  └─ True → cut: still computing",
        "└─ True → guess c₆ :: Bool at choice.cumin:43:12",
        "   ├─ False → result 1",
        "   └─ True → cut: depth limit",
    ]);
}

#[test]
fn numbers_hang_on_a_spine() {
    run("cumin tree -e 'let n :: Nat free in n' --depth 4").shows(&[
        "├─ 0 → result 0\n└─ 1.. → guess n₁ :: Nat",
        "1 → guess",
        "1 → result 1",
        "2..3 → guess",
        "3 → result 3",
        "4..7 → cut",
    ]);
}

#[test]
fn an_endless_tree_is_cut_visibly() {
    for expr in ["upFrom 0", "deepLeft 0", "tosses"] {
        let run = run(&format!("cumin tree choice.cumin -e '{expr}'"));
        run.exits(0).shows(&["False", "cut: not explored"]).says(&["60 nodes"]);
    }
    run("cumin tree choice.cumin -e 'cycleOf 0'").exits(0).prints(&["cut: still computing"]);
}

#[test]
fn names_stay_plain_text_in_every_format() {
    let folder = Folder::empty();
    folder.write("odd.cumin", ODD_NAMES);
    let draw = |rest| folder.run(&format!("cumin {rest} odd.cumin -e 'id<:Maß:> f_α'")).exits(0);
    draw("tree --format svg").shows(&["<svg ", ">id&lt;:Maß:&gt; f_α<", ">x'₂ :: Maß<", ">A_b'<", "</svg>"]);
    draw("tree --format dot").shows(&[
        "digraph",
        "\"id<:Maß:> f_α\"",
        "\"x'₂ :: Maß\\nodd.cumin:3:11\"",
        "Größe",
    ]);
    draw("derive --format latex").shows(&[
        "\\fallback{α}",
        "\\begin{document}",
        "id f\\_α",
        "A\\_b'",
        "\\end{document}",
    ]);
    draw("tree -o tree.svg");
    assert!(folder.read("tree.svg").starts_with("<svg "));
}

#[test]
fn a_derivation_names_the_rules_and_the_changes_to_the_heap() {
    run("cumin derive choice.cumin -e 'double 1'").prints(&[
        "RNF      double 1 ⇓! 2",
        "FNF      │ double 1 ⇓ 2",
        "Flatten  │ │ double 1 ⇓* 2",
        "Let      │ │ │ let x₁ = 1 in double x₁ ⇓* 2   [x₁ ↦ 1]",
        "Fun      │ │ │ │ double x₁ ⇓* 2",
        "Plus     │ │ │ │ │ x₁ + x₁ ⇓* 2",
        "FNF      │ │ │ │ │ │ x₁ ⇓ 1",
        "Lookup   │ │ │ │ │ │ │ x₁ ⇓* 1",
        "Val      │ │ │ │ │ │ │ │ 1 ⇓* 1",
        "FNF      │ │ │ │ │ │ x₁ ⇓ 1",
        "Lookup   │ │ │ │ │ │ │ x₁ ⇓* 1",
        "Val      │ │ │ │ │ │ │ │ 1 ⇓* 1",
    ]);
}

#[test]
fn each_rule_is_used_where_it_applies() {
    for (expr, rule) in [
        ("1 == 2", "EqNat"),
        ("Just 1 == Just 1", "Eq"),
        ("Just 1 == Just 2", "NEq"),
        ("Just 1 == Nothing", "NEqCon"),
        ("case True of { True -> 1 }", "CaseCon"),
        ("case True of { False -> 1; other -> 2 }", "CaseVar"),
        ("let x :: Bool free in 1", "Free"),
        ("const 1 2", "Apply"),
    ] {
        let lines = run(&format!("cumin derive -e '{expr}'")).lines();
        assert_eq!(lines[2].split(' ').next(), Some(rule), "{expr}");
    }
}

#[test]
fn any_result_can_be_derived() {
    run("cumin derive choice.cumin -e coin --result 2").shows(&[
        "coin ⇓! 1",
        "CaseCon",
        "Guess True",
        "↦ True]",
    ]);
    run("cumin derive choice.cumin -e 'Just coin'").shows(&["Force", "Just coin ⇓! Just 0"]);
    run("cumin derive choice.cumin -e coin --result 3").exits(1).says(&["no result 3", "2 results"]);
}

#[test]
fn a_large_derivation_is_abridged_and_split() {
    let large = "cumin derive choice.cumin -e 'twice twice twice twice (plus 1) 0'";
    let text = run(large).exits(0).shows(&["⇓! 65536", "more inferences"]);
    assert!(text.out.lines().all(|line| line.chars().count() < 300));
    run(&format!("{large} --format latex"))
        .exits(0)
        .shows(&["\\derivation{}", "\\derivation{$\\mathcal{D}_"]);
}

#[test]
fn a_picture_holds_no_character_that_xml_forbids() {
    let folder = crate::harness::Folder::empty();
    folder.write("a\u{fffe}.cumin", "b :: Bool\nb = let x :: Bool free in x\n");
    let svg = folder.run("cumin tree a\u{fffe}.cumin -e 'b {- \u{ffff} \u{1} -}' --format svg").exits(0).out;
    assert!(svg.contains("a\u{fffd}.cumin") && !svg.contains(['\u{fffe}', '\u{ffff}', '\u{1}']), "{svg}");
}
