//! The primitive operations on two operands.

use num_bigint::BigUint;

use super::{Constructor, Expr};

/// Each evaluates its left operand and then its right one. Only the first three come from source programs; the
/// optimiser makes the others from equations that it can solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    /// On two values of any `Data` type.
    Equal,
    /// `Equal` on what is known to be a number.
    EqualNat,
    AtMost,
    AtLeast,
    /// Evaluated only where the left operand is known to be at least the right one.
    Subtract,
    /// The right operand of these two is a positive constant.
    Quotient,
    Remainder,
}

impl Operation {
    pub(crate) const ALL: [Operation; 8] = {
        use Operation::*;
        [Add, Equal, EqualNat, AtMost, AtLeast, Subtract, Quotient, Remainder]
    };

    /// Whether its result is a `Bool`. Otherwise it is a number.
    pub(crate) fn is_comparison(self) -> bool {
        self.is_order() || matches!(self, Operation::Equal | Operation::EqualNat)
    }

    pub(crate) fn is_order(self) -> bool {
        matches!(self, Operation::AtMost | Operation::AtLeast)
    }

    /// The result on two numbers, unless it is negative.
    pub(crate) fn on_numbers(self, left: &BigUint, right: &BigUint) -> Option<Expr> {
        let truth = |holds| Expr::Construct(Constructor::truth(holds), Vec::new());
        Some(match self {
            Operation::Add => Expr::Nat(left + right),
            Operation::Equal | Operation::EqualNat => truth(left == right),
            Operation::AtMost => truth(left <= right),
            Operation::AtLeast => truth(left >= right),
            Operation::Subtract => Expr::Nat((left >= right).then(|| left - right)?),
            Operation::Quotient => Expr::Nat(left / right),
            Operation::Remainder => Expr::Nat(left % right),
        })
    }
}
