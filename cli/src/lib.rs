//! The commands, the REPL and the language server: the only code that touches files or the terminal.

#![doc(hidden)]

mod arguments;
mod commands;
mod failure;
mod files;
mod interrupt;
mod loaded;
mod lsp;
mod pictures;
mod quantity;
mod repl;
mod results;
mod terminal;

use std::process::ExitCode;

use failure::Fallible;

pub fn cumin() -> ExitCode {
    finish(arguments::parse().and_then(commands::cumin))
}

pub fn salt() -> ExitCode {
    finish(arguments::parse().and_then(commands::salt))
}

pub fn cumin2salt() -> ExitCode {
    finish(arguments::parse().and_then(commands::cumin2salt))
}

fn finish(outcome: Fallible) -> ExitCode {
    outcome.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}
