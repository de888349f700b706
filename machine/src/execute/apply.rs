//! Applying a closure to more or fewer arguments than it misses.

use crate::code::{Builtin, EntryId};
use crate::memory::{Header, Kind, Word};
use crate::state::{State, Step};

pub(super) fn missing(closure: Word) -> usize {
    closure.field(0).as_nat().expect("a closure starts with a count") as usize
}

/// The closure that this one wraps, if it does.
pub(super) fn wrapped(closure: Word) -> Option<Word> {
    (EntryId::of(closure.header()) == Builtin::Unwrap.entry()).then(|| closure.field(1))
}

impl State {
    /// Applies `closure` to the arguments in the top frame.
    pub(super) fn apply(&mut self, closure: Word) -> Step {
        let (missing, given) = (missing(closure), self.stack.header().size());
        if given < missing {
            self.heap.reserve(given + 3)?;
            let header = Header::object(Kind::Closure, Builtin::Unwrap.entry().0, given + 2);
            let arguments = (0..given).map(|index| self.stack.saved(index));
            let fields = [Word::nat((missing - given) as u64), closure].into_iter().chain(arguments);
            let wrapper = self.heap.allocate(header, given + 2, fields);
            self.stack.pop();
            self.give_back(wrapper);
            return Ok(());
        }
        (self.entry, self.arguments[0]) = (EntryId::of(closure.header()), closure);
        (0..missing).for_each(|index| self.arguments[1 + index] = self.stack.saved(index));
        if given == missing {
            self.stack.pop()
        } else {
            self.stack.shorten(missing)
        }
        Ok(())
    }

    /// Calls the closure in `wrapper` with the arguments that it holds, and then the ones given.
    pub(super) fn unwrap(&mut self, wrapper: Word) {
        let (closure, held) = (wrapper.field(1), wrapper.header().size() - 2);
        self.arguments.copy_within(1..=missing(wrapper), 1 + held);
        self.arguments.iter_mut().zip(wrapper.fields().skip(1)).for_each(|(to, word)| *to = word);
        self.entry = EntryId::of(closure.header());
    }
}
