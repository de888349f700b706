//! `derive`: the derivation of one result.

use cumin_core::reports::derive;
use cumin_core::{Fallible, pictures};

use crate::arguments::{DerivationFormat, Derive};
use crate::files::{self, Destination, format_of};
use crate::terminal::TERMINAL;

pub(super) fn run(Derive { query, result, format, output, search }: &Derive) -> Fallible {
    search.check_flags_of("derive")?;
    let destination = Destination::new(output.as_deref(), query.input.file.as_deref())?;
    let question = files::open(&query.input)?.ask(TERMINAL, &query.expr)?;
    let derivation = derive::find(TERMINAL, &question, *result, search)?;
    destination.write(&match format.or(format_of(output.as_deref())) {
        Some(DerivationFormat::Latex) => pictures::proof_tree(&derivation),
        Some(DerivationFormat::Text) | None => pictures::indented(&derivation, destination.palette()),
    })
}
