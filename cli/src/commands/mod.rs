//! One module for each command.

mod check;
mod derive;
mod det;
mod equiv;
mod fmt;
mod manual;
mod theorem;
mod translate;
mod tree;

use cumin::Cumin;
use cumin_core::Fallible;
use cumin_core::options::Options;
use cumin_core::results::{Layout, Listing};
use evaluate::Lower;
use salt::Salt;

use crate::arguments::{
    Cumin2Salt, CuminArguments, CuminCommand, Eval, Input, SaltArguments, SharedCommand, Translate,
};
use crate::results::{self, Paging};
use crate::terminal::TERMINAL;
use crate::{files, interrupt, repl};

pub(crate) fn cumin(arguments: CuminArguments) -> Fallible {
    match arguments.command.unwrap_or(CuminCommand::Shared(SharedCommand::Repl(arguments.input))) {
        CuminCommand::Shared(command) => shared::<Cumin>(command),
        CuminCommand::Translate(arguments) => once(|| translate::run(&arguments)),
        CuminCommand::Det(arguments) => once(|| det::run(&arguments)),
        CuminCommand::Equiv(arguments) => once(|| equiv::run(&arguments)),
        CuminCommand::Theorem(arguments) => once(|| theorem::run(arguments)),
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
    search.check_flags()?;
    let loaded = files::open::<L>(&query.input)?;
    let options = Options { search: search.clone(), results: *results };
    let mut listing = Listing::start(TERMINAL, &loaded, &query.expr, &options, Layout::Command)?;
    results::print(&mut listing, Paging::Off)?.conclude(TERMINAL, search.stats)
}
