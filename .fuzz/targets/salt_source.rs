//! Any bytes, read as SaLT.

#![no_main]

#[path = "../../tests/frontend/promises.rs"]
mod promises;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| promises::hold::<salt::Salt>(bytes));
