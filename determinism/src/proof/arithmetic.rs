//! Linear forms over the natural numbers.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::term::{Head, Term, Terms, Ty};

/// `constant + Σ coefficient × term`. As an equation, it says that this is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Linear {
    pub constant: BigInt,
    /// No coefficient is 0.
    pub summands: BTreeMap<Term, BigInt>,
}

impl Linear {
    pub(crate) fn constant(constant: BigInt) -> Linear {
        Linear { constant, summands: BTreeMap::new() }
    }

    pub(crate) fn of(terms: &Terms, term: Term) -> Linear {
        let Head::Sum { constant, coefficients } = &terms[term].head else {
            return Linear { constant: BigInt::ZERO, summands: [(term, 1.into())].into() };
        };
        let summands = terms[term].children.iter().zip(coefficients.iter());
        Linear {
            constant: constant.clone().into(),
            summands: summands.map(|(&summand, coefficient)| (summand, coefficient.clone().into())).collect(),
        }
    }

    /// Summands cancel, so this is right only if both terms have values.
    pub(crate) fn difference(terms: &Terms, left: Term, right: Term) -> Linear {
        let mut difference = Linear::of(terms, left);
        difference.add(&Linear::of(terms, right), &(-1).into());
        difference
    }

    pub(crate) fn add(&mut self, other: &Linear, factor: &BigInt) {
        self.constant += &other.constant * factor;
        for (&term, coefficient) in &other.summands {
            *self.summands.entry(term).or_default() += coefficient * factor;
        }
        self.summands.retain(|_, coefficient| coefficient.sign() != Sign::NoSign);
    }

    /// The same equation in lowest terms, or `None` if divisibility or signs show that it has no solution.
    pub(crate) fn reduced(mut self) -> Option<Linear> {
        let divisor = self.summands.values().fold(BigInt::ZERO, |divisor, it| divisor.gcd(it));
        let sign = self.constant.sign();
        if sign != Sign::NoSign && self.summands.values().all(|coefficient| coefficient.sign() == sign) {
            return None;
        }
        if divisor > BigInt::from(1) {
            if !self.constant.is_multiple_of(&divisor) {
                return None;
            }
            self.constant /= &divisor;
            self.summands.values_mut().for_each(|coefficient| *coefficient /= &divisor);
        }
        Some(self)
    }

    /// The two sides of the equation, neither with a minus sign.
    pub(crate) fn sides(&self, terms: &mut Terms) -> [Term; 2] {
        let mut negated = Linear::default();
        negated.add(self, &(-1).into());
        [self.positive_part(terms), negated.positive_part(terms)]
    }

    pub(crate) fn positive_part(&self, terms: &mut Terms) -> Term {
        let positive = self.summands.iter().filter_map(|(&term, it)| Some((term, it.to_biguint()?)));
        let (summands, coefficients): (Vec<Term>, Vec<BigUint>) = positive.unzip();
        let constant = self.constant.to_biguint().unwrap_or_default();
        match summands[..] {
            [only] if constant == BigUint::ZERO && coefficients[0] == BigUint::from(1u8) => only,
            _ => terms.intern(Head::Sum { constant, coefficients: coefficients.into() }, &summands, Ty::NAT),
        }
    }
}
