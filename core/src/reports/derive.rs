//! `derive` and `:derive`: the derivation of one result.

use cumin::Cumin;
use cumin::rules::{self, derivation::Derivation};
use search::{Event, Search, Stop};

use crate::failure::{Failure, Fallible};
use crate::host::{Activity, Host};
use crate::loaded::Question;
use crate::options::{ResultOptions, SearchOptions};
use crate::results::{End, Summary};

/// The derivation of the result number `wanted`, counted from 1.
pub fn find(
    host: &dyn Host,
    question: &Question<Cumin>,
    wanted: u64,
    options: &SearchOptions,
) -> Fallible<Derivation> {
    let settings = options.settings(ResultOptions::default(), host.default_settings());
    let mut search = rules::derivations(&question.program, &question.expr, &settings);
    let mut found = 0;
    let outcome = loop {
        match search.advance() {
            _ if options.limit == Some(found) => break Err(End::Limit),
            Event::Found if found + 1 == wanted => break search.answer().map_err(End::Search),
            Event::Found => found += 1,
            Event::Working => host.progress(Some(Activity::Searching {
                results: found,
                stats: search.stats(),
                advice: None,
            })),
            Event::Stopped(stop) => break Err(End::Search(stop)),
        }
    };
    host.progress(None);
    let end = outcome.as_ref().err().copied().unwrap_or(End::Search(Stop::Complete));
    let summary = Summary::new(found, end, &settings, search.stats());
    if options.stats {
        host.say(&summary.stats_as_text());
    }
    outcome.map_err(|_| {
        host.error(&format!("there is no result {wanted} to derive: {}", summary.sentence));
        summary.status().err().unwrap_or(Failure::Reported)
    })
}
