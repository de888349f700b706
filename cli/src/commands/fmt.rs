//! `fmt`: rewrites files in the standard layout.

use std::path::Path;

use cumin_core::{Failure, Fallible, Source};
use frontend::Language;

use crate::arguments::Fmt;
use crate::files::{self, Destination};
use crate::terminal::TERMINAL;

/// A file with a fault does not keep the others from being formatted.
pub(super) fn run<L: Language>(arguments: &Fmt) -> Fallible {
    let mut outcome = Ok(());
    for path in &arguments.files {
        if let Err(failure) = format::<L>(path, arguments)
            && !matches!(failure, Failure::ClosedPipe)
        {
            TERMINAL.report(&failure);
            outcome = Err(Failure::Reported);
        }
    }
    outcome
}

fn format<L: Language>(path: &Path, arguments: &Fmt) -> Fallible {
    let Source { sources, file } = files::read(path, L::DIALECT)?;
    let outcome = file.and_then(|file| frontend::format::<L>(&sources, file).map(|text| (file, text)));
    let (file, formatted) = TERMINAL.accept::<L, _>(&sources, outcome)?;
    let is_unchanged = sources.text(file) == formatted;
    match (arguments.check, is_unchanged) {
        (true, true) => Ok(()),
        (true, false) => Err(Failure::Input(format!("{} is not formatted", sources.name(file)))),
        (false, _) if files::is_standard_stream(path) => Destination::StandardOutput.write(&formatted),
        (false, true) => Ok(()),
        (false, false) => Destination::File(path).write(&formatted),
    }
}
