//! Reduced normal form: the rules RNF and Force, without recursion.

use search::Variables;

use super::{Executor, Step};
use crate::code::Builtin;
use crate::memory::{Kind, Word};

impl Executor<'_> {
    pub(super) fn normalise(&mut self, mut word: Word) -> Step {
        loop {
            self.state.arguments[0] = word;
            self.state.stack.check()?;
            self.state.check_fuel()?;
            let mut parts = std::mem::take(&mut self.scratch);
            parts.clear();
            match self.state.resolve(word) {
                Err(cell) if self.variables == Variables::Symbolic && cell.has_kind(Kind::Variable) => {}
                Err(cell) => {
                    self.scratch = parts;
                    self.state.push(Builtin::NormaliseReturned, []);
                    self.state.enter(cell);
                    return Ok(());
                }
                Ok(sum) if sum.has_kind(Kind::Sum) => {
                    if let Some(&(variable, _)) = self.state.linear(sum).terms.first() {
                        self.prepare_guess()?;
                        self.state.push(Builtin::NormaliseNext, [sum]);
                        return self.guess_number(variable, Word::MAX_NAT);
                    }
                }
                Ok(value) => self.shown_parts(value, &mut parts),
            }
            let state = &mut self.state;
            state.fuel -= 1;
            parts.iter().rev().for_each(|&part| state.push(Builtin::NormaliseNext, [part]));
            self.scratch = parts;
            if state.stack.header() != Builtin::NormaliseNext.frame(1) {
                state.give_back(Word::NOTHING);
                return Ok(());
            }
            [word] = state.pop();
        }
    }
}
