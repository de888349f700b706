//! The preludes of CuMin and SaLT, as source text.

#![doc(hidden)]

/// Figure 2.6.
pub const CUMIN: &str = include_str!("prelude.cumin");

/// The same functions in SaLT, with sets only where there is a choice.
pub const SALT: &str = include_str!("prelude.salt");

/// The translation of [`CUMIN`], which translated programs call.
pub const TRANSLATED: &str = include_str!("translated.salt");
