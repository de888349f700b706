//! Determinism verdicts for CuMin, with witnesses and counterexamples (chapter 5).
//!
//! `settle` and `prune` take the guesses that do not matter out of the simplified translation. `marks` infers
//! which sets are still needed and writes each function without the others, which is its witness. Where sets
//! remain, `prove` looks for a `proof` that any two runs agree, `refute` for two values, and `blame` for the guess.
//! `equiv` puts two different expressions to the same prover and the same search.

#![doc(hidden)]

mod analysis;
mod blame;
mod calls;
mod equiv;
mod explain;
mod implications;
mod marks;
mod proof;
mod prove;
mod proved;
mod prune;
mod reason;
mod refute;
mod report;
mod settle;
mod tighten;
mod types;

pub use blame::{Guess, Mention, Trail};
pub use equiv::{Distinction, Equivalence, HOLE, Hand, Results, Side, check_sides, equiv};
pub use refute::Counterexample;
pub use report::{Entry, Evidence, Progress, Report, Subject, Verdict, analyse};
pub use tighten::{tighten, tighten_expression};
pub use translate::IllTyped;
