//! `completions` and `man`, both made from the definition of the command line.

use std::path::Path;

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use cumin_core::Fallible;
use frontend::Dialect;

use crate::arguments::{Cumin2Salt, CuminArguments, SaltArguments};
use crate::failure::cannot;
use crate::files;
use crate::terminal::TERMINAL;

pub(super) fn completions(dialect: Dialect, shell: Shell) -> Fallible {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(dialect), dialect.extension(), &mut script);
    TERMINAL.print(&String::from_utf8_lossy(&script))
}

pub(super) fn man(dialect: Dialect, folder: Option<&Path>) -> Fallible {
    let Some(folder) = folder else {
        let mut page = Vec::new();
        Man::new(command(dialect)).render(&mut page).expect("a vector takes any bytes");
        return TERMINAL.print(&String::from_utf8_lossy(&page));
    };
    let commands = [CuminArguments::command(), SaltArguments::command(), Cumin2Salt::command()];
    std::fs::create_dir_all(folder)
        .and_then(|()| commands.into_iter().try_for_each(|command| clap_mangen::generate_to(command, folder)))
        .map_err(|error| cannot(&format!("write into {}", files::name(folder)), &error))
}

fn command(dialect: Dialect) -> Command {
    match dialect {
        Dialect::Cumin => CuminArguments::command(),
        Dialect::Salt => SaltArguments::command(),
    }
}
