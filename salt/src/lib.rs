//! SaLT: its own syntax and typing.

#![doc(hidden)]

mod forms;

pub use forms::{Salt, Syntax, Typed};
