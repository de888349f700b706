//! Reads entries from a terminal or a pipe, joining the lines that belong together.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal};

use cumin_core::Fallible;
use cumin_core::repl::{Openness, first_word, openness};
use frontend::parse::{EntryKind, classify};
use frontend::{Language, Name};

use super::editor::{Editor, Line};
use crate::failure::cannot;
use crate::terminal::TERMINAL;

/// Both are as wide, so that what lines up on the screen lines up for the layout rule.
const PROMPT: &str = "> ";
const CONTINUATION: &str = "| ";

pub(super) struct Reader {
    editor: Option<Editor>,
    /// A line that turned out to start the next entry.
    ahead: Option<Line>,
    /// The rest of several lines that were pasted or recalled at once.
    pasted: VecDeque<String>,
}

impl Reader {
    pub(super) fn new<L: Language>() -> Reader {
        let on_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        let editor = on_terminal.then(|| Editor::new(L::DIALECT)).flatten();
        Reader { editor, ahead: None, pasted: VecDeque::new() }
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
        let first = match self.line(PROMPT)? {
            Line::End => return Ok(None),
            Line::Cancelled => return Ok(Some(String::new())),
            Line::Text(first) => first,
        };
        let is_block = first.trim() == ":{";
        let entry = if is_block { self.block()? } else { self.continued::<L>(first)? };
        if let Some(editor) = self.editor.as_mut().filter(|_| !entry.trim().is_empty()) {
            editor.remember(&if is_block { format!(":{{\n{entry}\n:}}") } else { entry.clone() });
        }
        Ok(Some(entry))
    }

    /// Forgets the rest of a paste, after Ctrl+C.
    pub(super) fn discard_pasted(&mut self) {
        self.pasted.clear();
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
        let (margin, is_declaration) =
            (indentation(&entry), classify::<L>(&entry).kind == EntryKind::Declarations);
        // Pasted declarations are read as one, like a file, so that they may call each other.
        let goes_on = |line: &mut String| {
            first_word(line).is_none()
                && (indentation(line) > margin
                    || is_declaration && classify::<L>(line).kind != EntryKind::Expression)
        };
        loop {
            while let Some(line) = self.pasted.pop_front_if(goes_on) {
                entry += &format!("\n{line}");
            }
            let openness = match openness::<L>(&entry) {
                // A declaration gets no answer, so nobody at the end of a pipe is kept waiting.
                Openness::Closed if is_declaration && !io::stdin().is_terminal() => Openness::Extensible,
                Openness::Closed => return Ok(entry.trim_end().into()),
                open => open,
            };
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
        if let Some(line) = self.ahead.take().or_else(|| self.pasted.pop_front().map(Line::Text)) {
            return Ok(line);
        }
        let read = match &mut self.editor {
            Some(editor) => editor.read(prompt),
            None => read_plainly(prompt),
        };
        Ok(match read.map_err(|error| cannot("read standard input", &error))? {
            Line::Text(lines) => {
                self.pasted = lines.split(['\n', '\r']).map(String::from).collect();
                Line::Text(self.pasted.pop_front().unwrap_or_default())
            }
            other => other,
        })
    }
}

fn read_plainly(prompt: &str) -> io::Result<Line> {
    if io::stdin().is_terminal() {
        TERMINAL.say(prompt);
    }
    let mut bytes = Vec::new();
    if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
        return Ok(Line::End);
    }
    let line = String::from_utf8_lossy(&bytes);
    Ok(Line::Text(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).into()))
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}

fn is_indented(line: &str) -> bool {
    indentation(line) > 0
}
