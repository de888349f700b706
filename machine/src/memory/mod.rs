//! The machine's memory: tagged words, a generational heap, and a stack that can be frozen into it.
//!
//! One invariant carries the `unsafe` code here: *a word that the machine holds points to a whole node.*
//! Only this module can make a word from bits, the collector rewrites every root, and no other word is kept across
//! a collection. Collections happen only between two steps of the machine. That a node has the field that is asked
//! for follows from the contract of [`Machine::search`](crate::Machine::search). A stress test checks the invariant
//! after each collection.

mod binding;
mod block;
mod collection;
mod collector;
mod compactor;
mod constants;
mod header;
mod heap;
mod policy;
mod stack;
#[cfg(test)]
mod tests;
mod verify;
mod word;

pub(crate) use binding::Binding;
#[cfg(feature = "native")]
pub(crate) use block::READABLE_BEFORE_NODE;
pub(crate) use collection::{Collection, Roots, Tracer};
pub(crate) use constants::Constants;
pub(crate) use header::{GuessLevel, Header, Kind, Layout, Mark, Selector, Sign};
pub(crate) use heap::{Heap, Need};
pub(crate) use stack::Stack;
pub(crate) use word::Word;
