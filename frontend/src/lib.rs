//! What CuMin and SaLT share: source text, syntax, types, checking, printing, diagnostics.

#![doc(hidden)]

pub mod data;
mod deep;
mod language;
mod name;
mod span;
pub mod syntax;
pub mod typed;
pub mod types;
pub mod value;

pub use deep::{Deep, grow};
pub use language::Language;
pub use name::Name;
pub use span::{FileId, Span};
