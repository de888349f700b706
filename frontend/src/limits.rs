//! How large a program may be. Past these limits it is refused at once.

/// In bytes, before decoding.
pub const MAX_FILE_SIZE: usize = 16 << 20;

/// Levels of brackets, `let`, `case` and lambda inside one another.
pub(crate) const MAX_NESTING: u32 = 250_000;

/// Names and arrows in one type. Inference can double this with each `let`.
pub(crate) const MAX_TYPE_SIZE: u32 = 250_000;

/// Errors, and warnings, reported for one input. The rest are only counted.
pub(crate) const MAX_DIAGNOSTICS: usize = 100;

/// Writes a limit as `250,000`.
pub(crate) fn in_thousands(limit: u32) -> String {
    format!("{},{:03}", limit / 1000, limit % 1000)
}
