//! The two front ends, as libraries.

mod encodings;
mod formatter;
mod inference;
mod messages;
mod mutation;
mod promises;
mod prompt;
mod sizes;

use frontend::typed::Program;
use frontend::{Colour, FileId, Language, Sources};

fn source(text: &str) -> (Sources, FileId) {
    let mut sources = Sources::default();
    let file = sources.add("test", text);
    (sources, file)
}

/// The program, or else its messages as the user sees them.
fn load<L: Language>(text: &str) -> Result<Program<L>, String> {
    let (mut sources, file) = source(text);
    let loaded = frontend::load(&mut sources, file, None);
    loaded.into_result().map_err(|errors| sources.render(&errors, Colour::Plain))
}

fn format<L: Language>(text: &str) -> String {
    let (sources, file) = source(text);
    let formatted = frontend::format::<L>(&sources, file).into_result();
    formatted.unwrap_or_else(|errors| panic!("{}", sources.render(&errors, Colour::Plain)))
}

/// The name and the text of each section that starts with a line `=== name`.
fn sections(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("=== ").skip(1).map(|section| section.split_once('\n').expect("a section has a name"))
}
