//! `tree`: the top of a search tree as a picture.

use cumin_core::options::TreeFormat;
use cumin_core::reports::tree;
use cumin_core::results::End;
use cumin_core::{Fallible, pictures};
use search::Stop;

use crate::arguments::Tree;
use crate::files::{self, Destination, format_of};
use crate::terminal::TERMINAL;

pub(super) fn run(Tree { query, drawing, output, search }: &Tree) -> Fallible {
    search.check_flags_of("tree")?;
    let destination = Destination::new(output.as_deref(), query.input.file.as_deref())?;
    let question = files::open(&query.input)?.ask(TERMINAL, &query.expr)?;
    let (sketch, summary) = tree::sketch(&question, search, drawing, TERMINAL.default_settings());
    // An interrupted command leaves its output file as it was.
    if summary.end != End::Search(Stop::Interrupted) || matches!(destination, Destination::StandardOutput) {
        destination.write(&match drawing.format.or(format_of(output.as_deref())) {
            Some(TreeFormat::Text) | None => pictures::outline(&sketch, destination.palette()),
            Some(TreeFormat::Dot) => pictures::dot(&sketch),
            Some(TreeFormat::Svg) => pictures::svg(&sketch),
        })?;
    }
    summary.conclude(TERMINAL, search.stats)
}
