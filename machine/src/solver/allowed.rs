//! Sets of integers that are an interval with holes in it.

use dashu_int::ops::DivEuclid;

use super::Int;

/// The quotient by a positive number, rounded down.
pub(super) fn floor(number: &Int, divisor: &Int) -> Int {
    number.div_euclid(divisor)
}

/// The quotient by a positive number, rounded up.
pub(super) fn ceiling(number: &Int, divisor: &Int) -> Int {
    -floor(&-number, divisor)
}

/// The values that a form may take. The default is all integers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Allowed {
    pub low: Option<Int>,
    pub high: Option<Int>,
    /// Ascending.
    pub holes: Vec<Int>,
}

impl Allowed {
    pub fn at_least(low: Int) -> Allowed {
        Allowed { low: Some(low), ..Allowed::default() }
    }

    fn spans(&self, value: &Int) -> bool {
        self.low.as_ref().is_none_or(|low| low <= value)
            && self.high.as_ref().is_none_or(|high| value <= high)
    }

    pub fn contains(&self, value: &Int) -> bool {
        self.spans(value) && self.holes.binary_search(value).is_err()
    }

    /// The `x` for which `factor * x + constant` is allowed. The factor is not zero.
    pub(super) fn preimage(self, factor: &Int, constant: &Int) -> Allowed {
        let Allowed { low, high, holes } = self;
        let (low, high) = (low.map(|low| low - constant), high.map(|high| high - constant));
        let holes = holes.into_iter().map(|hole| hole - constant).filter(|hole| (hole % factor).is_zero());
        let mut holes: Vec<Int> = holes.map(|hole| hole / factor).collect();
        let (low, high, size) = if *factor > Int::ZERO {
            (low, high, factor.clone())
        } else {
            holes.reverse();
            (high.map(|high| -high), low.map(|low| -low), -factor)
        };
        Allowed {
            low: low.map(|low| ceiling(&low, &size)),
            high: high.map(|high| floor(&high, &size)),
            holes,
        }
    }

    /// What both allow. Its holes lie strictly between its bounds, which cross if it is empty.
    pub(super) fn meet(mut self, other: Allowed) -> Allowed {
        let mut holes = std::mem::take(&mut self.holes);
        holes.extend(other.holes);
        holes.sort();
        holes.dedup();
        self.low = self.low.max(other.low);
        self.high = [self.high, other.high].into_iter().flatten().min();
        if let Some(low) = &mut self.low {
            while holes.binary_search(low).is_ok() {
                *low += Int::ONE;
            }
        }
        if let Some(high) = &mut self.high {
            while holes.binary_search(high).is_ok() {
                *high -= Int::ONE;
            }
        }
        holes.retain(|hole| self.spans(hole));
        Allowed { holes, ..self }
    }
}
