//! What the first word of a node says, and the levels that cells carry in it.

use super::Word;
use crate::core::Constructor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A thunk that is being evaluated by every branch that can see it. Its captured values are garbage.
    Busy,
    /// Holds the values that its code captured.
    Thunk,
    /// An unbound logic variable, or a sum of some. Its header says which.
    Variable,
    /// Holds its value, in every branch that can see it.
    Evaluated,
    /// Holds its value in the branches under the guess that the header's level names.
    Bound,
    Constructor,
    /// Holds the number of missing arguments, then those that it has.
    Closure,
    /// Holds the 64-bit digits of a number, least first.
    Big,
    /// Holds what solving keeps: a linear form, constraints, or touched variables.
    Record,
    /// Holds the values that a continuation saved and, once in the heap, the frame below it.
    Frame,
}

/// Of a big number. Only the solver's own numbers can be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Positive,
    Negative,
}

/// What the collector knows of the cells that name one piece of code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub fields: u32,
    pub selector: Option<Selector>,
}

impl Layout {
    pub const ONE_FIELD: Layout = Layout { fields: 1, selector: None };
}

/// Says that a thunk stands for a field of its first captured value, if that has this constructor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Selector {
    pub constructor: Constructor,
    pub field: u32,
}

/// A note in the header of a constructor or a frame, which saves work and changes no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark(u64);

impl Mark {
    /// The running walk has been through this constructor.
    pub const SEEN: Mark = Mark(1 << 60);
    /// There is no thunk below this constructor, and all variables below it are touched.
    pub const TOUCHED: Mark = Mark(1 << 61);
    /// There is neither a thunk nor a variable below this constructor.
    pub const GROUND: Mark = Mark(1 << 62);
    /// The branch is sure to fail if `False` is returned to this frame.
    pub const FAILS: Mark = Mark(1 << 61);
    /// The branch may go on if `False` is returned to this frame.
    pub const GOES_ON: Mark = Mark(1 << 62);
}

/// From the lowest bit: a 1, four bits of kind, 23 bits that name code or a constructor, and then the level
/// of a cell or the size and the marks of an object. The top bit marks a constant, which lies outside the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Header(pub(super) u64);

impl Header {
    pub const KIND_MASK: u64 = 0b11110;
    pub const ID_SHIFT: u32 = 5;
    pub const ID_LIMIT: usize = 1 << 23;
    pub const ID_MASK: u64 = (Header::ID_LIMIT as u64 - 1) << Header::ID_SHIFT;
    pub const UPPER_SHIFT: u32 = 28;
    const CONSTANT: u64 = 1 << 63;
    /// Leaves the level of a cell.
    pub const LEVEL_MASK: u64 = !(Header::KIND_MASK | Header::ID_MASK);
    /// Leaves the level of a thunk, busy or not, and something else of other cells.
    pub const THUNK_LEVEL_MASK: u64 = !(Header::ID_MASK | Header::kind_bits(Kind::Thunk));
    pub const EVALUATED: Header = Header::cell(Kind::Evaluated, 0);

    pub const fn kind_bits(kind: Kind) -> u64 {
        (kind as u64) << 1
    }

    pub const fn cell(kind: Kind, id: u32) -> Header {
        Header(1 | Header::kind_bits(kind) | (id as u64) << Header::ID_SHIFT)
    }

    pub const fn object(kind: Kind, id: u32, size: usize) -> Header {
        Header(Header::cell(kind, id).0 | (size as u64) << Header::UPPER_SHIFT)
    }

    pub const fn bits(self) -> u64 {
        self.0
    }

    pub fn busy(level: GuessLevel) -> Header {
        Header(level.0)
    }

    /// Whether it is the header of a thunk, busy or not, that was born at `level`.
    pub fn is_thunk_of(self, level: GuessLevel) -> bool {
        self.0 & Header::THUNK_LEVEL_MASK == level.0
    }

    /// The header of a cell, at `level`.
    pub fn at(self, level: GuessLevel) -> Header {
        Header(self.0 & !Header::LEVEL_MASK | level.0)
    }

    pub fn constant(self) -> Header {
        Header(self.0 | Header::CONSTANT)
    }

    pub fn is(self, kind: Kind) -> bool {
        self.0 & Header::KIND_MASK == Header::kind_bits(kind)
    }

    pub fn is_cell(self) -> bool {
        self.0 & Header::KIND_MASK <= Header::kind_bits(Kind::Bound)
    }

    pub fn has(self, mark: Mark) -> bool {
        self.0 & mark.0 != 0
    }

    pub fn with(self, mark: Mark) -> Header {
        Header(self.0 | mark.0)
    }

    pub(super) fn without(self, mark: Mark) -> Header {
        Header(self.0 & !mark.0)
    }

    pub fn is_constant(self) -> bool {
        self.0 & Header::CONSTANT != 0
    }

    pub fn id(self) -> u32 {
        ((self.0 & Header::ID_MASK) >> Header::ID_SHIFT) as u32
    }

    pub fn size(self) -> usize {
        (self.0 >> Header::UPPER_SHIFT) as u32 as usize
    }

    /// The header of an object with `change` more fields.
    pub fn resized(self, change: i64) -> Header {
        Header(self.0.wrapping_add_signed(change << Header::UPPER_SHIFT))
    }

    pub fn level(self) -> GuessLevel {
        GuessLevel(self.0 & Header::LEVEL_MASK)
    }

    /// The number of fields of the node, given the layout for each piece of code.
    pub fn field_count(self, layouts: &[Layout]) -> usize {
        if self.is_cell() { layouts[self.id() as usize].fields as usize } else { self.size() }
    }

    /// The tag of a word that points to the node.
    pub fn tag(self) -> u64 {
        if self.is_cell() { 0 } else { Word::OBJECT_TAG }
    }
}

/// Names a guess on the path from the root to the running branch; later guesses have higher levels.
/// It is also the header of a busy thunk of that level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(crate) struct GuessLevel(pub(super) u64);

impl GuessLevel {
    pub const ROOT: GuessLevel = GuessLevel(1);
    /// Far enough below the last level that a search notices in time.
    pub const LIMIT: GuessLevel = GuessLevel(Header::CONSTANT - (1 << 58));

    /// A level is odd, so the collector takes it for an immediate.
    pub fn word(self) -> Word {
        Word(self.0)
    }

    pub fn next(self) -> GuessLevel {
        GuessLevel(self.0 + (1 << Header::UPPER_SHIFT))
    }
}
