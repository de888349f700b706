//! Exit statuses, and the words for errors of the operating system.

use std::io;

use cumin_core::Failure;

pub(crate) const INTERRUPTED: u8 = 130;

pub(crate) fn status(failure: &Failure) -> u8 {
    match failure {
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
