//! Verdicts hold when the functions are run.

use cumin::Cumin;
use determinism::{Entry, Verdict};
use salt::Salt;
use search::{Parts, Settings, Stop, Strategy};

use crate::generator::{Call, Sample};
use crate::harness::{Loaded, for_all};

/// Runs `check` on each function that has arguments to try.
fn each_call(sample: &Sample, check: impl Fn(&Loaded<Cumin>, &Entry, &Call)) {
    let source = Loaded::new(&sample.source);
    for entry in source.report().entries() {
        sample
            .calls
            .iter()
            .filter(|call| call.function == entry.name)
            .for_each(|call| check(&source, entry, call));
    }
}

/// Arguments with guessing functions in them, except at the positions in `tame`.
fn arguments(call: &Call, tame: &[usize]) -> String {
    let chosen = call
        .arguments
        .iter()
        .zip(1..)
        .map(|(it, position)| if tame.contains(&position) { &*it.tame } else { &*it.wild });
    chosen.collect::<Vec<_>>().join(" ")
}

#[test]
fn what_is_called_deterministic_never_has_two_values() {
    for_all(|sample| {
        each_call(&sample, |source, entry, call| {
            let tame = match &entry.verdict {
                Verdict::Deterministic { .. } => &[][..],
                Verdict::Conditional { depends_on, .. } => depends_on,
                _ => return,
            };
            let goal = format!("{} {}", call.head, arguments(call, tame));
            let found = source.evaluate(&goal);
            assert!(found.distinct().len() <= 1, "{goal}: {found:?}");
        });
    });
}

#[test]
fn a_witness_has_the_value_of_its_source() {
    for_all(|sample| {
        let source = Loaded::<Cumin>::new(&sample.source);
        let calls =
            sample.calls.iter().map(|call| format!("{} {}", call.head, arguments(call, &[1, 2, 3, 4, 5])));
        for goal in calls.chain(sample.goals.iter().cloned()) {
            let report = source.report_on(&goal);
            let Some(witness) = report.entries()[0].verdict.witness() else { continue };
            let (wanted, found) =
                (source.evaluate(&goal), Loaded::<Salt>::new(&report.witnesses()).evaluate(witness));
            assert!(
                found.results.len() <= 1 && wanted.is_consistent_with(&found),
                "{goal}: {wanted:?} {found:?}"
            );
        }
    });
}

#[test]
fn a_multideterministic_function_gives_equal_results_once_it_is_bound() {
    for_all(|sample| {
        each_call(&sample, |source, entry, call| {
            if let Verdict::Multideterministic { .. } = entry.verdict {
                let goal =
                    format!("let bound = {} in bound {1} == bound {1}", call.head, arguments(call, &[]));
                assert!(source.evaluate(&goal).results.iter().all(|result| result == "True"), "{goal}");
            }
        });
    });
}

#[test]
fn a_counterexample_reproduces() {
    for_all(|sample| {
        let source = Loaded::<Cumin>::new(&sample.source);
        for entry in source.report().entries() {
            let Verdict::Nondeterministic(example) = &entry.verdict else { continue };
            let parts = if example.is_partial { Parts::Partial { depth: 20 } } else { Parts::Whole };
            let found = source
                .search(&example.call, Settings { strategy: Strategy::Fair, parts, ..Settings::default() });
            assert_ne!(example.results[0], example.results[1]);
            assert!(
                example.results.iter().all(|result| found.results.contains(result)),
                "{example:?}: {found:?}"
            );
        }
    });
}

/// The properties above would hold trivially if the samples were dull.
#[test]
fn the_samples_have_every_verdict_and_mostly_end() {
    let (mut verdicts, mut ends) = (Vec::new(), Vec::new());
    for sample in (0..60).map(Sample::from_seed) {
        let source = Loaded::<Cumin>::new(&sample.source);
        verdicts.extend(source.report().entries().iter().map(|entry| entry.verdict.name()));
        let searches = sample.goals.iter().map(|goal| source.evaluate(goal));
        ends.extend(searches.map(|found| found.stop == Stop::Complete && !found.results.is_empty()));
    }
    for verdict in ["deterministic", "conditional", "multideterministic", "nondeterministic"] {
        assert!(verdicts.iter().filter(|it| **it == verdict).count() >= 5, "too few are {verdict}");
    }
    assert!(ends.iter().filter(|ends| **ends).count() * 2 > ends.len());
}
