//! Runs a binary in a folder of its own, and checks what it did.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn binary(name: &str) -> PathBuf {
    Path::new(env!("CARGO_BIN_EXE_cumin")).with_file_name(name)
}

/// A working folder, which is also the home folder of what runs in it.
pub struct Folder(TempDir);

pub struct Run {
    command: String,
    status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn empty() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    /// Holds a copy of `tests/programs`.
    pub fn with_programs() -> Folder {
        let folder = Folder::empty();
        folder.copy_in("tests/programs", "");
        folder
    }

    /// Copies the files of a folder of the project.
    pub fn copy_in(&self, from: &str, to: &str) {
        fs::create_dir_all(self.path(to)).unwrap();
        for entry in fs::read_dir(project().join(from)).unwrap().map(Result::unwrap) {
            if entry.path().is_file() {
                fs::copy(entry.path(), self.path(to).join(entry.file_name())).unwrap();
            }
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is split as a shell would, and starts with the name of a binary.
    pub fn command(&self, line: &str) -> Command {
        let words = shlex::split(line).unwrap_or_else(|| panic!("cannot split {line}"));
        let mut command = Command::new(binary(&words[0]));
        command.args(&words[1..]).current_dir(self.0.path()).env("HOME", self.0.path());
        for variable in ["XDG_STATE_HOME", "NO_COLOR", "VISUAL", "EDITOR"] {
            command.env_remove(variable);
        }
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.feed(line, "")
    }

    pub fn feed(&self, line: &str, input: &str) -> Run {
        Run::of(self.command(line), line, input)
    }

    /// Runs a script in which `cumin` is the binary under test.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("cumin() {{ \"$0\" \"$@\"; }}; {script}")]).arg(binary("cumin"));
        command.current_dir(self.0.path());
        Run::of(command, script, "")
    }
}

impl Run {
    fn of(mut command: Command, line: &str, input: &str) -> Run {
        let pipe = Stdio::piped;
        let mut child = command.stdin(pipe()).stdout(pipe()).stderr(pipe()).spawn().unwrap();
        // The child may have ended without reading.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{line}\n{err}");
        Run { command: line.into(), status: output.status.code(), out, err }
    }
}

/// Runs one command beside the test programs.
pub fn run(line: &str) -> Run {
    Folder::with_programs().run(line)
}

pub fn quoted(word: &str) -> String {
    shlex::try_quote(word).unwrap().into()
}

#[track_caller]
pub fn assert_in_order(text: &str, pieces: &[&str]) {
    let mut rest = text;
    for piece in pieces {
        rest = rest
            .split_once(piece)
            .unwrap_or_else(|| panic!("{piece:?} is missing or out of order in:\n{text}"))
            .1;
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, Some(status), "{}\n{}", self.command, self.err);
        self
    }

    /// The lines that a successful run printed.
    #[track_caller]
    pub fn lines(self) -> Vec<String> {
        self.exits(0).out.lines().map(String::from).collect()
    }

    #[track_caller]
    pub fn prints(self, lines: &[impl AsRef<str>]) -> Run {
        let lines: Vec<_> = lines.iter().map(AsRef::as_ref).collect();
        assert_eq!(self.out.lines().collect::<Vec<_>>(), lines, "{}\n{}", self.command, self.err);
        self
    }

    #[track_caller]
    pub fn shows(self, pieces: &[&str]) -> Run {
        assert_in_order(&self.out, pieces);
        self
    }

    /// Checks standard error.
    #[track_caller]
    pub fn says(self, pieces: &[&str]) -> Run {
        assert_in_order(&self.err, pieces);
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error} in {}\n{}", self.out, self.err))
    }
}
