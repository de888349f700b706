//! `derive` and `:derive`: the derivation of one result.

use cumin::Cumin;
use cumin::rules::{self, derivation::Derivation};
use search::{Event, Search, Stop};

use crate::arguments::{DerivationFormat, Derive, ResultOptions, SearchOptions};
use crate::failure::{Failure, Fallible};
use crate::files::Destination;
use crate::loaded::Loaded;
use crate::results::{End, Progress, Summary};
use crate::{pictures, terminal};

pub(super) fn run(Derive { query, result, format, output, search }: &Derive) -> Fallible {
    let destination = Destination::new(output.as_deref(), query.input.file.as_deref())?;
    let derivation = find(&Loaded::open(&query.input)?, &query.expr, *result, search)?;
    destination.write(&match format.or(super::format_of(output.as_deref())) {
        Some(DerivationFormat::Latex) => pictures::proof_tree(&derivation),
        Some(DerivationFormat::Text) | None => pictures::indented(&derivation, destination.palette()),
    })
}

/// The derivation of the result number `wanted`, counted from 1.
pub(crate) fn find(
    loaded: &Loaded<Cumin>,
    text: &str,
    wanted: u64,
    options: &SearchOptions,
) -> Fallible<Derivation> {
    let question = loaded.ask(text)?;
    let settings = options.settings(ResultOptions::default());
    let mut search = rules::derivations(question.program, &question.expr, &settings);
    let (mut found, mut progress) = (0, Progress::new());
    let outcome = loop {
        match search.advance() {
            _ if options.limit == Some(found) => break Err(End::Limit),
            Event::Found if found + 1 == wanted => break search.answer().map_err(End::Search),
            Event::Found => found += 1,
            Event::Working => progress.update(found, search.stats()),
            Event::Stopped(stop) => break Err(End::Search(stop)),
        }
    };
    progress.clear();
    let end = outcome.as_ref().err().copied().unwrap_or(End::Search(Stop::Complete));
    let summary = Summary::new(found, end, &settings, search.stats());
    if options.stats {
        terminal::say(&summary.stats_as_text());
    }
    outcome.map_err(|_| {
        terminal::error(&format!("there is no result {wanted} to derive: {}", summary.sentence));
        summary.status().err().unwrap_or(Failure::Reported)
    })
}
