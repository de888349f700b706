//! Reads entries from a terminal or a pipe.

use std::io::{self, BufRead, IsTerminal};

use cumin_core::Fallible;
use cumin_core::quantity::counted;
use cumin_core::repl::{Entries, Entry, Line, Lines, Prompt};
use frontend::{Language, Name};

use super::editor::Editor;
use crate::failure::cannot;
use crate::terminal::TERMINAL;

pub(super) struct Reader {
    input: StandardInput,
    entries: Entries,
}

/// With a line editor, if both input and output are a terminal.
struct StandardInput(Option<Editor>);

impl Reader {
    pub(super) fn new<L: Language>() -> Reader {
        let on_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        let editor = on_terminal.then(|| Editor::new(L::DIALECT)).flatten();
        Reader { input: StandardInput(editor), entries: Entries::default() }
    }

    pub(super) fn is_interactive(&self) -> bool {
        self.input.0.is_some()
    }

    /// `None` at the end of input. `names` are those to complete.
    pub(super) fn entry<L: Language>(
        &mut self,
        names: impl FnOnce() -> Vec<Name>,
    ) -> Fallible<Option<String>> {
        if let Some(editor) = &mut self.input.0 {
            editor.offer(names());
        }
        let Some(Entry { text, is_block }) = self.entries.next::<L>(&mut self.input)? else {
            return Ok(None);
        };
        if let Some(editor) = self.input.0.as_mut().filter(|_| !text.trim().is_empty()) {
            editor.remember(&if is_block { format!(":{{\n{text}\n:}}") } else { text.clone() });
        }
        Ok(Some(text))
    }

    /// After Ctrl+C on a terminal, the rest of a paste goes into the history instead of being run.
    pub(super) fn skip_pasted(&mut self) {
        let Some(editor) = &mut self.input.0 else { return };
        let lines = self.entries.take_waiting();
        if !lines.is_empty() {
            editor.remember(&lines.join("\n"));
            let skipped = counted(lines.len() as u64, "pasted line");
            TERMINAL.note(&format!("skipped {skipped}, which the Up key brings back"));
        }
    }
}

impl Lines for StandardInput {
    fn read(&mut self, prompt: Prompt) -> Fallible<Line> {
        // Both are as wide, so that what lines up on the screen lines up for the layout rule.
        let prompt = match prompt {
            Prompt::First => "> ",
            Prompt::Continuation => "| ",
        };
        let line = match &mut self.0 {
            Some(editor) => editor.read(prompt),
            None => read_plainly(prompt),
        };
        line.map_err(|error| cannot("read standard input", &error))
    }

    fn is_typed(&self) -> bool {
        io::stdin().is_terminal()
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
