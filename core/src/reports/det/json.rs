//! The determinism report for other programs. Keys that do not apply are left out.

use determinism::{Entry, Mention, Report, Trail, Verdict};
use frontend::{Location, Sources};
use serde::Serialize;

#[derive(Serialize)]
pub struct Document<'a> {
    functions: Vec<Function<'a>>,
}

#[derive(Serialize)]
struct Function<'a> {
    name: &'a str,
    verdict: &'a str,
    #[serde(rename = "type")]
    ty: &'a str,
    reason: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    depends_on: Option<&'a [usize]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    doubt: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Counterexample<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    guesses: Vec<Guess>,
}

#[derive(Serialize)]
struct Counterexample<'a> {
    expr: &'a str,
    results: &'a [String],
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
}

#[derive(Serialize)]
struct Guess {
    #[serde(flatten)]
    variable: Place,
    calls: Vec<Place>,
}

#[derive(Serialize)]
struct Place {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(flatten)]
    location: Option<Location>,
}

pub fn document<'a>(report: &'a Report, sources: &Sources, explain: bool) -> Document<'a> {
    let place = |Mention { name, span, .. }: &Mention| {
        let location = sources.location(*span);
        Place { name: name.to_string(), file: location.map(|_| sources.name(span.file).into()), location }
    };
    let guess = |trail: &Trail| Guess {
        variable: place(trail.guess.mention()),
        calls: trail.calls.iter().map(place).collect(),
    };
    let function = |entry: &'a Entry| Function {
        name: &entry.name,
        verdict: entry.verdict.name(),
        ty: &entry.ty,
        reason: &entry.reason,
        depends_on: match &entry.verdict {
            Verdict::Conditional { depends_on, .. } => Some(depends_on),
            _ => None,
        },
        witness: entry.verdict.witness().map(|name| &**name),
        proof: entry.verdict.proof(),
        doubt: entry.doubt.as_deref(),
        counterexample: match &entry.verdict {
            Verdict::Nondeterministic(found) => {
                Some(Counterexample { expr: &found.call, results: &found.results, partial: found.is_partial })
            }
            _ => None,
        },
        guesses: if explain { report.trails(entry).iter().map(guess).collect() } else { Vec::new() },
    };
    Document { functions: report.entries().iter().map(function).collect() }
}
