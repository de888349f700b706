//! The preludes of CuMin and SaLT, as source text.

#![doc(hidden)]
