//! The ways in which a command can end early.

use translate::IllTyped;

pub type Fallible<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// A fault in the input, said in one line.
    Input(String),
    /// A fault in the input that has been shown already.
    Reported,
    Usage(String),
    /// Out of time or memory, which has been said already.
    Exhausted,
    Interrupted,
    /// Nobody reads the output any more, which is no error.
    ClosedPipe,
}

impl From<IllTyped> for Failure {
    fn from(bug: IllTyped) -> Failure {
        Failure::Input(bug.to_string())
    }
}
