//! What is left to do once the goal is in normal form: the variables that equations have left open.

use rustc_hash::FxHashSet;
use search::Variables;

use super::Executor;
use super::problem::component;
use crate::code::{Builtin, Unknown};
use crate::memory::Word;
use crate::solver::Satisfiability;
use crate::state::{Pause, Step};

impl Executor<'_> {
    /// Reports the goal as a result, or enumerates one more variable and comes back.
    pub(super) fn finish(&mut self) -> Step {
        let [goal] = self.state.peek();
        if self.has_solved {
            self.state.tick()?;
            if let Some(unknown) = self.next_to_enumerate(goal)? {
                self.state.call(Builtin::Enumerate, [unknown]);
                return Ok(());
            }
        }
        [self.state.arguments[0]] = self.state.pop();
        Err(Pause::Found)
    }

    fn next_to_enumerate(&mut self, goal: Word) -> Result<Option<Word>, Pause> {
        if self.enumerates_touched {
            return Ok(self.find_touched(|_, _| true));
        }
        if self.variables == Variables::Symbolic
            && let Some(shown) = self.first_constrained(goal)
        {
            return Ok(Some(shown));
        }
        // The other variables only have to have some value. Enumeration decides that where the solver cannot.
        let (mut seen, mut verdict) = (FxHashSet::default(), Satisfiability::Satisfiable);
        let doubtful = self.find_touched(|executor, variable| {
            if component(variable).is_some_and(|rows| seen.insert(rows)) {
                verdict = executor.satisfiability(variable);
            }
            verdict != Satisfiability::Satisfiable
        });
        if verdict == Satisfiability::Unsatisfiable { Err(Pause::Failed) } else { Ok(doubtful) }
    }

    /// The first unbound cell of a normal form that `_a` would not describe.
    fn first_constrained(&mut self, value: Word) -> Option<Word> {
        let mut pending = vec![value];
        while let Some(word) = pending.pop() {
            self.state.fuel -= 1;
            match self.state.resolve(word) {
                Err(cell) if Unknown::of(cell) == Unknown::Sum || component(cell).is_some() => {
                    return Some(cell);
                }
                Err(_) => {}
                Ok(value) => {
                    let start = pending.len();
                    self.shown_parts(value, &mut pending);
                    pending[start..].reverse();
                }
            }
        }
        None
    }
}
