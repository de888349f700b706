//! A node of the search tree, with the children that are still to be visited.

use crate::memory::Word;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    /// The frozen frames that each child returns its value to.
    pub continuation: Word,
    /// The variable to bind, or nothing.
    pub variable: Word,
    /// The variable's type descriptor, or its solution.
    pub payload: Word,
    pub options: Options,
    /// The depth of the children.
    pub depth: u64,
}

impl Choice {
    pub(super) fn words(&mut self) -> [&mut Word; 3] {
        [&mut self.continuation, &mut self.variable, &mut self.payload]
    }
}

/// Children are counted, never listed, so a node may have 2^40 of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Options {
    Constructors {
        next: u32,
        count: u32,
    },
    /// A node on the spine of `Nat`: the numbers of `bits` bits, and then those of more, up to `most`.
    Spine {
        bits: u8,
        is_first_done: bool,
        most: u64,
    },
    Numbers {
        next: u64,
        last: u64,
    },
    /// The only value that makes an equation true.
    Solution,
    /// No guess, but a branch that was paused.
    Suspended,
}

/// What a child starts with.
pub(crate) enum Outcome {
    Constructor(u32),
    Number(u64),
    Payload,
    Guess(Options),
}

impl Options {
    pub fn numbers(most: u64) -> Options {
        Options::Spine { bits: 0, is_first_done: false, most }
    }

    /// The next child, and the options after it if there are any.
    pub(super) fn split(self) -> (Outcome, Option<Options>) {
        match self {
            Options::Constructors { next, count } => (
                Outcome::Constructor(next),
                (next + 1 < count).then_some(Options::Constructors { next: next + 1, count }),
            ),
            Options::Spine { bits, is_first_done: false, most } => {
                let last = (1 << bits) - 1;
                let first = match bits {
                    0 => Outcome::Number(0),
                    _ => Outcome::Guess(Options::Numbers { next: 1 << (bits - 1), last: most.min(last) }),
                };
                (first, (last < most).then_some(Options::Spine { bits, is_first_done: true, most }))
            }
            Options::Spine { bits, is_first_done: true, most } => {
                (Outcome::Guess(Options::Spine { bits: bits + 1, is_first_done: false, most }), None)
            }
            Options::Numbers { next, last } => {
                (Outcome::Number(next), (next < last).then_some(Options::Numbers { next: next + 1, last }))
            }
            Options::Solution | Options::Suspended => (Outcome::Payload, None),
        }
    }
}
