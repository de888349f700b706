//! The command line and the language server: the shells around the core that touch files and the terminal.

#![doc(hidden)]

mod arguments;
mod commands;
mod failure;
mod files;
mod interrupt;
mod lsp;
mod memory;
mod progress;
mod repl;
mod results;
mod terminal;
mod typeahead;

use std::process::ExitCode;

use cumin_core::Fallible;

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
    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    terminal::TERMINAL.report(&failure);
    failure::status(&failure).into()
}
