//! Equations between numbers that wait for logic variables.
//!
//! Where `False` would only fail, each variable is given just the values that can still make the equation true.
//! All its variables end up bound, as in the literal search, so each solution is found exactly once.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::number::{Linear, words_for};
use super::{Executor, Pause, Step, foresee};
use crate::code::Builtin;
use crate::memory::Word;
use crate::tree::Options;

/// The next step towards the solutions of an equation.
enum Plan {
    Impossible,
    Bind(Word, BigUint),
    /// Guess the variable up to a bound, and look again.
    Guess(Word, u64),
}

/// For an equation with at least one variable.
fn plan(left: Linear, right: Linear) -> Plan {
    // As a sum of multiples of variables that equals `target`.
    let mut target = BigInt::from(right.constant) - BigInt::from(left.constant);
    let mut terms: Vec<(Word, BigInt)> =
        left.terms.into_iter().map(|(variable, factor)| (variable, factor.into())).collect();
    for (variable, factor) in right.terms {
        match terms.iter_mut().find(|(known, _)| *known == variable) {
            Some((_, net)) => *net -= BigInt::from(factor),
            None => terms.push((variable, -BigInt::from(factor))),
        }
    }
    let any_variable = terms[0].0;
    terms.retain(|(_, factor)| factor.sign() != Sign::NoSign);
    let Some((first, factor)) = terms.first() else {
        return if target.sign() == Sign::NoSign {
            Plan::Guess(any_variable, Word::MAX_NAT)
        } else {
            Plan::Impossible
        };
    };
    if !target.is_multiple_of(&terms.iter().fold(BigInt::ZERO, |divisor, (_, factor)| divisor.gcd(factor))) {
        return Plan::Impossible;
    }
    if terms.iter().any(|(_, other)| other.sign() != factor.sign()) {
        return Plan::Guess(*first, Word::MAX_NAT);
    }
    if factor.sign() == Sign::Minus {
        target = -target;
    }
    match target.to_biguint().map(|target| target / factor.magnitude()) {
        None => Plan::Impossible,
        Some(value) if terms.len() == 1 => Plan::Bind(*first, value),
        Some(most) => {
            Plan::Guess(*first, u64::try_from(most).map_or(Word::MAX_NAT, |most| most.min(Word::MAX_NAT)))
        }
    }
}

impl Executor<'_> {
    /// Compares two evaluated numbers, of which one is a sum.
    pub(super) fn equate(&mut self, left: Word, right: Word) -> Step {
        let sides = (self.state.linear(left), self.state.linear(right));
        let Some(&(first, _)) = sides.0.terms.first().or(sides.1.terms.first()) else {
            self.state.fuel -= 1;
            self.state.give_back(Word::truth(sides.0.constant == sides.1.constant));
            return Ok(());
        };
        let must_hold = foresee::false_fails(self.code, self.state.stack.frames());
        match if must_hold { plan(sides.0, sides.1) } else { Plan::Guess(first, Word::MAX_NAT) } {
            Plan::Impossible => Err(Pause::Failed),
            Plan::Guess(variable, most) => {
                self.prepare_guess()?;
                self.state.push(Builtin::EqualNext, [left, right]);
                self.guess_number(variable, most)
            }
            // It is a guess with one outcome, so that a search that solves for ever still gets deeper.
            Plan::Bind(variable, value) => {
                self.state.stack.prepare_freeze(&self.state.heap, 3 + words_for(&value))?;
                self.state.push(Builtin::EqualNext, [left, right]);
                let value = self.state.number(&value);
                self.fork(variable, value, Options::Solution)
            }
        }
    }
}
