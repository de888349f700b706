//! Reads sources and writes outputs, so that nothing is lost or left half written.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use frontend::{Dialect, FileId, MAX_FILE_SIZE, Outcome, Sources, printable};
use same_file::Handle;

use crate::failure::{Failure, Fallible};
use crate::{interrupt, terminal};

/// Whether `path` is `-`, which stands for standard input or output.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the file.
pub(crate) fn name(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".into() } else { printable(&path.to_string_lossy()).into() }
}

pub(crate) fn read(sources: &mut Sources, path: &Path, dialect: Dialect) -> Fallible<Outcome<FileId>> {
    let name = name(path);
    let bytes = read_bytes(path).map_err(|error| Failure::cannot(&format!("read {name}"), &error))?;
    match Dialect::of_path(&name) {
        Some(other) if other != dialect => Err(Failure::Input(format!(
            "{name} is a {} file, not a {} one; give it to `{}`",
            other.name(),
            dialect.name(),
            other.extension()
        ))),
        _ => Ok(sources.add_bytes(&name, &bytes)),
    }
}

/// Without a path, the source is empty.
pub(crate) fn read_or_nothing(
    sources: &mut Sources,
    path: Option<&Path>,
    dialect: Dialect,
) -> Fallible<Outcome<FileId>> {
    match path {
        Some(path) => read(sources, path, dialect),
        None => Ok(sources.add_bytes("<no file>", &[])),
    }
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
            Destination::StandardOutput => terminal::print(text),
            Destination::File(path) => {
                replace(path, text).map_err(|error| Failure::cannot(&format!("write {}", name(path)), &error))
            }
        }
    }

    pub(crate) fn palette(self) -> terminal::Palette {
        match self {
            Destination::StandardOutput => terminal::Palette::of_stdout(),
            Destination::File(_) => terminal::Palette::PLAIN,
        }
    }
}

fn is_same_file(input: &Path, output: &Path) -> bool {
    // Opening anything but a regular file may block.
    let open = |path: &Path| if path.is_file() { Handle::from_path(path).ok() } else { None };
    let input = if is_standard_stream(input) { Handle::stdin().ok() } else { open(input) };
    input.is_some() && input == open(output)
}

/// Writes beside the file and then renames, so that it holds either the old text or the new.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        // A device or a pipe cannot be replaced.
        Some(old) if !old.is_file() => return fs::write(path, text),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    // Going through a symbolic link keeps it a link.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    interrupt::postponed(|| {
        let mut new = builder.tempfile_in(target.parent().unwrap_or(&target))?;
        if let Some(old) = old {
            new.as_file().set_permissions(old.permissions())?;
        }
        new.as_file_mut().write_all(text.as_bytes())?;
        new.as_file().sync_data()?;
        new.persist(&target)?;
        Ok(())
    })
}
