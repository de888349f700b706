//! The machine's memory: tagged words, a generational heap, and a stack that can be frozen into it.
//!
//! One invariant carries the `unsafe` code here: *a word that the machine holds points to a whole node.*
//! Words come only from allocation, the collector rewrites every root, and no other word is kept across a
//! collection. Collections happen only between two steps of the machine. [`Heap::verify`] checks the
//! invariant after each collection of a stress test.

mod block;
mod collect;
mod heap;
mod stack;
mod verify;
mod word;

pub(crate) use collect::{Collection, Collector, Roots};
pub(crate) use heap::{Heap, Need};
pub(crate) use stack::Stack;
pub(crate) use word::{Header, Kind, Level, Mark, Word};
