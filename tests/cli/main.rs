//! The binaries, run as a user runs them.

mod cases;
mod eval;
mod explain;
mod files;
mod harness;
#[cfg(unix)]
mod limits;
mod manual;
mod partial;
mod repl;
#[cfg(unix)]
mod terminal;
mod translation;
mod verdicts;
