//! `det` and `:det`: determinism verdicts.

mod json;
mod text;

use std::ops::ControlFlow;
use std::time::Instant;

use cumin::Cumin;
use determinism::{Progress, Report, Subject};
use frontend::Sources;
use frontend::typed::{FunctionId, Origin};
use indicatif::{ProgressBar, ProgressStyle};

use crate::arguments::{Det, Format};
use crate::failure::{Failure, Fallible};
use crate::files::Destination;
use crate::interrupt;
use crate::loaded::Loaded;
use crate::terminal::{self, PATIENCE, Palette};

/// How many of the functions that fail `--require` are named; the table has them all.
const MOST_NAMED: usize = 10;

pub(super) fn run(arguments: &Det) -> Fallible {
    let input = arguments.input.file.as_deref();
    let witnesses =
        arguments.witnesses.as_deref().map(|path| Destination::new(Some(path), input)).transpose()?;
    let loaded = Loaded::<Cumin>::open(&arguments.input)?;
    let (sources, report) = match &arguments.expr {
        Some(text) => of_expression(&loaded, text)?,
        None => of_functions(&loaded, &arguments.names)?,
    };
    if let Some(destination) = witnesses {
        destination.write(&report.witnesses())?;
    }
    let printed = match arguments.format {
        Format::Json => terminal::print_json(&json::document(&report, &sources, arguments.explain)),
        Format::Text if arguments.explain => text::explain(&report, &sources),
        Format::Text => print_table(&report),
    };
    // A gate must fail even if nobody reads the report.
    if arguments.require { require(&report).and(printed) } else { printed }
}

/// Without an argument, the table of the program's functions.
pub(crate) fn at_prompt(loaded: &Loaded<Cumin>, text: &str) -> Fallible {
    if text.trim().is_empty() {
        return print_table(&of_functions(loaded, &[])?.1);
    }
    let (sources, report) = of_expression(loaded, text)?;
    text::explain(&report, &sources)
}

/// The verdict with its reason, for `:info`.
pub(crate) fn one_line(loaded: &Loaded<Cumin>, id: FunctionId) -> Fallible<String> {
    let report = analyse(loaded, Subject::Functions(&[id]))?;
    Ok(report.entries().iter().map(|entry| format!("{}: {}", entry.verdict.name(), entry.reason)).collect())
}

fn print_table(report: &Report) -> Fallible {
    if report.entries().is_empty() {
        terminal::note("the program defines no function");
        return Ok(());
    }
    terminal::print(&text::table(report.entries(), Palette::of_stdout()))
}

fn of_functions(loaded: &Loaded<Cumin>, names: &[String]) -> Fallible<(Sources, Report)> {
    let functions: Vec<_> = if names.is_empty() {
        loaded.program.functions().filter(|(_, it)| it.origin == Origin::User).map(|(id, _)| id).collect()
    } else {
        names.iter().map(|name| loaded.function(name)).collect::<Fallible<_>>()?
    };
    Ok((loaded.sources.clone(), analyse(loaded, Subject::Functions(&functions))?))
}

/// A lone name means the function at all its types.
fn of_expression(loaded: &Loaded<Cumin>, text: &str) -> Fallible<(Sources, Report)> {
    if loaded.find_function(text).is_some() {
        return of_functions(loaded, &[text.into()]);
    }
    let question = loaded.ask(text)?;
    let report = analyse(loaded, Subject::Expression { expression: &question.expr, text })?;
    Ok((question.sources, report))
}

fn analyse(loaded: &Loaded<Cumin>, subject: Subject<'_>) -> Fallible<Report> {
    let (started, mut bar) = (Instant::now(), None);
    let report = determinism::analyse(&loaded.program, subject, &mut |Progress { done, total }| {
        if started.elapsed() >= PATIENCE {
            bar.get_or_insert_with(|| progress_bar(total)).set_position(done as u64);
        }
        if interrupt::flag().is_raised() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    if let Some(bar) = bar {
        bar.finish_and_clear();
    }
    if interrupt::flag().is_raised() { Err(Failure::Interrupted) } else { Ok(report?) }
}

/// It draws nothing unless standard error is a terminal.
fn progress_bar(total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("looking for counterexamples {wide_bar} {pos}/{len}");
    ProgressBar::new(total as u64).with_style(style.expect("the template is valid"))
}

fn require(report: &Report) -> Fallible {
    let failing = report.entries().iter().filter(|entry| !entry.verdict.is_deterministic());
    let mut names: Vec<_> = failing.map(|entry| format!("`{}`", entry.name)).collect();
    if names.len() > MOST_NAMED {
        let more = names.drain(MOST_NAMED..).count();
        names.push(format!("and {more} more"));
    }
    if names.is_empty() {
        Ok(())
    } else {
        Err(Failure::Input(format!("not proved deterministic: {}", names.join(", "))))
    }
}
