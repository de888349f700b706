//! Evaluate CuMin, translate it to SaLT, and find out which functions are deterministic.
