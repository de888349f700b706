//! The entries that are written in Rust.

use super::EntryId;
use crate::memory::Header;

/// Those that are *called* take the arguments shown. A *frame* takes the returned value and saves what is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    /// Called with a logic variable whose value is needed. Cells without code name it too.
    Guess,
    /// Called with a type descriptor, for a variable that only one `case` sees.
    GuessFresh,
    /// Called with a variable or nothing, its type descriptor, and the position of a constructor.
    Instantiate,
    /// Called with two numbers that are not both small.
    Add,
    /// Called with two operands, evaluated or not.
    Equal,
    /// Called with a location, the level to go back to, and the value, for an update that is not trivial.
    Record,
    /// Called with a value to bring to reduced normal form.
    Normalise,
    /// Called with nothing.
    Fail,
    /// The code of a closure that holds another closure and more arguments for it.
    Unwrap,
    /// Frame of arguments for the returned function.
    Apply,
    /// Frame of the right operand, while the left one is evaluated.
    EqualLeft,
    /// Frame of the left operand, while the right one is evaluated.
    EqualRight,
    /// Frame of two operands to compare, unless the returned value is `False`.
    EqualNext,
    /// Empty frame that normalises the returned value.
    NormaliseReturned,
    /// Frame of the next value to normalise.
    NormaliseNext,
    /// Frame of the goal, which is a result once it returns.
    Found,
    /// Frame of a paused branch: its entry, its level and its arguments.
    Continue,
    /// The empty frame at the bottom of the stack.
    Underflow,
}

impl Builtin {
    pub const ALL: [Builtin; 18] = {
        use Builtin::*;
        [
            Guess,
            GuessFresh,
            Instantiate,
            Add,
            Equal,
            Record,
            Normalise,
            Fail,
            Unwrap,
            Apply,
            EqualLeft,
            EqualRight,
            EqualNext,
            NormaliseReturned,
            NormaliseNext,
            Found,
            Continue,
            Underflow,
        ]
    };

    pub const fn entry(self) -> EntryId {
        EntryId(self as u32)
    }

    pub const fn frame(self, saved: usize) -> Header {
        self.entry().frame(saved)
    }

    /// The arguments that are live when it pauses the machine.
    pub fn parameters(self) -> usize {
        match self {
            Builtin::Instantiate | Builtin::Record => 3,
            Builtin::Add | Builtin::Equal => 2,
            _ => 1,
        }
    }
}
