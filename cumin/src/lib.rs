//! CuMin: its own syntax and typing, and its semantics rule by rule.

#![doc(hidden)]

mod forms;
mod language;
pub mod rules;

pub use forms::{Cumin, Syntax, Typed};
