//! The one error type of the public interface.

use std::fmt;

use frontend::{Colour, Outcome, Sources};
use translate::IllTyped;

/// Faults in a program or an expression. It displays them as `cumin check` does, with their source lines.
///
/// ```
/// let error = cumin_toolchain::Program::new("one :: Nat\none = True").unwrap_err();
/// assert!(error.to_string().contains("<program>:2:7"));
/// ```
#[derive(Clone, Debug)]
pub struct Error(String);

impl Error {
    /// The value of an outcome, or its errors without its warnings.
    pub(crate) fn unless<T>(outcome: Outcome<T>, sources: &Sources) -> Result<T, Error> {
        let errors: Vec<_> =
            outcome.diagnostics.into_iter().filter(|diagnostic| diagnostic.is_error()).collect();
        outcome.value.ok_or_else(|| Error(sources.render(&errors, Colour::Plain).trim_end().to_owned()))
    }

    pub(crate) fn internal(fault: IllTyped) -> Error {
        Error(fault.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
