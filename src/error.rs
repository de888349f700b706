//! The one error type of the public interface.

use std::fmt;

use cumin_core::Failure;
use frontend::{Colour, Outcome, Sources};
use translate::IllTyped;

use crate::diagnostic::Diagnostic;

/// Faults in a program, an expression or the options. It displays them as `cumin check` does, with their source lines.
///
/// ```
/// let error = cumin_toolchain::Program::new("one :: Nat\none = True").unwrap_err();
/// assert!(error.to_string().contains("<program>:2:7"));
/// assert_eq!(error.diagnostics()[0].message, "expected `Nat`, but found `Bool`");
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    text: String,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The errors, and the warnings that came with them, in the order of the source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn new(diagnostics: &[frontend::Diagnostic], sources: &Sources) -> Error {
        let errors: Vec<_> = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).cloned().collect();
        let text = sources.render(&errors, Colour::Plain).trim_end().to_owned();
        Error { text, diagnostics: Diagnostic::all(diagnostics, sources) }
    }

    pub(crate) fn unless<T>(outcome: Outcome<T>, sources: &Sources) -> Result<T, Error> {
        outcome.value.ok_or_else(|| Error::new(&outcome.diagnostics, sources))
    }

    pub(crate) fn untranslatable(fault: &IllTyped, sources: &Sources) -> Error {
        Error::new(&[fault.diagnostic()], sources)
    }

    pub(crate) fn saying(message: String) -> Error {
        Error::new(&[frontend::Diagnostic::error(message)], &Sources::default())
    }

    pub(crate) fn of(failure: Failure) -> Error {
        Error::saying(match failure {
            Failure::Input(message) | Failure::Usage(message) => message,
            Failure::Reported | Failure::Exhausted | Failure::Interrupted | Failure::ClosedPipe => {
                "the work was given up".into()
            }
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Error {}
