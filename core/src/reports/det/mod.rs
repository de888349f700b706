//! `det` and `:det`: determinism verdicts.

pub mod json;
pub mod text;

use std::ops::ControlFlow;

use cumin::Cumin;
use determinism::{Progress, Report, Subject};
use frontend::Sources;
use frontend::typed::FunctionId;

use crate::failure::{Failure, Fallible};
use crate::host::{Activity, Host, Stream};
use crate::loaded::Loaded;

/// How many of the functions that fail `--require` are named; the table has them all.
const MOST_NAMED: usize = 10;

/// Without an argument, the table of the program's functions.
pub fn at_prompt(host: &dyn Host, loaded: &Loaded<Cumin>, text: &str) -> Fallible {
    if text.trim().is_empty() {
        return print_table(host, &of_functions(host, loaded, &[])?.1);
    }
    let (sources, report) = of_expression(host, loaded, text)?;
    text::explain(host, &report, &sources)
}

/// The verdict with its reason, for `:info`.
pub fn one_line(host: &dyn Host, loaded: &Loaded<Cumin>, id: FunctionId) -> Fallible<String> {
    let report = analyse(host, loaded, &loaded.sources, Subject::Functions(&[id]))?;
    Ok(report.entries().iter().map(|entry| format!("{}: {}", entry.verdict.name(), entry.reason)).collect())
}

pub fn print_table(host: &dyn Host, report: &Report) -> Fallible {
    if report.entries().is_empty() {
        host.note("the program defines no function");
        return Ok(());
    }
    host.print(&text::table(report.entries(), host.palette(Stream::Results)))
}

pub fn of_functions(
    host: &dyn Host,
    loaded: &Loaded<Cumin>,
    names: &[String],
) -> Fallible<(Sources, Report)> {
    let functions: Vec<_> = if names.is_empty() {
        loaded.own_functions()
    } else {
        names.iter().map(|name| loaded.function(name)).collect::<Fallible<_>>()?
    };
    Ok((loaded.sources.clone(), analyse(host, loaded, &loaded.sources, Subject::Functions(&functions))?))
}

/// A lone name means the function at all its types.
pub fn of_expression(host: &dyn Host, loaded: &Loaded<Cumin>, text: &str) -> Fallible<(Sources, Report)> {
    if loaded.find_function(text).is_some() {
        return of_functions(host, loaded, &[text.into()]);
    }
    let question = loaded.ask(host, text)?;
    let report =
        analyse(host, loaded, &question.sources, Subject::Expression { expression: &question.expr, text })?;
    Ok((question.sources, report))
}

fn analyse(
    host: &dyn Host,
    loaded: &Loaded<Cumin>,
    sources: &Sources,
    subject: Subject<'_>,
) -> Fallible<Report> {
    let report = determinism::analyse(&loaded.program, subject, &mut |Progress { done, total }| {
        host.progress(Some(Activity::Working {
            what: "looking for proofs and counterexamples",
            done,
            total,
        }));
        if host.interrupt().is_raised() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    host.progress(None);
    host.check_interrupt()?;
    host.accept_generated(sources, report)
}

/// Fails unless every verdict is `deterministic` or `conditional`.
pub fn require(report: &Report) -> Fallible {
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
