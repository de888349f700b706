//! Runs properties, and loads and evaluates the programs in them.

use std::cell::Cell;
use std::ops::ControlFlow;

use cumin::Cumin;
use determinism::{Report, Subject};
use evaluate::{Evaluator, Lower};
use frontend::typed::{Expr, Origin, Program};
use frontend::value::{Printer, Value};
use frontend::{Colour, Outcome, Sources};
use quickcheck::{Gen, QuickCheck};
use salt::Salt;
use search::{Event, Search, Settings, Solving, Stop};

use crate::generator::Sample;

const STEPS: u64 = 100_000;

thread_local! {
    /// How often the running property has compared two things, and how often it had to pass.
    static COMPARISONS: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
}

/// The number in an environment variable.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a number"))
}

pub fn for_all(property: fn(Sample)) {
    for_some(1, property);
}

/// For a slow property: one sample in `stride`. It fails if it was [`comparable`] less than a third of the time.
pub fn for_some(stride: u64, property: fn(Sample)) {
    let random = Gen::from_size_and_seed(100, setting("CUMIN_SEED", 2015));
    COMPARISONS.set((0, 0));
    QuickCheck::new()
        .rng(random)
        .tests(setting("CUMIN_SAMPLES", 100).div_ceil(stride))
        .max_tests(u64::MAX)
        .quickcheck(property);
    let (made, passed) = COMPARISONS.get();
    assert!(2 * made >= passed, "only {made} comparisons were made, and {passed} were not");
}

/// Counts whether a comparison says anything. It does not if the searches in it were cut short.
pub fn comparable(is_comparable: bool) -> bool {
    let (made, passed) = COMPARISONS.get();
    COMPARISONS.set(if is_comparable { (made + 1, passed) } else { (made, passed + 1) });
    is_comparable
}

pub struct Loaded<L: Lower> {
    sources: Sources,
    pub program: Program<L>,
}

/// The results of a search in order, and why it ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Found<T = String> {
    pub results: Vec<T>,
    pub stop: Stop,
}

impl Found {
    pub fn distinct(&self) -> Vec<&String> {
        let mut distinct: Vec<_> = self.results.iter().collect();
        distinct.sort();
        distinct.dedup();
        distinct
    }

    /// Both searches may have been cut, but neither has a result that the other has ruled out.
    pub fn is_consistent_with(&self, other: &Found) -> bool {
        let allows = |a: &Found, b: &Found| {
            a.stop != Stop::Complete || b.distinct().iter().all(|it| a.results.contains(it))
        };
        !comparable([self.stop, other.stop].contains(&Stop::Complete))
            || allows(self, other) && allows(other, self)
    }
}

impl<L: Lower> Loaded<L> {
    pub fn new(source: &str) -> Self {
        let mut sources = Sources::default();
        let file = sources.add("sample", source);
        let outcome = frontend::load(&mut sources, file, None);
        Loaded { program: accepted(outcome, &sources), sources }
    }

    pub fn expression(&self, text: &str) -> Expr<L> {
        let mut sources = self.sources.clone();
        let file = sources.add("goal", text);
        accepted(frontend::load_expression(&sources, file, &self.program), &sources)
    }

    pub fn evaluate(&self, goal: &str) -> Found {
        self.search(goal, Settings::default())
    }

    /// The leaves of the literal search tree down to a depth.
    pub fn leaves(&self, goal: &str, depth: u64) -> Found {
        self.search(goal, Settings { depth: Some(depth), solving: Solving::Literal, ..Settings::default() })
    }

    pub fn search(&self, goal: &str, settings: Settings) -> Found {
        self.printed(self.values(goal, settings))
    }

    pub fn values(&self, goal: &str, settings: Settings) -> Found<Value> {
        let (goal, mut evaluator) = (self.expression(goal), Evaluator::new(&self.program));
        collect(evaluator.search(&goal, &Settings { steps: settings.steps.or(Some(STEPS)), ..settings }))
    }

    pub fn printed(&self, Found { results, stop }: Found<Value>) -> Found {
        Found {
            results: results.iter().map(|value| Printer::plain(&self.program).text(value)).collect(),
            stop,
        }
    }
}

fn collect(mut search: impl Search<Answer = Value>) -> Found<Value> {
    let mut results = Vec::new();
    loop {
        match search.advance() {
            Event::Working => {}
            Event::Found => match search.answer() {
                Ok(value) => results.push(value),
                Err(stop) => return Found { results, stop },
            },
            Event::Stopped(stop) => return Found { results, stop },
        }
    }
}

impl Loaded<Salt> {
    /// The maximal elements of what `goal` denotes at `index`.
    pub fn denotation(&self, goal: &str, index: u32, settings: Settings) -> Found {
        self.printed(self.denoted_values(goal, index, settings))
    }

    pub fn denoted_values(&self, goal: &str, index: u32, settings: Settings) -> Found<Value> {
        let (goal, settings) =
            (self.expression(goal), Settings { steps: settings.steps.or(Some(STEPS)), ..settings });
        collect(salt::denotation::maximal_values(&self.program, &goal, index, &settings))
    }
}

impl Loaded<Cumin> {
    /// The verdicts of the file's own functions.
    pub fn report(&self) -> Report {
        let own = self.program.functions().filter(|(_, function)| function.origin == Origin::User);
        self.analyse(Subject::Functions(&own.map(|(id, _)| id).collect::<Vec<_>>()))
    }

    pub fn report_on(&self, text: &str) -> Report {
        self.analyse(Subject::Expression { expression: &self.expression(text), text })
    }

    fn analyse(&self, subject: Subject) -> Report {
        determinism::analyse(&self.program, subject, &mut |_| ControlFlow::Continue(())).unwrap()
    }
}

pub fn accepted<T>(outcome: Outcome<T>, sources: &Sources) -> T {
    let errors: Vec<_> = outcome.diagnostics.into_iter().filter(|diagnostic| diagnostic.is_error()).collect();
    outcome.value.unwrap_or_else(|| panic!("{}", sources.render(&errors, Colour::Plain)))
}

/// The text on one line, with single spaces.
pub fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
