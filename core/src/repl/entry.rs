//! Which lines belong to one entry.
//!
//! An indented line goes on with the one above. An unindented line joins an unfinished entry only on trial:
//!
//! ```text
//! (1 +        joined with the next line, this parses, so the two are one entry
//! 2)
//! (1 +        joined with the next two, this never parses, so it is an entry of its own, which gets an error,
//! 2           and these two are read afresh
//! 3
//! ```

use std::collections::VecDeque;

use frontend::lex::highlight;
use frontend::parse::{EntryKind, classify, parse_expression, parse_module};
use frontend::{Language, Sources};

use super::command::{self, Argument, Command};
use crate::failure::Fallible;

pub enum Line {
    /// Several lines, if they were pasted or recalled at once.
    Text(String),
    /// Ctrl+C at the prompt.
    Cancelled,
    End,
}

#[derive(Clone, Copy)]
pub enum Prompt {
    First,
    Continuation,
}

/// Where lines come from.
pub trait Lines {
    fn read(&mut self, prompt: Prompt) -> Fallible<Line>;

    /// Whether somebody waits for each line to be answered before typing the next.
    fn is_typed(&self) -> bool;
}

pub struct Entry {
    pub text: String,
    /// Whether it stood between `:{` and `:}`.
    pub is_block: bool,
}

/// Whether an entry goes on in the next line.
#[derive(PartialEq, Eq)]
pub enum Openness {
    Closed,
    /// It is whole, but an indented line may add an alternative or a constructor.
    Extensible,
    Unfinished,
}

/// Joins lines into entries.
#[derive(Default)]
pub struct Entries {
    /// Lines that have been read and belong to no entry yet.
    waiting: VecDeque<String>,
    /// Whether the input ends after the waiting lines.
    has_ended: bool,
}

impl Entries {
    /// `None` at the end of input.
    pub fn next<L: Language>(&mut self, lines: &mut dyn Lines) -> Fallible<Option<Entry>> {
        let first = match self.line(lines, Prompt::First)? {
            Line::End => return Ok(None),
            Line::Cancelled => String::new(),
            Line::Text(first) => first,
        };
        let is_block = first.trim() == ":{";
        let text = if is_block { self.block::<L>(lines)? } else { self.continued::<L>(lines, first)? };
        Ok(Some(Entry { text, is_block }))
    }

    /// Takes away the lines that have been read ahead, after Ctrl+C.
    pub fn take_waiting(&mut self) -> Vec<String> {
        self.waiting.drain(..).filter(|line| !line.trim().is_empty()).collect()
    }

    fn block<L: Language>(&mut self, lines: &mut dyn Lines) -> Fallible<String> {
        let mut inside = Vec::new();
        loop {
            match self.line(lines, Prompt::Continuation)? {
                Line::Cancelled => return Ok(String::new()),
                Line::Text(line) if line.trim() != ":}" => inside.push(line),
                // Without its `:}`, a block counts only if it cannot have been meant line by line.
                Line::End if !are_declarations::<L>(&inside.join("\n")) => {
                    self.put_back(inside);
                    return Ok(String::new());
                }
                Line::Text(_) | Line::End => return Ok(inside.join("\n")),
            }
        }
    }

    fn continued<L: Language>(&mut self, lines: &mut dyn Lines, mut entry: String) -> Fallible<String> {
        let margin = indentation(&entry);
        let is_declaration = classify::<L>(&entry).kind == EntryKind::Declarations;
        // Pasted declarations are read as one, like a file, so that they may call each other.
        let goes_on = |line: &mut String| {
            command::first_word(line).is_none()
                && (indentation(line) > margin
                    || is_declaration && classify::<L>(line).kind != EntryKind::Expression)
        };
        // The length of the entry before the first line that joined it on trial.
        let mut certain = None;
        loop {
            while let Some(line) = self.waiting.pop_front_if(goes_on) {
                entry += &format!("\n{line}");
            }
            let openness = match openness::<L>(&entry) {
                // A declaration gets no answer, so nobody at the end of a pipe is kept waiting.
                Openness::Closed if is_declaration && !lines.is_typed() => Openness::Extensible,
                Openness::Closed => break,
                open => open,
            };
            let line = match self.line(lines, Prompt::Continuation)? {
                Line::Cancelled => return Ok(String::new()),
                Line::Text(line) if !line.trim().is_empty() => line,
                Line::Text(_) | Line::End => break,
            };
            let is_command = command::first_word(&line).is_some_and(|(word, _)| !word.starts_with(':'));
            if is_command || indentation(&line) <= margin {
                if is_command || openness != Openness::Unfinished || !may_finish::<L>(&entry, &line) {
                    self.waiting.push_front(line);
                    break;
                }
                if !is_declaration
                    || classify::<L>(&line).kind == EntryKind::Expression
                    || !defines(&entry, &line)
                {
                    certain.get_or_insert(entry.len());
                }
            }
            entry += &format!("\n{line}");
        }
        if let Some(length) = certain.filter(|_| !parses::<L>(&entry)) {
            self.put_back(entry.split_off(length).lines().skip(1).map(String::from).collect());
        }
        Ok(entry.trim_end().into())
    }

    fn put_back(&mut self, lines: Vec<String>) {
        for line in lines.into_iter().rev() {
            self.waiting.push_front(line);
        }
    }

    fn line(&mut self, lines: &mut dyn Lines, prompt: Prompt) -> Fallible<Line> {
        if self.waiting.is_empty() && !self.has_ended {
            match lines.read(prompt)? {
                Line::Text(text) => self.waiting.extend(text.split(['\n', '\r']).map(String::from)),
                Line::Cancelled => return Ok(Line::Cancelled),
                Line::End => self.has_ended = true,
            }
        }
        Ok(self.waiting.pop_front().map_or(Line::End, Line::Text))
    }
}

pub fn openness<L: Language>(entry: &str) -> Openness {
    let Some(code) = code_of(entry) else { return Openness::Closed };
    let (classified, tokens) = (classify::<L>(&code), tokens(&code));
    let has_layout = tokens.windows(2).any(|pair| pair[0] == "of" && pair[1] != "{");
    let is_data = classified.kind == EntryKind::Declarations && tokens.first() == Some(&"data");
    let ends_indented = code.rsplit_once('\n').is_some_and(|(_, last)| indentation(last) > 0);
    match classified.complete {
        false => Openness::Unfinished,
        true if ends_indented && (has_layout || is_data) => Openness::Extensible,
        true => Openness::Closed,
    }
}

/// Whether `entry` is a `let` that lacks only its `in` and its body.
pub(super) fn is_bare_let<L: Language>(entry: &str) -> bool {
    tokens(entry).first() == Some(&"let") && !parses::<L>(entry) && parses::<L>(&format!("{entry}\n in 0"))
}

/// After a bare `let`, any expression would parse as one more argument, so only `in` counts.
fn may_finish<L: Language>(entry: &str, line: &str) -> bool {
    !is_bare_let::<L>(entry) || tokens(line).first() == Some(&"in")
}

/// Whether `line` starts the definition of the signature that `entry` starts with.
fn defines(entry: &str, line: &str) -> bool {
    tokens(entry).first() == tokens(line).first()
}

fn are_declarations<L: Language>(entry: &str) -> bool {
    classify::<L>(entry).kind == EntryKind::Declarations && parses::<L>(entry)
}

fn parses<L: Language>(entry: &str) -> bool {
    let Some(code) = code_of(entry) else { return !entry.contains('\n') };
    let mut sources = Sources::default();
    let file = sources.add("", &*code);
    match classify::<L>(&code).kind {
        EntryKind::Blank => true,
        EntryKind::Expression => parse_expression::<L>(&sources, file).value.is_some(),
        EntryKind::Declarations => parse_module::<L>(&sources, file).value.is_some(),
    }
}

/// The entry without its command; `None` if that takes no expression.
fn code_of(entry: &str) -> Option<String> {
    let Some((word, end)) = command::first_word(entry) else { return Some(entry.into()) };
    (Command::find(word)?.argument() == Argument::Expression).then(|| command::blank_out(entry, end))
}

pub(super) fn tokens(code: &str) -> Vec<&str> {
    highlight(code).into_iter().map(|(range, _)| &code[range]).collect()
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}
