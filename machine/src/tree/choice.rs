//! A node of the search tree, with the children that are still to be visited.

use crate::memory::Word;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub fork: Fork,
    pub options: Options,
    /// The depth of the children.
    pub depth: u64,
}

/// What all children start from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fork {
    /// The frozen frames that each child returns its value to.
    pub continuation: Word,
    /// The variable to bind, or nothing.
    pub variable: Word,
    /// The variable's type descriptor, or nothing.
    pub descriptor: Word,
}

impl Choice {
    pub(super) fn words(&mut self) -> [&mut Word; 3] {
        [&mut self.fork.continuation, &mut self.fork.variable, &mut self.fork.descriptor]
    }
}

/// Children are counted, never listed, so a node may have 2^40 of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Options {
    /// By their positions in the declaration.
    Constructors(Remaining),
    Numbers(Remaining),
    /// A node on the spine of `Nat`: the numbers of `bits` bits, and then those of more, up to `most`.
    Spine {
        bits: u64,
        most: u64,
    },
    /// That node after its first child.
    RestOfSpine {
        bits: u64,
        most: u64,
    },
    /// No guess, but a branch that was paused.
    Suspended,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Remaining {
    next: u64,
    last: u64,
}

impl Remaining {
    fn take(&mut self, outcome: fn(u64) -> Outcome) -> (Outcome, Siblings) {
        self.next += 1;
        (outcome(self.next - 1), Siblings::if_any(self.next <= self.last))
    }
}

/// What a child starts with.
pub(crate) enum Outcome {
    Constructor(u64),
    Number(u64),
    Resumed,
    Guess(Options),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Siblings {
    Follow,
    Done,
}

impl Siblings {
    fn if_any(follow: bool) -> Siblings {
        if follow { Siblings::Follow } else { Siblings::Done }
    }
}

impl Options {
    /// For a data type with at least one.
    pub fn constructors(count: usize) -> Options {
        Options::Constructors(Remaining { next: 0, last: count as u64 - 1 })
    }

    /// 0 and 1, side by side.
    pub fn two_numbers() -> Options {
        Options::Numbers(Remaining { next: 0, last: 1 })
    }

    pub fn numbers(most: u64) -> Options {
        Options::Spine { bits: 0, most }
    }

    /// Moves on to the next child.
    #[inline(always)]
    pub(super) fn take(&mut self) -> (Outcome, Siblings) {
        // The common case comes before the jump table.
        if let Options::Constructors(remaining) = self {
            return remaining.take(Outcome::Constructor);
        }
        self.take_other()
    }

    #[inline(never)]
    fn take_other(&mut self) -> (Outcome, Siblings) {
        match self {
            Options::Constructors(remaining) => remaining.take(Outcome::Constructor),
            Options::Numbers(remaining) => remaining.take(Outcome::Number),
            &mut Options::Spine { bits, most } => {
                let last = (1 << bits) - 1;
                let first = match bits {
                    0 => Outcome::Number(0),
                    _ => Outcome::Guess(Options::Numbers(Remaining {
                        next: 1 << (bits - 1),
                        last: most.min(last),
                    })),
                };
                *self = Options::RestOfSpine { bits, most };
                (first, Siblings::if_any(last < most))
            }
            &mut Options::RestOfSpine { bits, most } => {
                (Outcome::Guess(Options::Spine { bits: bits + 1, most }), Siblings::Done)
            }
            Options::Suspended => (Outcome::Resumed, Siblings::Done),
        }
    }
}
