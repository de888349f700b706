//! `det`: determinism verdicts.

use cumin::Cumin;
use cumin_core::Fallible;
use cumin_core::options::Format;
use cumin_core::reports::det::{self, json, text};

use crate::arguments::Det;
use crate::files::{self, Destination};
use crate::terminal::TERMINAL;

pub(super) fn run(arguments: &Det) -> Fallible {
    let input = arguments.input.file.as_deref();
    let witnesses =
        arguments.witnesses.as_deref().map(|path| Destination::new(Some(path), input)).transpose()?;
    let loaded = files::open::<Cumin>(&arguments.input)?;
    let (sources, report) = match &arguments.expr {
        Some(text) => det::of_expression(TERMINAL, &loaded, text)?,
        None => det::of_functions(TERMINAL, &loaded, &arguments.names)?,
    };
    if let Some(destination) = witnesses {
        destination.write(&report.witnesses())?;
    }
    let printed = match arguments.format {
        Format::Json => TERMINAL.print_json(&json::document(&report, &sources, arguments.explain)),
        Format::Text if arguments.explain => text::explain(TERMINAL, &report, &sources),
        Format::Text => det::print_table(TERMINAL, &report),
    };
    // A gate must fail even if nobody reads the report.
    if arguments.require { det::require(&report).and(printed) } else { printed }
}
