//! Help while a line is typed: completion and highlighting.

use frontend::{Dialect, Name, lex};

use super::command::{self, Argument, Command};
use super::settings::SETTINGS;
use crate::style::{Palette, Tone};

pub enum Completion {
    /// Each of the words may replace what was typed from `start` on.
    Words { start: usize, words: Vec<String> },
    /// Only the shell knows the files.
    Path,
}

/// `typed` is the line up to the cursor, and `names` are those of the program.
pub fn complete(dialect: Dialect, names: &[Name], typed: &str) -> Completion {
    let before = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '\'');
    let word = &typed[before.len()..];
    let argument =
        command::first_word(typed).and_then(|(name, _)| Command::find(name)).map(Command::argument);
    let mut words: Vec<&str> = match argument {
        _ if before.trim_start() == ":" => Command::of(dialect).map(Command::name).collect(),
        Some(Argument::None) => Vec::new(),
        Some(Argument::Path) => return Completion::Path,
        Some(Argument::Setting) => match before.trim_end().strip_suffix('=') {
            Some(named) => {
                let setting = SETTINGS.iter().find(|setting| named.trim_end().ends_with(setting.name));
                setting.map(|setting| setting.words.to_vec()).unwrap_or_default()
            }
            None => SETTINGS.iter().map(|setting| setting.name).collect(),
        },
        Some(Argument::Name | Argument::Expression) | None => {
            let keywords = lex::KEYWORDS.iter().map(|(word, _)| *word);
            names.iter().map(|name| &**name).chain(["Nat"]).chain(keywords).collect()
        }
    };
    words.retain(|candidate| candidate.starts_with(word));
    words.sort_unstable();
    words.dedup();
    Completion::Words { start: before.len(), words: words.into_iter().map(String::from).collect() }
}

pub fn highlight(line: &str, palette: Palette) -> String {
    let Some((name, end)) = command::first_word(line) else { return palette.highlight(line) };
    let (head, rest) = line.split_at(end);
    let is_code =
        Command::find(name).is_some_and(|it| matches!(it.argument(), Argument::Expression | Argument::Name));
    let rest = if is_code { palette.highlight(rest) } else { rest.into() };
    palette.paint(Tone::Strong, head) + &rest
}
