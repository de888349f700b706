//! The entries that are written in Rust.

use super::EntryId;
use crate::memory::{Header, Kind, Word};

/// What an unbound cell stands for. Its header names one of the first entries, which are all [`Builtin::Guess`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unknown {
    /// A logic variable that no equation has seen. It holds its type descriptor, as the next three do.
    Untouched,
    /// A variable of a data type that must end up with a whole value.
    Touched,
    /// A field that unification has made, and is about to unify with its counterpart.
    Placeholder,
    /// A placeholder in the value of a touched variable, which other bindings may therefore contain.
    InnerPlaceholder,
    /// A touched variable of type `Nat`. It holds the rows that constrain it, or nothing.
    Number,
    /// No variable, but a number that waits for some. It holds a linear form.
    Sum,
}

impl Unknown {
    pub const ALL: [Unknown; 6] = {
        use Unknown::*;
        [Untouched, Touched, Placeholder, InnerPlaceholder, Number, Sum]
    };

    /// For a cell of the kind `Variable`.
    pub fn of(cell: Word) -> Unknown {
        Unknown::ALL[cell.header().id() as usize]
    }

    pub fn entry(self) -> EntryId {
        EntryId(self as u32)
    }

    pub fn header(self) -> Header {
        Header::cell(Kind::Variable, self as u32)
    }

    /// Whether the branch has yet to note that the variable needs a value.
    pub fn is_untouched(self) -> bool {
        matches!(self, Unknown::Untouched | Unknown::Placeholder | Unknown::InnerPlaceholder)
    }

    /// Whether it can be part of a term that another variable is bound to.
    pub fn may_be_inside(self) -> bool {
        !matches!(self, Unknown::Untouched | Unknown::Placeholder)
    }
}

macro_rules! builtins {
    ($($(#[$description:meta])* $name:ident,)*) => {
        /// Those that are *called* take the arguments shown. A *frame* takes the returned value and saves what is
        /// shown.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Builtin {
            $($(#[$description])* $name,)*
        }

        impl Builtin {
            pub const ALL: &[Builtin] = &[$(Builtin::$name),*];
        }
    };
}

builtins! {
    /// Called with an unbound cell whose value is needed.
    Guess,
    /// Called with a thunk that a paused branch was about to enter.
    Evaluate,
    /// Called with a type descriptor, for a variable that only one `case` sees.
    GuessFresh,
    /// Called with an unbound cell that a result needs. It returns once it has made progress.
    Enumerate,
    /// Called with a variable or nothing, its type descriptor, and the position of a constructor.
    Instantiate,
    /// Called with two numbers that are not both small, and the operation.
    Compute,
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
    /// Frame of two numbers and a comparison, which holds if 0 is returned and does not if 1 is.
    Assume,
    /// Frame of an unknown number, its least value and a stride. It takes as many strides as are returned.
    Assign,
    /// Empty frame that normalises the returned value.
    NormaliseReturned,
    /// Frame of the next value to normalise.
    NormaliseNext,
    /// Frame of a part of a partial value, its depth, and what the result may have spent when the part ends.
    Part,
    /// Called with the way in which the part that is being evaluated has ended without a value.
    Abandon,
    /// Frame of the goal, which is a result once it returns.
    Found,
    /// Frame of a paused branch: its entry, its level and its arguments.
    Continue,
    /// Frame of what a branch keeps beside its stack. It lies on top of the frozen frames of a choice, and is
    /// never returned to.
    Branch,
    /// The empty frame at the bottom of the stack.
    Underflow,
}

impl Builtin {
    pub const fn entry(self) -> EntryId {
        EntryId(Unknown::ALL.len() as u32 + self as u32)
    }

    pub const fn frame(self, saved: usize) -> Header {
        self.entry().frame(saved)
    }

    /// The arguments that are live when it pauses the machine.
    pub fn parameters(self) -> usize {
        match self {
            Builtin::Instantiate | Builtin::Record | Builtin::Compute => 3,
            Builtin::Equal => 2,
            _ => 1,
        }
    }
}
