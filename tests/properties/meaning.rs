//! The denotational semantics against the machine, the simplifier and tightening, on generated programs.
//!
//! Nothing in the denotation of a translation goes through the machine, so these check both independently.

use std::collections::HashSet;

use cumin::Cumin;
use frontend::lex::{Class, highlight};
use frontend::value::{Maximal, Node, Value};
use salt::Salt;
use search::{Parts, Settings, Stop};
use translate::{Packaging, Rendering};

use crate::generator::Sample;
use crate::harness::{Loaded, comparable, for_some};

/// No generated recursion that ends is this deep.
const LARGE_INDEX: u32 = 60;

type Values = HashSet<Value>;

/// Every third number becomes `failed`, and a last goal pairs two others, so that one part can fail without the other.
fn with_failures(sample: Sample) -> Sample {
    let punctured = |text: &str| {
        let numbers = highlight(text).into_iter().filter(|(_, class)| *class == Class::Number);
        let mut text = text.to_owned();
        for (range, _) in numbers.rev().skip(1).step_by(3) {
            text.replace_range(range, "failed<:Nat:>");
        }
        text
    };
    let mut goals: Vec<_> = sample.goals.iter().map(|goal| punctured(goal)).collect();
    goals.push(format!("Pair ({}) ({})", goals[0], goals[goals.len() - 1]));
    Sample { source: punctured(&sample.source), goals, ..sample }
}

/// A translation of a program, with its goals.
struct Target {
    program: Loaded<Salt>,
    goals: Vec<String>,
}

impl Target {
    /// Tightened if there is no `rendering`.
    fn of(source: &Loaded<Cumin>, sample: &Sample, rendering: Option<Rendering>) -> Target {
        let (program, packaging) = (&source.program, Packaging::WithPrelude);
        let text = rendering.map_or_else(
            || determinism::tighten(program, packaging),
            |it| translate::program(program, it, packaging),
        );
        let goals = sample.goals.iter().map(|goal| match (rendering, source.expression(goal)) {
            (Some(rendering), goal) => translate::expression(program, &goal, rendering).unwrap(),
            (None, goal) => determinism::tighten_expression(program, &goal).unwrap(),
        });
        Target { program: Loaded::new(&text.unwrap()), goals: goals.collect() }
    }

    /// `None` if it takes too many steps.
    fn at(&self, goal: usize, index: u32) -> Option<Values> {
        let found = self.program.denoted_values(&self.goals[goal], index, Settings::default());
        (found.stop == Stop::Complete).then(|| found.results.into_iter().collect())
    }

    /// The whole meaning, if a larger index adds nothing.
    fn limit(&self, goal: usize) -> Option<Values> {
        self.at(goal, LARGE_INDEX).filter(|values| Some(values) == self.at(goal, LARGE_INDEX + 1).as_ref())
    }
}

fn is_within(lower: &Values, upper: &Values) -> bool {
    lower.iter().all(|value| upper.iter().any(|other| value.is_below(other)))
}

#[test]
fn the_results_are_the_fully_defined_elements_of_the_denotation() {
    for_some(4, |sample| {
        let sample = with_failures(sample);
        let source = Loaded::<Cumin>::new(&sample.source);
        let target = Target::of(&source, &sample, Some(Rendering::Literal));
        for (at, goal) in sample.goals.iter().enumerate() {
            let found = source.values(goal, Settings::default());
            let results: Values = found.results.into_iter().collect();
            let whole =
                |values: Values| values.into_iter().filter(Value::is_fully_defined).collect::<Values>();
            let limit = target.limit(at).filter(|_| found.stop == Stop::Complete);
            if comparable(limit.is_some()) {
                assert_eq!(limit.map(whole), Some(results), "{goal}");
            } else if let Some(beginning) = target.at(at, 4).filter(|_| found.stop == Stop::Complete) {
                assert!(whole(beginning).is_subset(&results), "{goal}");
            }
        }
    });
}

#[test]
fn the_partial_values_are_the_maximal_elements_of_the_denotation() {
    for_some(4, |sample| {
        let sample = with_failures(sample);
        let source = Loaded::<Cumin>::new(&sample.source);
        let target = Target::of(&source, &sample, Some(Rendering::Literal));
        let settings = || Settings { parts: Parts::Partial { depth: 1000 }, ..Settings::default() };
        for (at, goal) in sample.goals.iter().enumerate() {
            let limit = target.limit(at);
            for found in
                [source.values(goal, settings()), target.program.values(&target.goals[at], settings())]
            {
                let is_finite = found.stop == Stop::Complete
                    && !found.results.iter().any(|it| it.0.contains(&Node::GivenUp));
                let maximal: Values = Maximal::among(&found.results).into_iter().collect();
                if comparable(is_finite && limit.is_some()) {
                    assert_eq!(Some(maximal), limit, "{goal}");
                } else if is_finite {
                    assert!(
                        target.at(at, 4).is_none_or(|beginning| is_within(&beginning, &maximal)),
                        "{goal}"
                    );
                }
            }
        }
    });
}

#[test]
fn simplifying_keeps_the_denotation_at_every_index() {
    for_some(4, |sample| {
        let sample = with_failures(sample);
        let source = Loaded::<Cumin>::new(&sample.source);
        let targets = [Rendering::Literal, Rendering::Simplified]
            .map(|rendering| Target::of(&source, &sample, Some(rendering)));
        for (at, goal) in sample.goals.iter().enumerate() {
            for index in [1, 3, 6] {
                let [literal, simplified] = targets.each_ref().map(|target| target.at(at, index));
                if comparable(literal.is_some() && simplified.is_some()) {
                    assert_eq!(literal, simplified, "{goal} at {index}");
                }
            }
        }
    });
}

#[test]
fn tightening_keeps_the_denotation() {
    for_some(4, |sample| {
        let sample = with_failures(sample);
        let source = Loaded::<Cumin>::new(&sample.source);
        let [literal, tightened] =
            [Some(Rendering::Literal), None].map(|rendering| Target::of(&source, &sample, rendering));
        for (at, goal) in sample.goals.iter().enumerate() {
            // A worker takes other indices than its source, so only the limits are equal.
            match (literal.limit(at), tightened.limit(at)) {
                (before, after) if comparable(before.is_some() && after.is_some()) => {
                    assert_eq!(before, after, "{goal}")
                }
                (None, Some(after)) => {
                    assert!(literal.at(at, 4).is_none_or(|it| is_within(&it, &after)), "{goal}")
                }
                _ => {}
            }
        }
    });
}

/// The properties above say little about partial values unless the samples have some.
#[test]
fn the_samples_have_partial_values() {
    let mut partial = 0;
    for sample in (0..15).map(Sample::from_seed).map(with_failures) {
        let target = Target::of(&Loaded::new(&sample.source), &sample, Some(Rendering::Simplified));
        let values = (0..sample.goals.len()).filter_map(|goal| target.limit(goal)).flatten();
        partial += values.filter(|value| !value.is_fully_defined() && value.0.len() > 1).count();
    }
    assert!(partial >= 5, "only {partial}");
}
