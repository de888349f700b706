//! The binaries, run as a user runs them.

mod cases;
mod equivalence;
mod eval;
mod explain;
mod files;
mod harness;
#[cfg(unix)]
mod limits;
mod manual;
#[cfg(unix)]
mod outputs;
mod partial;
mod repl;
#[cfg(unix)]
mod terminal;
mod theorems;
mod translation;
mod verdicts;
