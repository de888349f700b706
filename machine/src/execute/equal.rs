//! Structural equality: the rules EqNat, Eq, NEq and NEqCon, without recursion.
//!
//! The pairs of fields that are still to be compared wait on the stack, so a comparison can pause, evaluate a
//! thunk or guess at any point. `Pair (f 1) 2 == Pair 3 4` runs like this:
//!
//! | Compares | Frames | Step |
//! | --- | --- | --- |
//! | `Pair (f 1) 2`, `Pair 3 4` | | the constructors agree, so the later fields are pushed |
//! | `f 1`, `3` | `EqualNext 2 4` | the left one is a thunk, which is entered |
//! | | `EqualLeft 3`, `EqualNext 2 4` | it returns `3` |
//! | `3`, `3` | `EqualNext 2 4` | they agree, so the next pair is popped |
//! | `2`, `4` | | `False` is returned, through any `EqualNext` that is left |

use search::Solving;

use super::Executor;
use crate::code::Builtin;
use crate::core::Operation;
use crate::memory::{Kind, Word};
use crate::state::{State, Step};

/// Why the comparison of evaluated parts stops.
enum Halt {
    Decided(bool),
    /// One of the two operands is a cell that has no value yet.
    Unevaluated,
    /// The stack or the fuel has run out.
    Refused,
}

impl State {
    /// Compares for as long as all is evaluated, leaving the current operands in place of the given ones.
    #[inline(always)]
    fn compare_evaluated(&mut self, left: &mut Word, right: &mut Word) -> Halt {
        while self.stack.check().is_ok() && self.fuel > 0 {
            let Ok(one) = self.resolve(*left) else { return Halt::Unevaluated };
            let Ok(other) = self.resolve(*right) else { return Halt::Unevaluated };
            self.fuel -= 1;
            if one.has_kind(Kind::Constructor)
                && !other.is_immediate()
                && one.constructor() == other.constructor()
            {
                for index in (1..one.header().size()).rev() {
                    self.push(Builtin::EqualNext, [one.field(index), other.field(index)]);
                }
                [*left, *right] = [one.field(0), other.field(0)];
            } else if !one.is_same_number(other) {
                return Halt::Decided(false);
            } else if self.returns_to(Builtin::EqualNext) {
                [*left, *right] = self.pop();
            } else {
                return Halt::Decided(true);
            }
        }
        Halt::Refused
    }
}

impl Executor<'_> {
    pub(super) fn equal(&mut self, mut left: Word, mut right: Word) -> Step {
        match self.state.compare_evaluated(&mut left, &mut right) {
            Halt::Decided(holds) => {
                self.state.give_back(Word::truth(holds));
                Ok(())
            }
            Halt::Unevaluated => self.equal_unevaluated(left, right),
            Halt::Refused => {
                self.state.call(Builtin::Equal, [left, right]);
                self.state.stack.check()?;
                self.state.check_fuel()
            }
        }
    }

    /// Evaluates the first operand that needs it. With none left, one is unknown and the equation is solved.
    fn equal_unevaluated(&mut self, left: Word, right: Word) -> Step {
        let left = match self.state.resolve(left) {
            Err(cell) if !self.can_wait(cell) => {
                return self.evaluate_operand(cell, Builtin::EqualLeft, right);
            }
            Ok(word) | Err(word) => word,
        };
        let right = match self.state.resolve(right) {
            Err(cell) if !self.can_wait(cell) => {
                return self.evaluate_operand(cell, Builtin::EqualRight, left);
            }
            Ok(word) | Err(word) => word,
        };
        self.state.call(Builtin::Equal, [left, right]);
        if self.is_number(if left.is_cell() { left } else { right }) {
            return self.compute_unknown(Operation::EqualNat, left, right);
        }
        self.state.fuel -= 1;
        self.unify(left, right)
    }

    /// Whether a cell is an unknown that the equation can deal with as it is.
    #[inline(always)]
    fn can_wait(&mut self, cell: Word) -> bool {
        cell.has_kind(Kind::Variable)
            && self.solving == Solving::Equations
            && (self.is_number(cell) || self.is_required())
    }

    fn evaluate_operand(&mut self, cell: Word, frame: Builtin, other: Word) -> Step {
        self.state.push(frame, [other]);
        if cell.has_kind(Kind::Variable) {
            self.state.call(Builtin::Enumerate, [cell]);
        } else {
            self.state.enter(cell);
        }
        Ok(())
    }
}
