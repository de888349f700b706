//! `derive` and `:derive`: the derivation of one result.

use cumin::Cumin;
use cumin::rules::{self, derivation::Derivation};
use search::{Event, Search, Stop};

use crate::failure::{Failure, Fallible};
use crate::host::{Activity, Host};
use crate::loaded::Question;
use crate::options::{Defaults, ResultOptions, SearchOptions};
use crate::results::{End, Summary};

/// The derivation of the result number `wanted`, counted from 1.
pub fn find(
    host: &dyn Host,
    question: &Question<Cumin>,
    wanted: u64,
    options: &SearchOptions,
) -> Fallible<Derivation> {
    let progress = |activity| host.progress(Some(activity));
    let (derivation, summary) = search(question, wanted, options, host.default_settings(), &progress);
    host.progress(None);
    if options.stats {
        host.say(&summary.stats_as_text());
    }
    derivation.ok_or_else(|| {
        host.error(&format!("there is no result {wanted} to derive: {}", summary.sentence));
        summary.status().err().unwrap_or(Failure::Reported)
    })
}

/// The same without messages. The summary is of the results before the wanted one.
pub fn search(
    question: &Question<Cumin>,
    wanted: u64,
    options: &SearchOptions,
    defaults: Defaults,
    progress: &dyn Fn(Activity),
) -> (Option<Derivation>, Summary) {
    let settings = options.settings(ResultOptions::default(), defaults);
    let mut search = rules::derivations(&question.program, &question.expr, &settings);
    let mut found = 0;
    let outcome = loop {
        match search.advance() {
            _ if options.limit == Some(found) => break Err(End::Limit),
            Event::Found if found + 1 == wanted => break search.answer().map_err(End::Search),
            Event::Found => found += 1,
            Event::Working => {
                progress(Activity::Searching { results: found, stats: search.stats(), advice: None })
            }
            Event::Stopped(stop) => break Err(End::Search(stop)),
        }
    };
    let end = outcome.as_ref().err().copied().unwrap_or(End::Search(Stop::Complete));
    (outcome.ok(), Summary::new(found, end, &settings, search.stats()))
}
