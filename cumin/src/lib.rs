//! CuMin: its own syntax and typing, and its semantics rule by rule.

#![doc(hidden)]

mod forms;

pub use forms::{Cumin, Syntax, Typed};
