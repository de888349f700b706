//! What CuMin and SaLT share: source text, syntax, types, checking, printing, diagnostics.

#![doc(hidden)]

mod analysis;
pub mod check;
pub mod data;
mod deep;
pub mod diagnostic;
mod language;
pub mod lex;
mod limits;
mod load;
mod name;
pub mod parse;
pub mod print;
mod span;
pub mod syntax;
mod text;
pub mod typed;
pub mod types;
pub mod value;

pub use analysis::{Analysis, analyse};
pub use check::check_expression;
pub use deep::{Deep, grow};
pub use diagnostic::{Colour, Diagnostic, Outcome, Severity};
pub use language::{Dialect, Language, Prelude};
pub use limits::MAX_FILE_SIZE;
pub use load::{check_module, extend, load, load_expression, prelude_module, type_of};
pub use name::Name;
pub use print::format;
pub use span::{FileId, Span};
pub use text::{Location, Sources, printable};
