//! How a search ended, in words and as an exit status.

use search::{Settings, Stats, Stop};
use serde_json::json;

use crate::failure::{Failure, Fallible};
use crate::host::Host;
use crate::quantity::{counted, size};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Search(Stop),
    /// As many results as were asked for.
    Limit,
    /// As many nodes as a picture of the tree may have.
    Nodes(usize),
    /// The user wanted no more at the pager.
    Declined,
    /// The REPL gave up on a value that kept growing.
    Growing,
}

impl End {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            End::Search(Stop::Complete) => "complete",
            End::Search(Stop::Depth) => "depth",
            End::Limit | End::Nodes(_) | End::Search(Stop::Steps) => "limit",
            End::Search(Stop::Time) => "timeout",
            End::Search(Stop::Memory) | End::Growing => "memory",
            End::Declined | End::Search(Stop::Interrupted) => "interrupted",
        }
    }
}

pub struct Summary {
    pub count: u64,
    pub end: End,
    /// Such as "2 results; the search is complete".
    pub sentence: String,
    pub stats: Stats,
    /// What grew and what to try, if time or memory ran out.
    pub advice: Option<&'static str>,
}

impl Summary {
    pub fn new(count: u64, end: End, settings: &Settings, stats: Stats) -> Summary {
        let results = if count == 0 { "no result".into() } else { counted(count, "result") };
        let reason = match end {
            End::Search(Stop::Complete) => "the search is complete".into(),
            End::Search(Stop::Depth) => {
                format!("the search was cut at the depth limit of {}", settings.depth.unwrap_or_default())
            }
            End::Search(Stop::Time) => {
                let seconds = settings.timeout.unwrap_or_default().as_secs_f64();
                format!("the search ran out of time at the timeout of {seconds} s")
            }
            End::Search(Stop::Memory) => match settings.memory {
                Some(limit) => format!("the search ran out of memory at the limit of {}", size(limit)),
                None => "the search ran out of memory".into(),
            },
            End::Search(Stop::Steps) => "the search was cut at the limit on steps".into(),
            End::Search(Stop::Interrupted) => "the search was interrupted".into(),
            End::Limit => "the search was cut at the limit on results".into(),
            End::Nodes(most) => format!("the tree was cut at the limit of {}", counted(most as u64, "node")),
            End::Growing => {
                "the search was stopped; with a `memory` setting, a value may grow up to that".into()
            }
            End::Declined => "the search was stopped, and there are more".into(),
        };
        Summary { count, end, sentence: format!("{results}; {reason}"), stats, advice: None }
    }

    /// Ends a command: silently if the search found results and is complete.
    pub fn conclude(&self, host: &dyn Host, show_stats: bool) -> Fallible {
        if show_stats {
            host.say(&self.stats_as_text());
        }
        match self.end {
            End::Search(Stop::Complete) if self.count > 0 => {}
            End::Search(Stop::Time | Stop::Memory) => host.error(&self.sentence),
            _ => host.note(&self.sentence),
        }
        if let Some(advice) = self.advice {
            host.note(advice);
        }
        self.status()
    }

    pub fn is_complete(&self) -> bool {
        self.end == End::Search(Stop::Complete)
    }

    pub fn status(&self) -> Fallible {
        match self.end {
            End::Search(Stop::Time | Stop::Memory) => Err(Failure::Exhausted),
            End::Search(Stop::Interrupted) => Err(Failure::Interrupted),
            _ => Ok(()),
        }
    }

    pub fn stats_as_text(&self) -> String {
        let Stats { steps, guesses, failures, collections, peak_memory } = self.stats;
        let peak_memory = size(peak_memory);
        format!(
            "steps: {steps}\nguesses: {guesses}\nfailures: {failures}\ncollections: {collections}\n\
             peak memory: {peak_memory}\n"
        )
    }

    pub(super) fn stats_as_json(&self) -> serde_json::Value {
        let Stats { steps, guesses, failures, collections, peak_memory } = self.stats;
        json!({
            "steps": steps,
            "guesses": guesses,
            "failures": failures,
            "collections": collections,
            "peak_memory": peak_memory,
        })
    }
}
