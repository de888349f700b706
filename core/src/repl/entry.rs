//! Which lines belong to one entry.

use frontend::Language;
use frontend::lex::highlight;
use frontend::parse::{EntryKind, classify};

use super::command::{self, Argument, Command};

/// Whether an entry goes on in the next line.
#[derive(PartialEq, Eq)]
pub enum Openness {
    Closed,
    /// It is whole, but an indented line may add an alternative or a constructor.
    Extensible,
    Unfinished,
}

pub fn openness<L: Language>(entry: &str) -> Openness {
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
    let ends_indented = code.rsplit_once('\n').is_some_and(|(_, last)| last.starts_with(char::is_whitespace));
    match classified.complete {
        false => Openness::Unfinished,
        true if ends_indented && (has_layout || is_data) => Openness::Extensible,
        true => Openness::Closed,
    }
}
