//! SaLT: its own syntax and typing.

#![doc(hidden)]

mod forms;
mod language;

pub use forms::{Salt, Syntax, Typed};
