//! `equiv`: whether two expressions are equivalent.

use cumin_core::reports::equiv;
use cumin_core::{Failure, Fallible};

use crate::arguments::Equiv;
use crate::files;
use crate::terminal::TERMINAL;

pub(super) fn run(Equiv { input, expr, require, format }: &Equiv) -> Fallible {
    let [left, right] = &expr[..] else {
        return Err(Failure::Usage("`equiv` compares two expressions: give `-e` twice".into()));
    };
    let equivalence = equiv::print(TERMINAL, &files::open(input)?, [left, right], *format)?;
    if *require { equiv::require(&equivalence) } else { Ok(()) }
}
