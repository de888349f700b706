//! `check`: the errors and warnings of files, for people or for programs.

use std::path::Path;

use cumin_core::options::Format;
use cumin_core::{Failure, Fallible, Source};
use frontend::diagnostic::Report;
use frontend::{Diagnostic, Language, Prelude, Sources};
use serde::Serialize;

use crate::arguments::Check;
use crate::files;
use crate::terminal::TERMINAL;

#[derive(Serialize)]
struct Document {
    ok: bool,
    diagnostics: Vec<Report>,
}

pub(super) fn run<L: Language>(arguments: &Check) -> Fallible {
    let prelude = arguments.prelude.of::<L>()?;
    let mut document = Document { ok: true, diagnostics: Vec::new() };
    for path in &arguments.files {
        let (sources, diagnostics) = diagnose::<L>(path, prelude)?;
        document.ok &= !diagnostics.iter().any(Diagnostic::is_error);
        match arguments.format {
            Format::Text => TERMINAL.show(&sources, &diagnostics),
            Format::Json => document.diagnostics.extend(diagnostics.iter().map(|it| sources.report(it))),
        }
    }
    if arguments.format == Format::Json {
        TERMINAL.print_json(&document)?;
    }
    if document.ok { Ok(()) } else { Err(Failure::Reported) }
}

fn diagnose<L: Language>(path: &Path, prelude: Option<Prelude>) -> Fallible<(Sources, Vec<Diagnostic>)> {
    match files::read(path, L::DIALECT) {
        Ok(Source { mut sources, file }) => {
            let diagnostics =
                file.and_then(|file| frontend::load::<L>(&mut sources, file, prelude)).diagnostics;
            Ok((sources, diagnostics))
        }
        Err(Failure::Input(message)) => Ok((Sources::default(), vec![Diagnostic::error(message)])),
        Err(other) => Err(other),
    }
}
