//! Looks for a combination of linear equations that says more than each does alone.
//!
//! From `a + b = c + d` and `a + b + e + 1 = c + d` it finds the difference `e + 1 = 0`. Pairs of equations are
//! combined so that a variable goes, as in Fourier–Motzkin elimination, until one is impossible or fixes a variable.

use num_bigint::{BigInt, Sign};

use crate::proof::{Goal, Linear, Step, Terms};

const MOST_EQUATIONS: usize = 60;

/// An equation, and the multiples of the facts that it is the sum of.
struct Derived {
    equation: Linear,
    multiples: Vec<(usize, BigInt)>,
}

pub(super) fn combination(terms: &mut Terms, goal: &Goal) -> Option<Step> {
    let given = goal.facts.iter().enumerate().filter_map(|(position, &fact)| {
        Some(Derived { equation: goal.equation(terms, fact)?, multiples: vec![(position, 1.into())] })
    });
    let mut derived: Vec<_> = given.collect();
    let originals = derived.len();
    let mut next = 0;
    while next < derived.len() && derived.len() < MOST_EQUATIONS {
        for other in 0..originals {
            let (ours, theirs) = (&derived[next], &derived[other]);
            if ours.multiples.iter().any(|(position, _)| *position == theirs.multiples[0].0) {
                continue;
            }
            let shared = ours
                .equation
                .summands
                .iter()
                .filter_map(|(term, a)| Some((a, theirs.equation.summands.get(term)?)));
            let combined: Vec<_> = shared.map(|(a, b)| combine([(ours, b.clone()), (theirs, -a)])).collect();
            for new in combined {
                terms.work += 4;
                if is_decisive(&new.equation) {
                    return Some(Step::Combine(new.multiples));
                }
                if derived.iter().all(|known| known.equation != new.equation) {
                    derived.push(new);
                }
            }
        }
        next += 1;
    }
    None
}

fn combine(parts: [(&Derived, BigInt); 2]) -> Derived {
    let mut sum = Derived { equation: Linear::default(), multiples: Vec::new() };
    for (part, factor) in parts {
        sum.equation.add(&part.equation, &factor);
        sum.multiples
            .extend(part.multiples.iter().map(|(position, multiple)| (*position, multiple * &factor)));
    }
    sum
}

/// Whether it has no solution, or one side is 0 or a lone variable.
fn is_decisive(equation: &Linear) -> bool {
    let Some(Linear { constant, summands }) = equation.clone().reduced() else { return true };
    let is_simple = |sign| {
        let side: Vec<_> = summands.values().filter(|coefficient| coefficient.sign() == sign).collect();
        constant.sign() != sign && matches!(side[..], [] | [_]) && side.iter().all(|it| it.bits() == 1)
    };
    !summands.is_empty() && (is_simple(Sign::Plus) || is_simple(Sign::Minus))
}
