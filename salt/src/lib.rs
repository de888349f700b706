//! SaLT: its own syntax and typing, and its denotational semantics.

#![doc(hidden)]

pub mod denotation;
mod forms;
mod language;

pub use forms::{Salt, Syntax, Typed};
