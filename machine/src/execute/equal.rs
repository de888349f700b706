//! Structural equality: the rules EqNat, Eq, NEq and NEqCon, without recursion.

use super::{Executor, Pause, Step};
use crate::code::Builtin;
use crate::memory::{Kind, Word};

impl Executor<'_> {
    pub(super) fn equal(&mut self, mut left: Word, mut right: Word) -> Step {
        let state = &mut self.state;
        // In a local, the count stays out of memory.
        let mut fuel = state.fuel;
        let step = loop {
            if let Err(pause) =
                state.stack.check().map_err(Pause::from).and(if fuel > 0 { Ok(()) } else { Err(Pause::Fuel) })
            {
                state.call(Builtin::Equal, [left, right]);
                break Err(pause);
            }
            left = match state.resolve(left) {
                Ok(value) => value,
                Err(cell) => {
                    state.push(Builtin::EqualLeft, [right]);
                    state.enter(cell);
                    break Ok(());
                }
            };
            right = match state.resolve(right) {
                Ok(value) => value,
                Err(cell) => {
                    state.push(Builtin::EqualRight, [left]);
                    state.enter(cell);
                    break Ok(());
                }
            };
            fuel -= 1;
            if left.has_kind(Kind::Constructor)
                && !right.is_immediate()
                && left.constructor() == right.constructor()
            {
                for index in (1..left.header().size()).rev() {
                    state.push(Builtin::EqualNext, [left.field(index), right.field(index)]);
                }
                (left, right) = (left.field(0), right.field(0));
            } else if left.has_kind(Kind::Sum) || right.has_kind(Kind::Sum) {
                state.fuel = fuel + 1;
                state.call(Builtin::Equal, [left, right]);
                return self.equate(left, right);
            } else {
                let are_same_big = || {
                    left.has_kind(Kind::Big) && right.has_kind(Kind::Big) && left.fields().eq(right.fields())
                };
                let holds = left == right || are_same_big();
                if !holds || state.stack.header() != Builtin::EqualNext.frame(2) {
                    state.give_back(Word::truth(holds));
                    break Ok(());
                }
                [left, right] = state.pop();
            }
        };
        state.fuel = fuel;
        step
    }
}
