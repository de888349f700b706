//! Builds the commands to compare, and measures them.

use std::error::Error;
use std::io::read_to_string;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;
use wait4::Wait4;

const ROUNDS: usize = 3;

pub type Fault = Box<dyn Error>;

/// A program and its arguments.
#[derive(Clone, Debug)]
pub struct Invocation(Vec<String>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Usage {
    /// CPU time of the whole process, so parsing and compiling count.
    pub time: Duration,
    pub peak_bytes: u64,
}

fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(name)
}

impl Invocation {
    fn of(program: &str) -> Invocation {
        Invocation(vec![program.into()])
    }

    pub fn cumin(program: &str, expr: &str) -> Invocation {
        Invocation::on_program("eval", program).with(&["-e", expr])
    }

    pub fn swipl(program: &str, size: u32) -> Invocation {
        Invocation::of("swipl").with(&["-O"]).on(&source(&format!("peers/{program}.pl"))).sized(size)
    }

    fn on_program(command: &str, program: &str) -> Invocation {
        let file = source(&format!("programs/{program}.cumin"));
        Invocation::of(env!("CARGO_BIN_EXE_cumin")).with(&[command]).on(&file)
    }

    pub fn with(mut self, arguments: &[&str]) -> Invocation {
        self.0.extend(arguments.iter().map(|&argument| argument.into()));
        self
    }

    fn on(self, path: &Path) -> Invocation {
        self.with(&[&path.to_string_lossy()])
    }

    fn sized(self, size: u32) -> Invocation {
        self.with(&[&size.to_string()])
    }

    fn run(&self) -> Result<(Usage, String), Fault> {
        let mut command = Command::new(&self.0[0]);
        command.args(&self.0[1..]).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().map_err(|error| format!("cannot run {}: {error}", self.0[0]))?;
        let output = child.stdout.take().map(read_to_string).transpose()?.unwrap_or_default();
        let ended = child.wait4()?;
        if !ended.status.success() {
            return Err(format!("{:?} ended with {}", self.0, ended.status).into());
        }
        Ok((Usage { time: ended.rusage.utime + ended.rusage.stime, peak_bytes: ended.rusage.maxrss }, output))
    }
}

/// A folder for what must be built before it is timed.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Result<Scratch, Fault> {
        Ok(Scratch(TempDir::new()?))
    }

    pub fn ghc(&self, program: &str, size: u32) -> Result<Invocation, Fault> {
        let binary = self.0.path().join(program);
        let compiler =
            Invocation::of("ghc").with(&["-O2", "-v0", "-outputdir"]).on(&binary.with_extension("d"));
        compiler.with(&["-o"]).on(&binary).on(&source(&format!("peers/{program}.hs"))).run()?;
        Ok(Invocation(Vec::new()).on(&binary).sized(size))
    }

    /// Evaluates the translation that the flags of `cumin translate` select.
    pub fn salt(&self, program: &str, expr: &str, flags: &[&str]) -> Result<Invocation, Fault> {
        let file = self.0.path().join(format!("{program}{}.salt", flags.concat()));
        let translate = Invocation::on_program("translate", program).with(flags);
        translate.clone().with(&["--with-prelude", "-o"]).on(&file).run()?;
        let (_, expr) = translate.with(&["-e", expr]).run()?;
        Ok(Invocation::of(env!("CARGO_BIN_EXE_salt")).with(&["eval"]).on(&file).with(&["-e", &expr]))
    }
}

/// The fastest of several alternating runs of each. All must print the same first line.
pub fn best_of_several(invocations: &[Invocation]) -> Result<Vec<Usage>, Fault> {
    let mut best = vec![Usage { time: Duration::MAX, peak_bytes: 0 }; invocations.len()];
    let mut agreed = None;
    for _ in 0..ROUNDS {
        for (invocation, best) in invocations.iter().zip(&mut best) {
            let (usage, output) = invocation.run()?;
            let answer = output.lines().next().unwrap_or_default();
            let expected = agreed.get_or_insert_with(|| answer.to_owned());
            if answer != expected {
                return Err(format!("{:?} answers {answer}, not {expected}", invocation.0).into());
            }
            *best = usage.min(*best);
        }
    }
    Ok(best)
}
