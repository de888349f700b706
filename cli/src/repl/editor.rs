//! Line editing on a terminal: history, completion and highlighting.

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;

use cumin_core::Stream;
use cumin_core::repl::{self, Completion, Line};
use cumin_core::style::Palette;
use frontend::{Dialect, Name};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Helper};

use crate::terminal::TERMINAL;
use crate::typeahead::{self, Typed};

const HISTORY_LENGTH: usize = 1000;

pub(super) struct Editor {
    editor: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
}

struct Assistant {
    dialect: Dialect,
    names: Vec<Name>,
    paths: FilenameCompleter,
    palette: Palette,
}

impl Editor {
    pub(super) fn new(dialect: Dialect) -> Option<Editor> {
        let config =
            Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LENGTH).ok()?;
        let mut editor = rustyline::Editor::with_config(config.build()).ok()?;
        let (names, paths, palette) =
            (Vec::new(), FilenameCompleter::new(), TERMINAL.palette(Stream::Results));
        editor.set_helper(Some(Assistant { dialect, names, paths, palette }));
        let history = history_file(dialect);
        if let Some(path) = &history {
            // There is none before the first run.
            let _ = editor.load_history(path);
        }
        Some(Editor { editor, history })
    }

    pub(super) fn offer(&mut self, names: Vec<Name>) {
        if let Some(assistant) = self.editor.helper_mut() {
            assistant.names = names;
        }
    }

    pub(super) fn read(&mut self, prompt: &str) -> io::Result<Line> {
        let start = match typeahead::take() {
            Typed::Start(start) => start,
            Typed::Line(line) => {
                TERMINAL.say(&format!("{prompt}{line}\n"));
                return Ok(Line::Text(line));
            }
        };
        match self.editor.readline_with_initial(prompt, (&start, "")) {
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Ok(Line::Cancelled)
            }
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(other) => Err(io::Error::other(other)),
        }
    }

    /// Saves at once, so that the history survives however the session ends.
    pub(super) fn remember(&mut self, entry: &str) {
        if let (Ok(true), Some(path)) = (self.editor.add_history_entry(entry), &self.history) {
            // A read-only home is no reason to refuse work.
            let _ = self.editor.append_history(path);
        }
    }
}

fn history_file(dialect: Dialect) -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("cumin");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{}-history", dialect.extension())))
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        // At the start of a line, Tab indents.
        if typed.trim().is_empty() {
            return Ok((cursor, vec![candidate("  ".into())]));
        }
        match repl::complete(self.dialect, &self.names, typed) {
            Completion::Words { start, words } => Ok((start, words.into_iter().map(candidate).collect())),
            Completion::Path => self.paths.complete_path(line, cursor),
        }
    }
}

fn candidate(word: String) -> Pair {
    Pair { display: word.clone(), replacement: word }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        repl::highlight(line, self.palette).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {}

impl Helper for Assistant {}
