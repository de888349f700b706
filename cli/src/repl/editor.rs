//! Line editing on a terminal: history, completion and highlighting.

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;

use frontend::{Dialect, Name, lex};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Helper};

use super::command::{self, Argument, Command};
use super::input::Line;
use super::settings::SETTINGS;
use crate::terminal::{Palette, Tone};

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
        let (names, paths, palette) = (Vec::new(), FilenameCompleter::new(), Palette::of_stdout());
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
        match self.editor.readline(prompt) {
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
        let before = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '\'');
        let word = &typed[before.len()..];
        let argument =
            command::first_word(typed).and_then(|(name, _)| Command::find(name)).map(Command::argument);
        let mut words: Vec<&str> = match argument {
            _ if before.trim_start() == ":" => Command::of(self.dialect).map(Command::name).collect(),
            // At the start of a line, Tab indents.
            _ if typed.trim().is_empty() => return Ok((cursor, vec![candidate("  ")])),
            Some(Argument::None) => Vec::new(),
            Some(Argument::Path) => return self.paths.complete_path(line, cursor),
            Some(Argument::Setting) => match before.trim_end().strip_suffix('=') {
                Some(named) => {
                    let setting = SETTINGS.iter().find(|setting| named.trim_end().ends_with(setting.name));
                    setting.map(|setting| setting.words.to_vec()).unwrap_or_default()
                }
                None => SETTINGS.iter().map(|setting| setting.name).collect(),
            },
            Some(Argument::Name | Argument::Expression) | None => self
                .names
                .iter()
                .map(|name| &**name)
                .chain(["Nat"])
                .chain(lex::KEYWORDS.iter().map(|(word, _)| *word))
                .collect(),
        };
        words.retain(|candidate| candidate.starts_with(word));
        words.sort_unstable();
        words.dedup();
        Ok((before.len(), words.into_iter().map(candidate).collect()))
    }
}

fn candidate(word: &str) -> Pair {
    Pair { display: word.into(), replacement: word.into() }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let Some((name, end)) = command::first_word(line) else { return self.palette.highlight(line).into() };
        let (head, rest) = line.split_at(end);
        let is_code = Command::find(name)
            .is_some_and(|it| matches!(it.argument(), Argument::Expression | Argument::Name));
        let rest = if is_code { self.palette.highlight(rest) } else { rest.into() };
        (self.palette.paint(Tone::Strong, head) + &rest).into()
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
