//! Results that differ only in the functions that they hold.
//!
//! `[neverAnswers]` and `[const 1]` are one value, since the first is only less defined. Two results count as two
//! only if no value of the call is above both.

use frontend::types::Type;
use frontend::value::{Node, Printer, Value};
use search::Parts;

use super::arguments::{Expr, apply, parsed};
use super::trial::Trial;
use super::values::{Difference, compare};
use super::{Counterexample, Hunt, MOST_EXTRA_SIZE, MOST_VALUES, PARTIAL_DEPTHS, STEPS_OF_A_GLANCE};
use crate::types::split_arrows;

/// The results that are compared with each other, and the places in them.
const MOST_COMPARED: usize = 4;
/// The arguments on which two functions are compared.
const MOST_PROBES: usize = 8;

/// What applying the functions in two values has shown.
#[derive(Clone, Copy, Default)]
struct Findings {
    /// For each value, whether it has a result that the other is sure not to have.
    exceeds: [bool; 2],
    /// Whether both have results on the same arguments, and different ones.
    conflict: bool,
}

impl Hunt<'_, '_> {
    pub(super) fn by_functions(&mut self, call: &Expr, trial: &Trial) -> Option<Counterexample> {
        let values = &trial.values[..trial.values.len().min(MOST_COMPARED)];
        for (at, second) in values.iter().enumerate() {
            for first in &values[..at] {
                let Findings { exceeds, conflict } = self.findings(&trial.ty, first, second);
                // Above two functions that conflict there is only one that chooses.
                if conflict && !self.hands_out_choices
                    || exceeds == [true; 2] && self.have_no_bound(call, [first, second])
                {
                    return Some(self.counterexample(call, [first, second], false));
                }
            }
        }
        None
    }

    /// Whether every value of the call, the partial ones too, lacks something that one of the two has.
    fn have_no_bound(&mut self, call: &Expr, pair: [&Value; 2]) -> bool {
        let parts = Parts::Partial { depth: PARTIAL_DEPTHS[2] };
        let Some(all) = self.runner.run(call, parts, 4 * STEPS_OF_A_GLANCE, MOST_VALUES) else {
            return false;
        };
        let is_no_bound = |bound: &Value| {
            bound.0 == [Node::Failed]
                || !bound.0.contains(&Node::GivenUp)
                    && pair.iter().any(|value| self.findings(&all.ty, value, bound).exceeds[0])
        };
        all.is_complete && all.values.iter().all(is_no_bound)
    }

    fn findings(&mut self, ty: &Type, left: &Value, right: &Value) -> Findings {
        let Difference::InFunctions(places) = compare(&self.program.data, ty, left, right) else {
            return Findings { exceeds: [true, right.is_fully_defined()], conflict: false };
        };
        let mut findings = Findings::default();
        for (functions, ty) in places.iter().take(MOST_COMPARED) {
            let [Some(left), Some(right)] =
                functions.each_ref().map(|it| parsed(&Printer::plain(self.program).text(it)))
            else {
                continue;
            };
            let (parameters, result) = split_arrows(ty);
            let sizes = parameters.len()..=parameters.len() + MOST_EXTRA_SIZE;
            let probes: Vec<_> = sizes
                .flat_map(|size| self.enumerator.tuples(&parameters, size).to_vec())
                .take(MOST_PROBES)
                .collect();
            for arguments in probes {
                let run = |head| {
                    self.runner.run(&apply(head, &arguments), Parts::Whole, STEPS_OF_A_GLANCE, MOST_VALUES)
                };
                let [Some(left), Some(right)] = [&left, &right].map(run) else { continue };
                let differ = |a, b| matches!(compare(&self.program.data, result, a, b), Difference::Plain);
                // A whole value is below no other, so a search without it lacks it. That is not so if it holds functions.
                let is_plain = !crate::types::holds_functions(&self.program.data, result);
                for (side, [ours, theirs]) in [[&left, &right], [&right, &left]].into_iter().enumerate() {
                    let is_lacking = |value| theirs.values.iter().all(|other| differ(value, other));
                    findings.exceeds[side] |=
                        is_plain && theirs.is_complete && ours.values.iter().any(is_lacking);
                }
                findings.conflict |= left.values.iter().any(|a| right.values.iter().any(|b| differ(a, b)));
                if findings.exceeds == [true; 2] {
                    return findings;
                }
            }
        }
        findings
    }
}
