//! The commands, the REPL and the language server: the only code that touches files or the terminal.

#![doc(hidden)]

mod arguments;
mod commands;
mod failure;
mod files;
mod interrupt;
mod loaded;
mod pictures;
mod quantity;
mod repl;
mod results;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use arguments::{CuminArguments, SaltArguments};
use failure::Fallible;

pub fn cumin() -> ExitCode {
    finish(commands::cumin(CuminArguments::parse()))
}

pub fn salt() -> ExitCode {
    finish(commands::salt(SaltArguments::parse()))
}

fn finish(outcome: Fallible) -> ExitCode {
    outcome.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}
