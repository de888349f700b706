//! Holds the machine to the rules engine: interpreted and compiled, under every strategy, and with a tiny
//! nursery whose heap is checked after each collection.
//!
//! `CUMIN_SAMPLES=5000 CUMIN_SEED=7 cargo test --release --test engines` tries more programs, or others.

mod compare;
mod generated;
#[path = "../generator/mod.rs"]
mod generator;
#[path = "../properties/harness.rs"]
#[allow(dead_code, reason = "the properties use the rest")]
mod harness;
mod optimiser;
mod partial;
mod programs;
mod resources;
mod solving;
