//! Reduced normal form: the rules RNF and Force, without recursion.

use search::Variables;

use super::Executor;
use crate::code::Builtin;
use crate::memory::{Kind, Word};
use crate::state::Step;

impl Executor<'_> {
    pub(super) fn normalise(&mut self, mut word: Word) -> Step {
        loop {
            self.state.arguments[0] = word;
            self.state.stack.check()?;
            self.state.check_fuel()?;
            match self.state.resolve(word) {
                Err(thunk) if !thunk.has_kind(Kind::Variable) => {
                    self.state.push(Builtin::NormaliseReturned, []);
                    self.state.enter(thunk);
                    return Ok(());
                }
                Err(_) if self.variables == Variables::Symbolic => {}
                Err(unknown) => {
                    self.state.push(Builtin::NormaliseNext, [unknown]);
                    self.state.call(Builtin::Enumerate, [unknown]);
                    return Ok(());
                }
                Ok(value) => {
                    let mut parts = std::mem::take(&mut self.scratch);
                    parts.clear();
                    self.shown_parts(value, &mut parts);
                    for &part in parts.iter().rev() {
                        self.state.push(Builtin::NormaliseNext, [part]);
                    }
                    self.scratch = parts;
                }
            }
            self.state.fuel -= 1;
            self.normalised += 1;
            if !self.state.returns_to(Builtin::NormaliseNext) {
                self.state.give_back(Word::NOTHING);
                return Ok(());
            }
            [word] = self.state.pop();
        }
    }
}
