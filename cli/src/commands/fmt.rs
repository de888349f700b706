//! `fmt`: rewrites files in the standard layout.

use std::path::Path;

use frontend::{Language, Sources};

use crate::arguments::Fmt;
use crate::failure::{Failure, Fallible};
use crate::files::{self, Destination};
use crate::loaded::accept;

/// A file with a fault does not keep the others from being formatted.
pub(super) fn run<L: Language>(arguments: &Fmt) -> Fallible {
    let mut outcome = Ok(());
    for path in &arguments.files {
        if let Err(failure) = format::<L>(path, arguments)
            && failure.report() != 0
        {
            outcome = Err(Failure::Reported);
        }
    }
    outcome
}

fn format<L: Language>(path: &Path, arguments: &Fmt) -> Fallible {
    let mut sources = Sources::default();
    let outcome = files::read(&mut sources, path, L::DIALECT)?
        .and_then(|file| frontend::format::<L>(&sources, file).map(|text| (file, text)));
    let (file, formatted) = accept::<L, _>(&sources, outcome)?;
    let is_unchanged = sources.text(file) == formatted;
    match (arguments.check, is_unchanged) {
        (true, true) => Ok(()),
        (true, false) => Err(Failure::Input(format!("{} is not formatted", sources.name(file)))),
        (false, _) if files::is_standard_stream(path) => Destination::StandardOutput.write(&formatted),
        (false, true) => Ok(()),
        (false, false) => Destination::File(path).write(&formatted),
    }
}
