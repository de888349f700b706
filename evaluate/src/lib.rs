//! Runs CuMin and SaLT on the machine.

#![doc(hidden)]
