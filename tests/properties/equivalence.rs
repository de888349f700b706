//! Whatever is `equivalent` has equal values on partial arguments, and every context reproduces.
//!
//! Each pair is a generated function and a copy that has been changed in one place.

use std::ops::ControlFlow;

use cumin::Cumin;
use determinism::{Distinction, Equivalence, HOLE, Hand, Side};
use frontend::value::{Node, Value};
use salt::Salt;
use search::{Parts, Settings, Stop, Strategy};
use translate::{Packaging, Rendering};

use crate::generator::rules;
use crate::harness::{Found, Loaded, setting};
use crate::soundness::{call, is_well_typed, mutant, seeded};

const CALLS_OF_A_PAIR: usize = 10;
const NAMES: [&str; 2] = ["f", "g"];

/// Whether nothing contradicts that `lower` has no other values than `upper`, and whether that says anything.
fn is_within(lower: &Found<Value>, upper: &Found<Value>) -> Option<bool> {
    let is_exact = |found: &Found<Value>| found.results.iter().all(|it| !it.0.contains(&Node::GivenUp));
    let is_covered =
        |value: &Value| value.0 == [Node::Failed] || upper.results.iter().any(|it| value.is_below(it));
    (upper.stop == Stop::Complete && is_exact(lower) && is_exact(upper))
        .then(|| lower.results.iter().all(is_covered))
}

fn reproduces(source: &str, Distinction { context, definitions, result, only, .. }: &Distinction) {
    let loaded = Loaded::<Cumin>::new(&format!("{source}\n{definitions}"));
    for hand in Hand::BOTH {
        let goal = context.replace(HOLE, NAMES[hand as usize]);
        let found = loaded.search(&goal, Settings { strategy: Strategy::Fair, ..Settings::default() });
        assert_eq!(found.results.contains(result), hand == *only, "{source}\n{goal}: {found:?}");
    }
}

#[test]
fn a_function_and_its_mutant() {
    let (mut random, samples) = (seeded(), setting("CUMIN_SAMPLES", 100) as usize);
    let (mut equivalent, mut different, mut evaluated, mut denoted, mut pairs) = (0, 0, 0, 0, 0);
    while pairs < samples {
        let original = rules::program(&mut random);
        let copy = original[original.find("f ::").unwrap()..]
            .replace("\nf ", "\ng ")
            .replace("(f ", "(g ")
            .replacen('f', "g", 1);
        let source =
            mutant(&format!("{original}{copy}"), original.len()..original.len() + copy.len(), &mut random);
        if !is_well_typed(&source) {
            continue;
        }
        pairs += 1;
        let loaded = Loaded::<Cumin>::new(&source);
        let (program, expressions) = (&loaded.program, NAMES.map(|name| loaded.expression(name)));
        let sides = [0, 1].map(|at| Side { expression: &expressions[at], text: NAMES[at] });
        let verdict = determinism::equiv(program, sides, &mut |_| ControlFlow::Continue(()));
        let lesser = match &verdict {
            Equivalence::Equivalent { .. } => Hand::BOTH.into(),
            _ => Vec::from_iter(verdict.fewer()),
        };
        equivalent += usize::from(lesser.len() == 2);
        if let Equivalence::Different(distinction) = &verdict {
            assert_ne!(distinction.fewer, Some(distinction.only), "{source}\n{verdict:?}");
            reproduces(&source, distinction);
            different += 1;
        }
        let Some(_) = lesser.first() else { continue };
        let target = Loaded::<Salt>::new(
            &translate::program(program, Rendering::Simplified, Packaging::WithPrelude).unwrap(),
        );
        for _ in 0..CALLS_OF_A_PAIR {
            let goal = call(program, program.visible["f"], &mut random);
            let goals = [goal.clone(), goal.replacen('f', "g", 1)];
            let settings =
                Settings { parts: Parts::Partial { depth: 12 }, steps: Some(4_000), ..Settings::default() };
            let found = goals.each_ref().map(|goal| loaded.values(goal, settings.clone()));
            let terms = goals.each_ref().map(|it| {
                translate::expression(program, &loaded.expression(it), Rendering::Simplified).unwrap()
            });
            for &hand in &lesser {
                let (ours, theirs) = (hand as usize, hand.other() as usize);
                let by_machine = is_within(&found[ours], &found[theirs]);
                // The other side may need a larger index for the same value.
                let denotation = |side: usize, index| {
                    target.denoted_values(
                        &terms[side],
                        index,
                        Settings { steps: Some(20_000), ..Settings::default() },
                    )
                };
                let lower = denotation(ours, 4);
                let by_denotation = is_within(&lower, &denotation(theirs, 4))
                    .filter(|holds| *holds)
                    .or_else(|| is_within(&lower, &denotation(theirs, 9)));
                assert!(
                    by_machine != Some(false) && by_denotation != Some(false),
                    "{source}\n{}\n{verdict:?}",
                    goals[ours]
                );
                evaluated += usize::from(by_machine.is_some());
                denoted += usize::from(by_denotation.is_some());
            }
        }
    }
    let counts = [equivalent, different, evaluated, denoted];
    assert!(counts.iter().all(|&count| count >= samples / 8), "{counts:?}");
}
