//! Reads entries from a terminal or a pipe, joining the lines that belong together.

use std::io::{self, BufRead, IsTerminal};

use frontend::lex::highlight;
use frontend::parse::{EntryKind, classify};
use frontend::{Language, Name};

use super::command::{self, Argument, Command};
use super::editor::Editor;
use crate::failure::{Failure, Fallible};
use crate::terminal;

/// Both are as wide, so that what lines up on the screen lines up for the layout rule.
const PROMPT: &str = "> ";
const CONTINUATION: &str = "| ";

pub(super) enum Line {
    Text(String),
    /// Ctrl+C at the prompt.
    Cancelled,
    End,
}

pub(super) struct Reader {
    editor: Option<Editor>,
    /// A line that turned out to start the next entry.
    ahead: Option<Line>,
}

/// Whether an entry goes on in the next line.
#[derive(PartialEq, Eq)]
enum Openness {
    Closed,
    /// It is whole, but an indented line may add an alternative or a constructor.
    Extensible,
    Unfinished,
}

impl Reader {
    pub(super) fn new<L: Language>() -> Reader {
        let on_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        Reader { editor: on_terminal.then(|| Editor::new(L::DIALECT)).flatten(), ahead: None }
    }

    pub(super) fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// `None` at the end of input. `names` are those to complete.
    pub(super) fn entry<L: Language>(
        &mut self,
        names: impl FnOnce() -> Vec<Name>,
    ) -> Fallible<Option<String>> {
        if let Some(editor) = &mut self.editor {
            editor.offer(names());
        }
        let entry = match self.line(PROMPT)? {
            Line::End => return Ok(None),
            Line::Cancelled => String::new(),
            Line::Text(first) if first.trim() == ":{" => self.block()?,
            // Several lines at once were pasted or recalled, and are whole unless they plainly are not.
            Line::Text(lines) if lines.contains('\n') && openness::<L>(&lines) != Openness::Unfinished => {
                lines
            }
            Line::Text(first) => self.continued::<L>(first)?,
        };
        if let Some(editor) = &mut self.editor {
            editor.remember(&entry);
        }
        Ok(Some(entry))
    }

    fn block(&mut self) -> Fallible<String> {
        let mut lines = Vec::new();
        loop {
            match self.line(CONTINUATION)? {
                Line::Cancelled => return Ok(String::new()),
                Line::Text(line) if line.trim() != ":}" => lines.push(line),
                Line::Text(_) | Line::End => return Ok(lines.join("\n")),
            }
        }
    }

    fn continued<L: Language>(&mut self, mut entry: String) -> Fallible<String> {
        loop {
            let openness = openness::<L>(&entry);
            if openness == Openness::Closed {
                return Ok(entry);
            }
            let belongs =
                |line: &str| is_indented(line) || openness == Openness::Unfinished && !line.starts_with(':');
            match self.line(CONTINUATION)? {
                Line::Cancelled => return Ok(String::new()),
                Line::Text(line) if line.trim().is_empty() => return Ok(entry),
                Line::Text(line) if belongs(&line) => entry = format!("{entry}\n{line}"),
                other => {
                    self.ahead = Some(other);
                    return Ok(entry);
                }
            }
        }
    }

    fn line(&mut self, prompt: &str) -> Fallible<Line> {
        let line = match (self.ahead.take(), &mut self.editor) {
            (Some(line), _) => Ok(line),
            (None, Some(editor)) => editor.read(prompt),
            (None, None) => read_plainly(prompt),
        };
        line.map_err(|error| Failure::cannot("read standard input", &error))
    }
}

fn read_plainly(prompt: &str) -> io::Result<Line> {
    if io::stdin().is_terminal() {
        terminal::say(prompt);
    }
    let mut bytes = Vec::new();
    if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
        return Ok(Line::End);
    }
    let line = String::from_utf8_lossy(&bytes);
    Ok(Line::Text(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).into()))
}

fn is_indented(line: &str) -> bool {
    line.starts_with(char::is_whitespace)
}

fn openness<L: Language>(entry: &str) -> Openness {
    let code = match command::first_word(entry) {
        None => entry.into(),
        Some((word, end)) if Command::find(word).is_some_and(|it| it.argument() == Argument::Expression) => {
            command::blank_out(entry, end)
        }
        Some(_) => return Openness::Closed,
    };
    let classified = classify::<L>(&code);
    let tokens: Vec<_> = highlight(&code).into_iter().map(|(range, _)| &code[range]).collect();
    let has_layout = tokens.windows(2).any(|pair| pair[0] == "of" && pair[1] != "{");
    let is_data = classified.kind == EntryKind::Declarations && tokens.first() == Some(&"data");
    let ends_indented = code.rsplit_once('\n').is_some_and(|(_, last)| is_indented(last));
    match classified.complete {
        false => Openness::Unfinished,
        true if ends_indented && (has_layout || is_data) => Openness::Extensible,
        true => Openness::Closed,
    }
}
