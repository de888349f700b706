//! Properties of the printers, the translator and the determinism analysis, on generated programs, and the
//! cases that generated programs seldom hit.
//!
//! `CUMIN_SAMPLES=5000 CUMIN_SEED=7 cargo test --release --test properties` tries more programs, or others.

mod comments;
mod denotation;
mod equivalence;
#[path = "../generator/mod.rs"]
mod generator;
mod harness;
mod meaning;
mod precision;
mod printing;
mod simplifier;
mod soundness;
mod theorems;
mod translation;
mod verdicts;
