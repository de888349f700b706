//! Determinism verdicts for CuMin, with witnesses and counterexamples (chapter 5).
//!
//! `settle` and `prune` take the guesses that do not matter out of the simplified translation. `marks` infers
//! which sets are still needed and writes each function without the others, which is its witness. Where sets
//! remain, `refute` looks for two values and `blame` for the guess.

#![doc(hidden)]

mod analysis;
mod blame;
mod calls;
mod implications;
mod marks;
mod prune;
mod reason;
mod refute;
mod report;
mod settle;
mod tighten;

pub use blame::{Mention, Trail};
pub use refute::Counterexample;
pub use report::{Entry, Progress, Report, Subject, Verdict, analyse};
pub use tighten::{tighten, tighten_expression};
pub use translate::IllTyped;
