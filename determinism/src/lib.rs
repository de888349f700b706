//! Determinism verdicts for CuMin, with witnesses and counterexamples.

#![doc(hidden)]
