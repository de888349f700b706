//! Writes an output so that the path keeps its meaning, and a file holds either its old text or the new.
//!
//! | The path leads to | It is written |
//! | --- | --- |
//! | an open descriptor, such as `/dev/stdout` | through that descriptor, at its position |
//! | a device or a pipe | directly |
//! | nothing, or a file whose copy would be just like it | beside its place, and then renamed |
//! | a file with other names, attributes, or an owner that a copy cannot have | in place, once its new size is secured |

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::interrupt;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

enum Target {
    Descriptor(i32),
    /// No symbolic link. It need not exist.
    Path(PathBuf),
}

pub(super) fn write(path: &Path, text: &[u8]) -> io::Result<()> {
    let target = match follow_links(path)? {
        Target::Descriptor(1) => return io::stdout().write_all(text).and_then(|()| io::stdout().flush()),
        Target::Descriptor(2) => return io::stderr().write_all(text),
        Target::Descriptor(number) => return open_descriptor(number, path)?.write_all(text),
        Target::Path(target) => target,
    };
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => File::options().write(true).open(path)?.write_all(text),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(old) => interrupt::postponed(|| replace(&target, &old, text)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => interrupt::postponed(|| {
            check_size(text)?;
            fill(beside(&target)?, text)?.persist(&target)?;
            Ok(())
        }),
        Err(error) => Err(error),
    }
}

/// Unlike `canonicalize`, this follows a link to a file that does not exist yet, and stops at a descriptor.
fn follow_links(path: &Path) -> io::Result<Target> {
    let own_descriptors = ["/dev/fd", "/proc/self/fd"].map(|folder| fs::canonicalize(folder).ok());
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
        let folder = fs::canonicalize(folder)?;
        if own_descriptors.iter().flatten().any(|it| *it == folder)
            && let Ok(number) = name.to_string_lossy().parse()
        {
            return Ok(Target::Descriptor(number));
        }
        let Ok(next) = fs::read_link(&path) else { break };
        path = folder.join(next);
    }
    Ok(Target::Path(path))
}

/// Linux opens `/dev/fd/3` anew, with a position of its own, so there the descriptor is copied if that is allowed.
fn open_descriptor(number: i32, path: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};

        // Asking for the process makes a descriptor, which must not be taken for one that was never open.
        fs::metadata(path)?;
        let process = pidfd_open(getpid(), PidfdFlags::empty());
        if let Ok(copy) = process.and_then(|process| pidfd_getfd(process, number, PidfdGetfdFlags::empty())) {
            return Ok(copy.into());
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = number;
    File::options().append(true).open(path)
}

fn replace(target: &Path, old: &Metadata, text: &[u8]) -> io::Result<()> {
    check_size(text)?;
    // Renaming asks only the folder for permission, so this asks the file.
    File::options().write(true).open(target)?;
    let copy = match beside(target) {
        Ok(copy) => copy,
        Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(error),
        Err(_) => return overwrite(target, text),
    };
    let is_alike = give_identity(copy.as_file(), target, old);
    copy.as_file().set_permissions(old.permissions())?;
    let copy = fill(copy, text)?;
    // A file that is mounted on its own cannot be renamed over.
    let unused = if is_alike { copy.persist(target).err().map(|refusal| refusal.file) } else { Some(copy) };
    // The copy lives until the file is whole again, so that even a crash leaves the full text on the disk.
    unused.map_or(Ok(()), |_copy| overwrite(target, text))
}

fn beside(target: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.tempfile_in(target.parent().unwrap_or(target))
}

fn fill(mut file: NamedTempFile, text: &[u8]) -> io::Result<NamedTempFile> {
    file.as_file_mut().write_all(text)?;
    file.as_file().sync_data()?;
    Ok(file)
}

/// The part past the old end goes first, so that a full disk is met before any old byte has changed.
fn overwrite(target: &Path, text: &[u8]) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(target)?;
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let (head, tail) = text.split_at(old.len().min(text.len()));
    let mut put = |head: &[u8], tail: &[u8]| {
        file.write_all(tail)?;
        file.rewind()?;
        file.write_all(head)?;
        file.set_len((head.len() + tail.len()) as u64)?;
        file.sync_data()
    };
    put(head, tail).or_else(|error| put(&old, &[]).and(Err(error)))
}

/// Gives `copy` the owner of `target`, and says whether it can then stand in for it.
#[cfg(unix)]
fn give_identity(copy: &File, target: &Path, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    #[cfg(any(target_os = "linux", target_os = "macos"))]
    if rustix::fs::listxattr(target, &mut [0u8; 0]).is_ok_and(|length| length > 0) {
        return false;
    }
    fchown(copy, Some(old.uid()), Some(old.gid())).is_ok() && old.nlink() == 1
}

/// Links and access lists cannot be read here, so every file is taken to have some.
#[cfg(not(unix))]
fn give_identity(_: &File, _: &Path, _: &Metadata) -> bool {
    false
}

/// Writing past `ulimit -f` would kill the process halfway.
fn check_size(text: &[u8]) -> io::Result<()> {
    #[cfg(unix)]
    let most = rustix::process::getrlimit(rustix::process::Resource::Fsize).current;
    #[cfg(not(unix))]
    let most = None;
    if most.is_some_and(|most: u64| text.len() as u64 > most) {
        Err(io::ErrorKind::FileTooLarge.into())
    } else {
        Ok(())
    }
}
