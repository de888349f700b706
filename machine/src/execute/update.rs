//! Updates that depend on a guess, and the way back through frozen frames.

use super::Executor;
use crate::code::{Builtin, EntryId};
use crate::memory::{GuessLevel, Header, Kind, Word};

impl Executor<'_> {
    /// Ends a thunk that began when the level was `outer`, and gives its value unless that is still to be guessed.
    #[inline(always)]
    pub(super) fn record(&mut self, location: Word, outer: GuessLevel, value: Word) -> Option<Word> {
        let state = &mut self.state;
        let header = location.header();
        if header == Header::EVALUATED || header.is(Kind::Bound) {
            // Another branch was faster while this one was paused. Its value may hold other variables than
            // ours, and others have seen it.
            state.level = outer.max(header.level());
            return state.resolve(location.field(0)).map_err(|variable| state.enter(variable)).ok();
        }
        self.tree.bind(&mut state.heap, location, value, state.level);
        state.level = state.level.max(outer);
        Some(value)
    }

    /// Returns a value. After a guess the frames are frozen and the first ones are updates, so it deals with
    /// those itself.
    #[inline(always)]
    pub(super) fn unwind(&mut self, mut value: Word) {
        loop {
            if self.state.returns_to(Builtin::Underflow) {
                self.state.fuel -= 1;
                self.state.stack.thaw();
            }
            if EntryId::of(self.state.stack.header()) != EntryId::UPDATE {
                return self.state.give_back(value);
            }
            let [location, outer] = self.state.pop();
            let Some(recorded) = self.record(location, outer.as_level(), value) else { return };
            value = recorded;
        }
    }
}
