//! One module for each command.

mod check;
pub(crate) mod derive;
pub(crate) mod det;
mod fmt;
mod manual;
pub(crate) mod translate;
pub(crate) mod tree;

use std::path::Path;

use clap::ValueEnum;
use cumin::Cumin;
use evaluate::Lower;
use salt::Salt;

use crate::arguments::{
    Cumin2Salt, CuminArguments, CuminCommand, Eval, Input, SaltArguments, SharedCommand, Translate,
};
use crate::failure::Fallible;
use crate::loaded::Loaded;
use crate::results::{self, Audience, Request};
use crate::{interrupt, repl};

pub(crate) fn cumin(arguments: CuminArguments) -> Fallible {
    match arguments.command.unwrap_or(CuminCommand::Shared(SharedCommand::Repl(arguments.input))) {
        CuminCommand::Shared(command) => shared::<Cumin>(command),
        CuminCommand::Translate(arguments) => once(|| translate::run(&arguments)),
        CuminCommand::Det(arguments) => once(|| det::run(&arguments)),
        CuminCommand::Lsp { .. } => crate::lsp::serve(),
        CuminCommand::Tree(arguments) => once(|| tree::run(&arguments)),
        CuminCommand::Derive(arguments) => once(|| derive::run(&arguments)),
    }
}

pub(crate) fn salt(arguments: SaltArguments) -> Fallible {
    shared::<Salt>(arguments.command.unwrap_or(SharedCommand::Repl(arguments.input)))
}

pub(crate) fn cumin2salt(Cumin2Salt { input, output, simplify, with_prelude }: Cumin2Salt) -> Fallible {
    let input = Input { file: Some(input), ..Input::default() };
    let output = Some(output);
    once(|| {
        translate::run(&Translate {
            input,
            expr: None,
            output,
            simplify,
            tighten: false,
            with_prelude,
            steps: false,
        })
    })
}

fn shared<L: Lower>(command: SharedCommand) -> Fallible {
    match command {
        SharedCommand::Repl(input) => repl::run::<L>(input),
        SharedCommand::Eval(arguments) => once(|| eval::<L>(&arguments)),
        SharedCommand::Check(arguments) => once(|| check::run::<L>(&arguments)),
        SharedCommand::Fmt(arguments) => once(|| fmt::run::<L>(&arguments)),
        SharedCommand::Completions { shell } => manual::completions(L::DIALECT, shell),
        SharedCommand::Man { output } => manual::man(L::DIALECT, output.as_deref()),
    }
}

/// Runs a command that Ctrl+C ends, unlike the REPL.
fn once(command: impl FnOnce() -> Fallible) -> Fallible {
    interrupt::ends_the_process();
    command()
}

fn eval<L: Lower>(Eval { query, search, results }: &Eval) -> Fallible {
    let loaded = Loaded::<L>::open(&query.input)?;
    let request = Request { search, results: *results, audience: Audience::Command };
    results::list(&loaded, &query.expr, request)?.conclude(search.stats)
}

/// The format that the extension of an output file names.
fn format_of<F: ValueEnum>(output: Option<&Path>) -> Option<F> {
    F::from_str(output?.extension()?.to_str()?, true).ok()
}
