//! `check`: the errors and warnings of files, for people or for programs.

use std::path::Path;

use frontend::diagnostic::Report;
use frontend::{Diagnostic, Language, Prelude, Sources};
use serde::Serialize;

use crate::arguments::{Check, Format};
use crate::failure::{Failure, Fallible};
use crate::{files, terminal};

#[derive(Serialize)]
struct Document {
    ok: bool,
    diagnostics: Vec<Report>,
}

pub(super) fn run<L: Language>(arguments: &Check) -> Fallible {
    let prelude = arguments.prelude.of::<L>()?;
    let mut document = Document { ok: true, diagnostics: Vec::new() };
    for path in &arguments.files {
        let mut sources = Sources::default();
        let diagnostics = diagnose::<L>(&mut sources, path, prelude)?;
        document.ok &= !diagnostics.iter().any(Diagnostic::is_error);
        match arguments.format {
            Format::Text => terminal::show(&sources, &diagnostics),
            Format::Json => document.diagnostics.extend(diagnostics.iter().map(|it| sources.report(it))),
        }
    }
    if arguments.format == Format::Json {
        terminal::print_json(&document)?;
    }
    if document.ok { Ok(()) } else { Err(Failure::Reported) }
}

fn diagnose<L: Language>(
    sources: &mut Sources,
    path: &Path,
    prelude: Option<Prelude>,
) -> Fallible<Vec<Diagnostic>> {
    match files::read(sources, path, L::DIALECT) {
        Ok(file) => Ok(file.and_then(|file| frontend::load::<L>(sources, file, prelude)).diagnostics),
        Err(Failure::Input(message)) => Ok(vec![Diagnostic::error(message)]),
        Err(other) => Err(other),
    }
}
