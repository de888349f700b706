//! Updates that depend on a guess, and the way back through frozen frames.

use super::Executor;
use crate::code::{Builtin, EntryId};
use crate::memory::{Header, Kind, Level, Word};

impl Executor<'_> {
    /// Ends a thunk that began when the level was `outer`, and gives its value unless that is still to be guessed.
    #[inline(always)]
    pub(super) fn record(&mut self, location: Word, outer: Level, value: Word) -> Option<Word> {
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

    /// Returns a value. After a guess most frames are frozen and many are updates, so it deals with those itself.
    pub(super) fn unwind(&mut self, mut value: Word) {
        loop {
            let state = &mut self.state;
            let frame = EntryId::of(state.stack.header());
            if frame == EntryId::UPDATE {
                let [location, outer] = state.pop();
                let Some(recorded) = self.record(location, Level(outer.0), value) else { return };
                value = recorded;
            } else if frame == Builtin::Underflow.entry() && state.fuel > 0 {
                state.fuel -= state.stack.thaw() as i64;
            } else {
                return state.give_back(value);
            }
        }
    }
}
