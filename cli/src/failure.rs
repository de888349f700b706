//! The ways in which a command can end early, and their exit statuses.

use std::io;

use crate::terminal;

pub(crate) type Fallible<T = ()> = Result<T, Failure>;

pub(crate) const INTERRUPTED: u8 = 130;

#[derive(Debug)]
pub(crate) enum Failure {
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

impl Failure {
    /// Says what is left to say, and returns the exit status.
    pub(crate) fn report(&self) -> u8 {
        if let Failure::Input(message) | Failure::Usage(message) = self {
            terminal::error(message);
        }
        match self {
            Failure::ClosedPipe => 0,
            Failure::Input(_) | Failure::Reported => 1,
            Failure::Usage(_) => 2,
            Failure::Exhausted => 3,
            Failure::Interrupted => INTERRUPTED,
        }
    }

    /// `action` is a phrase like "read a.cumin".
    pub(crate) fn cannot(action: &str, error: &io::Error) -> Failure {
        let reason = match error.kind() {
            io::ErrorKind::BrokenPipe => return Failure::ClosedPipe,
            io::ErrorKind::NotFound => "there is no such file or folder".into(),
            io::ErrorKind::IsADirectory => "it is a folder".into(),
            io::ErrorKind::PermissionDenied => "permission denied".into(),
            _ => error.to_string(),
        };
        Failure::Input(format!("cannot {action}: {reason}"))
    }
}
