//! `theorem`: the free theorem of a function.

use cumin_core::Fallible;
use cumin_core::reports::theorem::{self, Request};

use crate::arguments::Theorem;
use crate::files;
use crate::terminal::TERMINAL;

pub(super) fn run(Theorem { input, name, with, explain, format }: Theorem) -> Fallible {
    theorem::print(TERMINAL, &files::open(&input)?, &Request { name, with, explain, format })
}
