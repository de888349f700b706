//! The commands of the REPL: their names, their arguments and their help.

use frontend::Dialect;

use crate::failure::{Failure, Fallible};
use crate::loaded::did_you_mean;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Force,
    Eval,
    Type,
    Info,
    Browse,
    Det,
    Equiv,
    Translate,
    Steps,
    Tree,
    Derive,
    Theorem,
    Load,
    Reload,
    Edit,
    Get,
    Set,
    Help,
    Quit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Argument {
    None,
    Expression,
    Name,
    Path,
    Setting,
}

struct Description {
    command: Command,
    name: &'static str,
    /// In brackets if it may be left out.
    usage: &'static str,
    argument: Argument,
    help: &'static str,
}

const fn row(
    command: Command,
    (name, usage): (&'static str, &'static str),
    argument: Argument,
    help: &'static str,
) -> Description {
    Description { command, name, usage, argument, help }
}

/// An abbreviation means the first command that it begins.
#[rustfmt::skip]
const COMMANDS: &[Description] = &[
    row(Command::Force, ("force", "EXPR"), Argument::Expression, "the same as EXPR alone"),
    row(Command::Eval, ("eval", "EXPR"), Argument::Expression, "evaluate to flat normal form, and show the heap"),
    row(Command::Type, ("type", "EXPR"), Argument::Expression, "show the type"),
    row(Command::Info, ("info", "NAME"), Argument::Name, "describe a function, a constructor or a data type"),
    row(Command::Browse, ("browse", "[prelude]"), Argument::Name, "list what the program or the prelude defines"),
    row(Command::Get, ("get", "[NAME]"), Argument::Setting, "show the settings"),
    row(Command::Set, ("set", "[NAME=VALUE]"), Argument::Setting, "change a setting"),
    row(Command::Det, ("det", "[EXPR]"), Argument::Expression, "say whether it is deterministic, and why"),
    row(Command::Translate, ("translate", "EXPR"), Argument::Expression, "translate to simplified SaLT"),
    row(Command::Steps, ("steps", "EXPR"), Argument::Expression, "show that simplification, rewrite by rewrite"),
    row(Command::Tree, ("tree", "EXPR"), Argument::Expression, "draw the search tree"),
    row(Command::Derive, ("derive", "[#N] EXPR"), Argument::Expression, "derive the first or the Nth result"),
    row(Command::Equiv, ("equiv", "EXPR = EXPR"), Argument::Expression, "say whether any context tells them apart"),
    row(Command::Theorem, ("theorem", "NAME"), Argument::Expression, "state its free theorem; takes --with a=EXPR, --explain"),
    row(Command::Load, ("load", "FILE"), Argument::Path, "replace the program"),
    row(Command::Reload, ("reload", ""), Argument::None, "read the file again"),
    row(Command::Edit, ("edit", "[NAME|FILE]"), Argument::Path, "open the file in the editor, then reload"),
    row(Command::Help, ("help", ""), Argument::None, "show this list"),
    row(Command::Quit, ("quit", ""), Argument::None, "leave"),
];

impl Command {
    /// The command that `entry` starts with, and the entry with blanks in its place. `None` if it is no command.
    pub fn parse(entry: &str) -> Fallible<Option<(Command, String)>> {
        let Some((word, end)) = first_word(entry) else { return Ok(None) };
        let command = Command::find(word).ok_or_else(|| {
            let hint = did_you_mean(word, COMMANDS.iter().map(|it| it.name));
            let hint =
                if hint.is_empty() { "; `:help` lists them".into() } else { hint.replacen('`', "`:", 1) };
            Failure::Usage(format!("there is no command `:{word}`{hint}"))
        })?;
        let Description { name, usage, argument, .. } = command.description();
        match entry[end..].trim() {
            "" if usage.ends_with(char::is_uppercase) => {
                Err(Failure::Usage(format!("write `:{name} {usage}`")))
            }
            rest if !rest.is_empty() && *argument == Argument::None => {
                Err(Failure::Usage(format!("`:{name}` takes no argument")))
            }
            _ => Ok(Some((command, blank_out(entry, end)))),
        }
    }

    pub(super) fn find(abbreviation: &str) -> Option<Command> {
        let abbreviation = if abbreviation == "?" { "help" } else { abbreviation };
        let found = COMMANDS.iter().find(|it| !abbreviation.is_empty() && it.name.starts_with(abbreviation));
        found.map(|description| description.command)
    }

    pub(super) fn of(dialect: Dialect) -> impl Iterator<Item = Command> {
        use Command::{Derive, Det, Equiv, Eval, Steps, Theorem, Translate, Tree};
        let exists = move |it: &Command| {
            dialect == Dialect::Cumin
                || !matches!(it, Eval | Det | Equiv | Translate | Steps | Tree | Derive | Theorem)
        };
        COMMANDS.iter().map(|description| description.command).filter(exists)
    }

    pub(super) fn name(self) -> &'static str {
        self.description().name
    }

    pub(super) fn argument(self) -> Argument {
        self.description().argument
    }

    fn description(self) -> &'static Description {
        COMMANDS.iter().find(|it| it.command == self).expect("every command is in the table")
    }
}

/// The word after a leading colon, and where it ends.
pub fn first_word(entry: &str) -> Option<(&str, usize)> {
    let rest = entry.trim_start().strip_prefix(':')?;
    let length = rest.find(|c: char| c.is_whitespace() || c == '(' || c == '[').unwrap_or(rest.len());
    Some((&rest[..length], entry.len() - rest.len() + length))
}

/// What follows `end`, in its old columns if further lines depend on them.
pub(super) fn blank_out(text: &str, end: usize) -> String {
    let (head, rest) = text.split_at(end);
    if rest.contains('\n') { " ".repeat(head.chars().count()) + rest } else { rest.trim_start().into() }
}

/// Splits `#2 coin` into 2 and the expression.
pub(super) fn result_number(text: &str) -> Fallible<(u64, String)> {
    let Some(rest) = text.trim_start().strip_prefix('#') else { return Ok((1, text.into())) };
    let digits = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
    match rest[..digits].parse() {
        Ok(number @ 1..) => Ok((number, blank_out(text, text.len() - rest.len() + digits))),
        _ => Err(Failure::Usage("results count from 1, as in `:derive #2 coin`".into())),
    }
}

pub(super) fn help(dialect: Dialect) -> String {
    let line = |form: &str, help: &str| format!("  {form:<24}{help}\n");
    let mut text = line("EXPR", "evaluate to reduced normal form");
    text += &line("DECLARATION", "define a function (its signature first) or a data type");
    for Description { command, name, usage, help, .. } in Command::of(dialect).map(Command::description) {
        let initial = &name[..1];
        let short =
            if Command::find(initial) == Some(*command) { format!(":{initial},") } else { String::new() };
        text += &line(&format!("{short:<4}:{name} {usage}"), help);
    }
    text + "\nAn unfinished line goes on in the next, and an empty line ends it. The lines between :{ and :} are\n\
            read as one.\n"
}
