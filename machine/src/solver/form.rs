//! Linear forms with integer coefficients.

use dashu_int::ops::Gcd;
use num_bigint::BigUint;
use smallvec::SmallVec;

/// An integer of any size. Up to two machine words it needs no allocation.
pub(crate) type Int = dashu_int::IBig;

pub(crate) fn integer(number: &BigUint) -> Int {
    dashu_int::UBig::from_le_bytes(&number.to_bytes_le()).into()
}

/// Stands for a natural number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Variable(pub u32);

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Ascending variables with their coefficients, none of which is zero.
pub(crate) type Terms = SmallVec<[(Variable, Int); 3]>;

/// A sum of multiples of variables, plus a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Form {
    pub terms: Terms,
    pub constant: Int,
}

impl From<Variable> for Form {
    fn from(variable: Variable) -> Form {
        Form { terms: [(variable, Int::ONE)].into_iter().collect(), constant: Int::ZERO }
    }
}

impl From<Int> for Form {
    fn from(constant: Int) -> Form {
        Form { terms: Terms::new(), constant }
    }
}

impl From<Terms> for Form {
    fn from(terms: Terms) -> Form {
        Form { terms, constant: Int::ZERO }
    }
}

impl Form {
    /// From terms in any order, in which a variable may occur several times.
    pub fn new(mut terms: Terms, constant: Int) -> Form {
        terms.sort_by_key(|(variable, _)| *variable);
        terms.dedup_by(|(variable, factor), (kept, sum)| {
            let is_repeated = variable == kept;
            if is_repeated {
                *sum += &*factor;
            }
            is_repeated
        });
        terms.retain(|(_, factor)| !factor.is_zero());
        Form { terms, constant }
    }

    /// `self + factor * other`.
    pub fn plus(mut self, factor: &Int, other: &Form) -> Form {
        self.terms.extend(other.terms.iter().map(|(variable, own)| (*variable, factor * own)));
        Form::new(self.terms, self.constant + factor * &other.constant)
    }

    pub fn minus(self, other: &Form) -> Form {
        self.plus(&Int::NEG_ONE, other)
    }

    pub fn times(&self, factor: &Int) -> Form {
        Form::default().plus(factor, self)
    }

    pub fn shifted(mut self, by: &Int) -> Form {
        self.constant += by;
        self
    }

    /// The form with `definition` in place of `variable`.
    pub fn substitute(mut self, variable: Variable, definition: &Form) -> Form {
        match self.terms.binary_search_by_key(&variable, |(known, _)| *known) {
            Ok(at) => {
                let (_, factor) = self.terms.remove(at);
                self.plus(&factor, definition)
            }
            Err(_) => self,
        }
    }

    /// The greatest common divisor of the coefficients, or zero if there are none.
    pub fn content(&self) -> Int {
        self.terms.iter().fold(Int::ZERO, |divisor, (_, factor)| Int::from((&divisor).gcd(factor)))
    }

    /// The coefficients divided by a number that divides them all.
    pub fn terms_over(&self, divisor: &Int) -> Terms {
        self.terms.iter().map(|(variable, factor)| (*variable, factor / divisor)).collect()
    }

    /// Whether no values of the variables make it negative.
    pub fn is_natural(&self) -> bool {
        self.constant >= Int::ZERO && self.terms.iter().all(|(_, factor)| *factor > Int::ZERO)
    }

    /// The variable, if the form is nothing else.
    pub fn as_variable(&self) -> Option<Variable> {
        match &self.terms[..] {
            [(variable, factor)] if factor.is_one() && self.constant.is_zero() => Some(*variable),
            _ => None,
        }
    }
}

/// The sum of `terms`, where each variable has the value at its index.
pub(super) fn value_of(terms: &[(Variable, Int)], values: &[Int]) -> Int {
    terms.iter().map(|(variable, factor)| factor * &values[variable.index()]).sum()
}
