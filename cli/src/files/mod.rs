//! Reads sources and writes outputs, so that nothing is lost or left half written.

mod write;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use clap::ValueEnum;
use cumin_core::style::Palette;
use cumin_core::{Failure, Fallible, Loaded, Source, Stream};
use frontend::{Dialect, Language, MAX_FILE_SIZE, printable};
use same_file::Handle;

use crate::arguments::Input;
use crate::failure::cannot;
use crate::terminal::TERMINAL;

/// Whether `path` is `-`, which stands for standard input or output.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the file.
pub(crate) fn name(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".into() } else { printable(&path.to_string_lossy()).into() }
}

pub(crate) fn read(path: &Path, dialect: Dialect) -> Fallible<Source> {
    let name = name(path);
    let bytes = read_bytes(path).map_err(|error| cannot(&format!("read {name}"), &error))?;
    match Dialect::of_path(&name) {
        Some(other) if other != dialect => Err(Failure::Input(format!(
            "{name} is a {} file, not a {} one; give it to `{}`",
            other.name(),
            dialect.name(),
            other.extension()
        ))),
        _ => Ok(Source::new(&name, &bytes)),
    }
}

/// Without a path, the source is empty.
pub(crate) fn read_or_nothing(path: Option<&Path>, dialect: Dialect) -> Fallible<Source> {
    path.map_or_else(|| Ok(Source::empty()), |path| read(path, dialect))
}

/// Without a file, the program is just the prelude.
pub(crate) fn open<L: Language>(input: &Input) -> Fallible<Loaded<L>> {
    let prelude = input.prelude.of::<L>()?;
    Loaded::open(TERMINAL, read_or_nothing(input.file.as_deref(), L::DIALECT)?, prelude)
}

/// The format that the extension of an output file names.
pub(crate) fn format_of<F: ValueEnum>(output: Option<&Path>) -> Option<F> {
    F::from_str(output?.extension()?.to_str()?, true).ok()
}

/// Stops just past the limit, because a device or a pipe may never end.
fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match path {
        _ if is_standard_stream(path) => Box::new(io::stdin()),
        _ if path.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        _ => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    source.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Where the product of a command goes.
#[derive(Clone, Copy)]
pub(crate) enum Destination<'a> {
    StandardOutput,
    File(&'a Path),
}

impl<'a> Destination<'a> {
    /// Refuses an output that is the input under any name.
    pub(crate) fn new(output: Option<&'a Path>, input: Option<&Path>) -> Fallible<Self> {
        match output.filter(|path| !is_standard_stream(path)) {
            None => Ok(Destination::StandardOutput),
            Some(output) if input.is_some_and(|input| is_same_file(input, output)) => {
                Err(Failure::Usage(format!("{} is the input, so it cannot be the output too", name(output))))
            }
            Some(output) => Ok(Destination::File(output)),
        }
    }

    pub(crate) fn write(self, text: &str) -> Fallible {
        match self {
            Destination::StandardOutput => TERMINAL.print(text),
            Destination::File(path) => write::write(path, text.as_bytes())
                .map_err(|error| cannot(&format!("write {}", name(path)), &error)),
        }
    }

    pub(crate) fn palette(self) -> Palette {
        match self {
            Destination::StandardOutput => TERMINAL.palette(Stream::Results),
            Destination::File(_) => Palette::PLAIN,
        }
    }
}

fn is_same_file(input: &Path, output: &Path) -> bool {
    // Opening anything but a regular file may block.
    let open = |path: &Path| if path.is_file() { Handle::from_path(path).ok() } else { None };
    let input = if is_standard_stream(input) { Handle::stdin().ok() } else { open(input) };
    input.is_some() && input == open(output)
}
