//! The translation from CuMin to SaLT, and its simplifier.

#![doc(hidden)]
