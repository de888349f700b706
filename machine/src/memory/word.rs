//! How values are laid out.
//!
//! The low two bits of a word say what it is:
//!
//! | Bits | Word |
//! | --- | --- |
//! | `00` | points to a *cell*: a thunk, a logic variable, or what one of them has become |
//! | `01` | a number below 2^62 |
//! | `10` | points to an *object*, which never changes |
//! | `11` | a constructor without fields |
//!
//! A *node* is a cell or an object: a header, then its fields. Headers and levels are odd, so they can lie
//! among the values on the stack.

use num_bigint::BigUint;

use super::{GuessLevel, Header, Kind, Layout, Sign};
use crate::core::Constructor;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Word(pub(super) u64);

impl Word {
    pub const TAG_MASK: u64 = 3;
    pub const OBJECT_TAG: u64 = 2;
    pub const MAX_NAT: u64 = u64::MAX >> 2;
    /// Fills a place that holds nothing.
    pub const NOTHING: Word = Word::nat(0);
    pub const FALSE: Word = Word::nullary(Constructor::FALSE);
    pub const TRUE: Word = Word::nullary(Constructor::TRUE);

    pub const fn nat(number: u64) -> Word {
        Word(number << 2 | 1)
    }

    pub fn small(number: &BigUint) -> Option<Word> {
        u64::try_from(number).ok().filter(|&small| small <= Word::MAX_NAT).map(Word::nat)
    }

    pub const fn nullary(constructor: Constructor) -> Word {
        Word((constructor.0 as u64) << Header::ID_SHIFT | 3)
    }

    pub fn truth(holds: bool) -> Word {
        if holds { Word::TRUE } else { Word::FALSE }
    }

    pub(super) fn pointing_to(node: *mut Word, tag: u64) -> Word {
        Word(node.expose_provenance() as u64 | tag)
    }

    /// For native code to embed. No word can be made from bits.
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// The level that [`GuessLevel::word`] has made it from.
    pub fn as_level(self) -> GuessLevel {
        debug_assert!(self.0 & !Header::LEVEL_MASK == 0 && self.is_immediate());
        GuessLevel(self.0)
    }

    pub fn is_immediate(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn is_cell(self) -> bool {
        self.0 & Word::TAG_MASK == 0
    }

    pub fn as_nat(self) -> Option<u64> {
        (self.0 & Word::TAG_MASK == 1).then_some(self.0 >> 2)
    }

    /// The sum, if both are small numbers and it is one too.
    pub fn small_sum(self, other: Word) -> Option<Word> {
        (self.is_immediate() && other.is_immediate())
            .then(|| (self.0 - 1).checked_add(other.0))
            .flatten()
            .map(Word)
    }

    /// Names the cell itself, to update it. The collector replaces other references by the cell's value.
    pub fn as_location(self) -> Word {
        Word(self.0 | Word::OBJECT_TAG)
    }

    pub fn is_location(self) -> bool {
        self.0 & Word::TAG_MASK == Word::OBJECT_TAG && self.header().is_cell()
    }

    pub fn constructor(self) -> Constructor {
        Constructor(if self.is_immediate() { Header(self.0) } else { self.header() }.id())
    }

    pub(super) fn node(self) -> *mut Word {
        debug_assert!(!self.is_immediate());
        std::ptr::with_exposed_provenance_mut((self.0 & !Word::TAG_MASK) as usize)
    }

    pub fn header(self) -> Header {
        // SAFETY: by the invariant of this module the word points to a node, which starts with a header.
        Header(unsafe { self.node().read() }.0)
    }

    /// What the word stands for in the running branch: a value, or a cell that has none yet.
    pub fn followed(mut self) -> Word {
        while self.is_cell() && (self.header() == Header::EVALUATED || self.header().is(Kind::Bound)) {
            self = self.field(0);
        }
        self
    }

    /// What it stands for in every branch that can see it.
    #[inline(always)]
    pub fn followed_for_good(mut self) -> Word {
        while self.is_cell() && self.header() == Header::EVALUATED {
            self = self.field(0);
        }
        self
    }

    /// Whether two evaluated words are the same immediate or the same big number.
    pub fn is_same_number(self, other: Word) -> bool {
        self == other
            || self.has_kind(Kind::Big) && other.has_kind(Kind::Big) && self.fields().eq(other.fields())
    }

    pub fn has_kind(self, kind: Kind) -> bool {
        !self.is_immediate() && self.header().is(kind)
    }

    #[inline(always)]
    pub fn field(self, index: usize) -> Word {
        debug_assert!(
            self.header().is_cell() || index < self.header().size(),
            "{self:x?} has no field {index}"
        );
        self.field_unchecked(index)
    }

    /// For a node whose header may be a forwarding address.
    #[inline(always)]
    pub(super) fn field_unchecked(self, index: usize) -> Word {
        // SAFETY: the word points to a node, and code asks only for fields that its constructor or thunk has.
        unsafe { self.node().add(1 + index).read() }
    }

    /// The field that a cell with this header stands for, if it is a selector thunk whose constructor is evaluated
    /// in every branch. That uses up one of `selections`.
    #[inline(always)]
    pub(super) fn selected(
        self,
        header: Header,
        layouts: &[Layout],
        selections: &mut usize,
        header_of: impl Fn(Word) -> Header,
    ) -> Option<Word> {
        let selector = layouts[header.id() as usize].selector.filter(|_| header.is(Kind::Thunk))?;
        let mut subject = self.field_unchecked(0);
        while subject.is_cell() && header_of(subject) == Header::EVALUATED {
            subject = subject.field_unchecked(0);
        }
        if subject.is_immediate() || subject.is_cell() || header_of(subject).id() != selector.constructor.0 {
            return None;
        }
        *selections = selections.checked_sub(1)?;
        Some(subject.field_unchecked(selector.field as usize))
    }

    /// The 64-bit digits of a small or big number, least first.
    pub fn digits(self) -> impl ExactSizeIterator<Item = u64> {
        let count = if self.is_immediate() { 1 } else { self.header().size() };
        (0..count).map(move |index| self.as_nat().unwrap_or_else(|| self.field(index).0))
    }

    pub fn sign(self) -> Sign {
        if !self.is_immediate() && self.header().id() == Sign::Negative as u32 {
            Sign::Negative
        } else {
            Sign::Positive
        }
    }

    /// The fields of an object.
    pub fn fields(self) -> impl DoubleEndedIterator<Item = Word> + ExactSizeIterator + Clone {
        (0..self.header().size()).map(move |index| self.field(index))
    }
}
