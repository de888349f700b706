//! `translate` and `cumin2salt`: what they write runs under `salt` like its source.

use std::collections::HashSet;

use crate::cases::{Case, as_set, cases, sorted};
use crate::harness::{Folder, quoted, run};

/// Gives `check` each case with the results of its translation.
fn through_salt(
    cases: impl Iterator<Item = Case>,
    level: &str,
    prelude: &str,
    check: impl Fn(Case, Vec<String>),
) {
    let (folder, mut translated) = (Folder::with_programs(), HashSet::new());
    for case in cases.filter(|case| !case.function) {
        let file = &case.program;
        if translated.insert(file.clone()) {
            folder.run(&format!("cumin translate {file} -o {file}.salt {level} {prelude}")).exits(0);
        }
        let expr = folder.run(&format!("cumin translate {} {level}", case.question())).exits(0).out;
        let results =
            folder.run(&format!("salt eval {file}.salt -e {} {} --no-solve", quoted(&expr), case.flags()));
        check(case, results.lines());
    }
}

#[test]
fn a_translation_has_the_search_tree_of_its_source() {
    for (level, prelude) in [("", ""), ("-s", ""), ("-s", "--with-prelude")] {
        through_salt(cases("eval").into_iter(), level, prelude, |case, results| {
            assert_eq!(results, case.results, "{} {level}", case.question());
        });
        let relaxed = cases::<Case>("beyond").into_iter().filter(|case| case.topic == "syntax");
        through_salt(relaxed, level, prelude, |case, results| {
            assert_eq!(sorted(results), sorted(case.results))
        });
    }
}

#[test]
fn a_tightened_translation_has_the_results_of_its_source() {
    through_salt(cases("eval").into_iter().filter(Case::is_finite), "--tighten", "", |case, results| {
        assert_eq!(as_set(results), as_set(case.results.clone()), "{}", case.question());
    });
}

#[test]
fn simplifying_leaves_no_more_binds_than_the_thesis_does() {
    for (name, most) in [("choice", 28), ("lists", 49), ("numbers", 42), ("datatypes", 5), ("puzzles", 79)] {
        let binds = run(&format!("cumin translate {name}.cumin -s")).exits(0).out.matches(">>=").count();
        assert!(binds <= most, "{binds} in {name}");
    }
    run("cumin translate -s -e '1 + 1'").prints(&["{1 + 1}"]);
    run("cumin translate choice.cumin -s -e 'let x = coin in x'").prints(&["coin"]);
}

#[test]
fn cumin2salt_writes_out_salt() {
    let folder = Folder::with_programs();
    folder.run("cumin2salt choice.cumin --simplify").exits(0);
    folder.run("salt eval Out.salt -e coin").prints(&["0", "1"]);
}

#[test]
fn steps_name_the_law_of_each_rewrite() {
    run("cumin translate --steps -e '1 + 1'").shows(&[
        "{1} >>= ",
        "≅ first monad law\n",
        "≅ β-reduction\n",
        "  {1 + 1}\n",
    ]);
    run("cumin translate datatypes.cumin --steps -e anyOf").exits(0).shows(&["-- anyOf\n", "unknown<:a:>"]);
    run("cumin translate choice.cumin --steps").exits(0).shows(&["-- coin\n", "≅ ", "-- pickAdder\n"]);
}

#[test]
fn generated_code_raises_no_warnings() {
    let folder = Folder::empty();
    folder.write("first.cumin", "first :: [a] -> a\nfirst xs = case xs of Cons _x _ -> _x");
    for command in ["translate -o", "translate -s -o", "translate --tighten -o", "det --witnesses"] {
        folder.run(&format!("cumin {command} out.salt first.cumin")).exits(0);
        assert!(!folder.run("salt check out.salt").exits(0).err.contains("warning"), "{command}");
    }
    folder.write("edited.salt", folder.read("out.salt").replace("{-# GENERATED #-}", ""));
    folder.run("salt check edited.salt").says(&["warning", "never used"]);
}

#[test]
fn a_translation_without_its_pragma_gets_a_hint() {
    let folder = Folder::with_programs();
    let text = folder.run("cumin translate lists.cumin").exits(0).out;
    folder.write("old.salt", text.replace("{-# PRELUDE cumin #-}", ""));
    let said = folder.run("salt check old.salt").exits(1).says(&["`--prelude cumin`"]).err;
    assert_eq!(said.matches("error:").count(), 1, "{said}");
    folder.write("wrong.salt", "one :: Nat\none = True");
    assert!(!folder.run("salt check wrong.salt").exits(1).err.contains("--prelude"));
}

#[test]
fn a_type_that_outgrows_the_limit_in_translation_is_a_located_error() {
    let folder = Folder::empty();
    let body = format!("const 1 {}0{}", "(dup ".repeat(16), ")".repeat(16));
    folder.write("big.cumin", format!("dup :: a -> (a, a)\ndup x = Pair x x\nf :: Nat\nf = {body}"));
    folder.run("cumin translate big.cumin").exits(1).says(&["too large", "big.cumin:3:1"]);
}

#[test]
fn tightening_adds_no_loop_and_stays_small() {
    let folder = crate::harness::Folder::empty();
    let mut source = "loop :: Bool\nloop = loop\n\
        f :: Bool -> Bool\nf on = let b :: Bool free in guard (and (and b on) (b == loop)) b\n\
        end :: [Nat] -> Nat\nend xs = let p :: [Nat] free in let x :: Nat free in guard (foldr Cons [x] p == xs) x\n\
        endless :: [Nat]\nendless = endless\n\
        main :: Bool\nmain = choose (f False) (choose (end (Cons failed endless) == 0) True)\n\
        jitter :: Nat -> Nat\njitter x = choose x 0\n"
        .to_owned();
    let names: Vec<_> = (0..14).map(|at| format!("g{at}")).collect();
    let (signature, all) = ("(Nat -> Nat) -> ".repeat(names.len()) + "Nat", names.join(" "));
    source += &format!("h0 :: {signature}\nh0 {all} = {} 0\n", names.join(" 0 + "));
    for (at, name) in names.iter().enumerate() {
        let changed = format!(" {all} ").replace(&format!(" {name} "), " jitter ");
        source += &format!("h{0} :: {signature}\nh{0} {all} = h{at} {all} + h{at} {changed}\n", at + 1);
    }
    folder.write("many.cumin", source);
    folder.run("cumin translate many.cumin --tighten -o many.salt").exits(0);
    assert!(folder.read("many.salt").len() < 200_000);
    assert_eq!(folder.run("salt eval many.salt -e main --timeout 20").lines(), ["True"]);
}
