//! The verdicts of `precision.cumin`, where a comment above each function gives the one that it must get.

use cumin::Cumin;
use determinism::Verdict;

use crate::harness::Loaded;

const SOURCE: &str = include_str!("precision.cumin");

#[test]
fn each_function_gets_the_verdict_in_its_comment() {
    let report = Loaded::<Cumin>::new(SOURCE).report();
    let lines: Vec<_> = SOURCE.lines().collect();
    let mut wrong = Vec::new();
    for entry in report.entries() {
        let signature =
            lines.iter().position(|line| line.starts_with(&format!("{} ::", entry.name))).unwrap();
        let found = match &entry.verdict {
            Verdict::Conditional { depends_on, .. } => format!("-- conditional {depends_on:?}"),
            verdict => format!("-- {}", verdict.name()),
        };
        if lines[signature - 1] != found {
            wrong.push(format!("{} {found}", entry.name));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_trail_leads_through_the_calls_that_matter_to_the_guess() {
    let report = Loaded::<Cumin>::new(SOURCE).report_on("const viaHelper (anyOf<:Bool:>)");
    let [trail] = &report.trails(&report.entries()[0])[..] else { panic!("only one guess matters") };
    let calls: Vec<_> = trail.calls.iter().map(|call| &*call.name).collect();
    assert_eq!(calls, ["viaHelper", "withCoin", "coin"]);
    assert_eq!((&*trail.guess.mention().name, &*trail.guess.mention().within), ("choose", "coin"));
}
