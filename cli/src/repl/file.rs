//! The file that a REPL has open: `:load`, `:reload` and `:edit`.

use std::path::{Path, PathBuf};
use std::process;

use cumin_core::repl::Session;
use cumin_core::{Failure, Fallible};
use frontend::{Language, Prelude};

use crate::arguments::Input;
use crate::failure::cannot;
use crate::files;
use crate::terminal::TERMINAL;

pub(super) struct OpenFile {
    /// The file that was last asked for, even if it has errors: that is the one to edit and reload.
    path: Option<PathBuf>,
    prelude: Option<Prelude>,
}

impl OpenFile {
    /// A file with errors still opens a session, with just the prelude. One that cannot be read does not.
    pub(super) fn start<L: Language>(input: Input) -> Fallible<(OpenFile, Session<L>)> {
        let file = OpenFile { prelude: input.prelude.of::<L>()?, path: input.file };
        let session = match file.read(file.path.as_deref()) {
            Ok(session) => {
                file.path.as_deref().map_or(Ok(()), announce)?;
                session
            }
            Err(Failure::Reported) => {
                TERMINAL.note("only the prelude is loaded; `:edit` and `:reload` try the file again");
                file.read(None)?
            }
            Err(unreadable) => return Err(unreadable),
        };
        Ok((file, session))
    }

    pub(super) fn load<L: Language>(&mut self, session: &mut Session<L>, written: &str) -> Fallible {
        let path = path_of::<L>(written);
        if path.is_file() {
            self.path = Some(path.clone());
        }
        *session = self.replacement(&path)?;
        announce(&path)
    }

    pub(super) fn reload<L: Language>(&self, session: &mut Session<L>) -> Fallible {
        let Some(path) = &self.path else {
            return Err(Failure::Usage("no file is loaded; `:load FILE` loads one".into()));
        };
        let old = std::mem::replace(session, self.replacement(path)?);
        session.restore(TERMINAL, old.definitions());
        announce(path)
    }

    /// `target` is empty, a function of the loaded file, or another file.
    pub(super) fn edit<L: Language>(&mut self, session: &mut Session<L>, target: &str) -> Fallible {
        let line = session.line_of(target);
        if !target.is_empty() && line.is_none() {
            run_editor(&path_of::<L>(target), None)?;
            return self.load(session, target);
        }
        let no_file = || Failure::Usage("no file is loaded; write `:edit FILE`".into());
        run_editor(self.path.as_deref().ok_or_else(no_file)?, line)?;
        self.reload(session)
    }

    fn read<L: Language>(&self, path: Option<&Path>) -> Fallible<Session<L>> {
        Session::open(TERMINAL, files::read_or_nothing(path, L::DIALECT)?, self.prelude)
    }

    fn replacement<L: Language>(&self, path: &Path) -> Fallible<Session<L>> {
        self.read(Some(path)).map_err(|failure| {
            TERMINAL.report(&failure);
            TERMINAL.note("the program is still the one from before");
            Failure::Reported
        })
    }
}

fn announce(path: &Path) -> Fallible {
    TERMINAL.print_line(&format!("Loaded {}.", files::name(path)))
}

/// Reads a path with or without quotes, escapes, `~/` and its extension.
fn path_of<L: Language>(written: &str) -> PathBuf {
    let unquoted = match shlex::split(written).as_deref() {
        Some([word]) if !Path::new(written).exists() => word.clone(),
        _ => written.into(),
    };
    let path = match (unquoted.strip_prefix("~/"), std::env::home_dir()) {
        (Some(below), Some(home)) => home.join(below),
        _ => PathBuf::from(unquoted),
    };
    let extended = path.with_added_extension(L::DIALECT.extension());
    if !path.is_file() && extended.is_file() { extended } else { path }
}

fn run_editor(path: &Path, line: Option<usize>) -> Fallible {
    let chosen =
        ["VISUAL", "EDITOR"].iter().find_map(|name| std::env::var(name).ok().filter(|it| !it.is_empty()));
    let editor = chosen.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into());
    let words = shlex::split(&editor).unwrap_or_default();
    let (program, arguments) = words.split_first().unwrap_or((&editor, &[]));
    let status = process::Command::new(program)
        .args(arguments)
        .args(line.map(|line| format!("+{line}")))
        .arg(path)
        .status()
        .map_err(|error| cannot(&format!("run the editor `{editor}` (set $EDITOR)"), &error))?;
    if status.success() { Ok(()) } else { Err(Failure::Input(format!("`{editor}` ended with {status}"))) }
}
