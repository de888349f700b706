//! The REPL on a terminal or a pipe.

mod editor;
mod file;
mod input;

use cumin_core::repl::{Next, Repl};
use cumin_core::{Failure, Fallible};
use evaluate::Lower;

use crate::arguments::Input;
use crate::interrupt;
use crate::results::{self, Paging};
use crate::terminal::TERMINAL;
use file::OpenFile;
use input::Reader;

pub(crate) fn run<L: Lower>(input: Input) -> Fallible {
    let mut reader = Reader::new::<L>();
    let paging = if reader.is_interactive() { Paging::On } else { Paging::Off };
    if reader.is_interactive() {
        let version = env!("CARGO_PKG_VERSION");
        TERMINAL.print_line(&format!("{} {version}. Type :help for the commands.", L::DIALECT.name()))?;
    }
    let (mut file, session) = OpenFile::start::<L>(input)?;
    let mut repl = Repl::new(session);
    interrupt::only_raises_the_flag();
    while let Some(entry) = reader.entry::<L>(|| repl.session.loaded().names())? {
        interrupt::flag().clear();
        let outcome = match repl.execute(TERMINAL, &entry) {
            Ok(Next::Prompt) => Ok(()),
            Ok(Next::List(mut listing)) => results::print(&mut listing, paging).map(drop),
            Ok(Next::Load(path)) => file.load(&mut repl.session, &path),
            Ok(Next::Reload) => file.reload(&mut repl.session),
            Ok(Next::Edit(target)) => file.edit(&mut repl.session, &target),
            Ok(Next::Quit) => return TERMINAL.print_line("Bye."),
            Err(failure) => Err(failure),
        };
        match outcome {
            Ok(()) => {}
            Err(Failure::ClosedPipe) => return outcome,
            Err(failure) => TERMINAL.report(&failure),
        }
        if interrupt::flag().is_raised() {
            reader.skip_pasted();
        }
    }
    Ok(())
}
