//! Runs one goal in every way that there is.

use cumin::Cumin;
use evaluate::{Evaluator, Lower};
use frontend::value::{Printer, Value};
use search::{Backend, Collector, Event, Growth, Search, Settings, Solving, Stats, Stop, Strategy};

use crate::harness::Loaded;

pub const STRATEGIES: [Strategy; 4] =
    [Strategy::BreadthFirst, Strategy::DepthFirst, Strategy::IterativeDeepening, Strategy::Fair];
pub const BACKENDS: [Backend; 2] = [Backend::Interpreter, Backend::Native];

#[derive(Debug)]
pub struct Outcome {
    pub results: Vec<String>,
    /// `None` if it found as many results as were wanted.
    pub stop: Option<Stop>,
    pub stats: Stats,
    pub growth: Option<Growth>,
}

impl Outcome {
    pub fn sorted(&self) -> Vec<&String> {
        let mut sorted: Vec<_> = self.results.iter().collect();
        sorted.sort();
        sorted
    }
}

pub fn literal(strategy: Strategy) -> Settings {
    Settings { strategy, solving: Solving::Literal, ..Settings::default() }
}

/// A program with machines that serve all its goals, as in the REPL.
pub struct Engines<'p, L: Lower> {
    loaded: &'p Loaded<L>,
    /// One for each back end, because what a machine has optimised before can save a goal some steps.
    evaluators: [Evaluator<'p, L>; 3],
    /// The most results to ask for.
    pub limit: usize,
}

fn drain<L: Lower>(mut search: impl Search<Answer = Value>, loaded: &Loaded<L>, limit: usize) -> Outcome {
    let (mut results, mut stop) = (Vec::new(), None);
    while results.len() < limit && stop.is_none() {
        match search.advance() {
            Event::Working => {}
            Event::Found => match search.answer() {
                Ok(value) => results.push(Printer::plain(&loaded.program).text(&value)),
                Err(reason) => stop = Some(reason),
            },
            Event::Stopped(reason) => stop = Some(reason),
        }
    }
    Outcome { results, stop, stats: search.stats(), growth: search.growth() }
}

impl<'p, L: Lower> Engines<'p, L> {
    pub fn new(loaded: &'p Loaded<L>) -> Self {
        Engines {
            loaded,
            evaluators: std::array::from_fn(|_| Evaluator::new(&loaded.program)),
            limit: usize::MAX,
        }
    }

    pub fn machine(&mut self, goal: &str, settings: &Settings) -> Outcome {
        let evaluator = &mut self.evaluators[settings.backend as usize];
        drain(evaluator.search(&self.loaded.expression(goal), settings), self.loaded, self.limit)
    }

    /// The outcome with each size of nursery, on which the interpreter and native code agree step for step.
    pub fn machines(&mut self, goal: &str, settings: &Settings) -> [Outcome; 2] {
        [Collector::Normal, Collector::Stress].map(|collector| {
            let [interpreted, native] = BACKENDS
                .map(|backend| self.machine(goal, &Settings { backend, collector, ..settings.clone() }));
            let summary = |outcome: &Outcome| (outcome.results.clone(), outcome.stop, outcome.stats.steps);
            assert_eq!(summary(&native), summary(&interpreted), "{goal} with {collector:?} and {settings:?}");
            native
        })
    }

    /// Every machine finds what is wanted, in its order unless the search is fair.
    pub fn expect(&mut self, goal: &str, settings: &Settings, wanted: &Outcome) {
        for found in self.machines(goal, settings) {
            assert_eq!(found.stop, wanted.stop, "{goal} with {settings:?}");
            if settings.strategy != Strategy::Fair {
                assert_eq!(found.results, wanted.results, "{goal} with {settings:?}");
            } else if found.stop.is_some() {
                assert_eq!(found.sorted(), wanted.sorted(), "{goal} with {settings:?}");
            }
        }
    }
}

impl Engines<'_, Cumin> {
    pub fn rules(&self, goal: &str, settings: &Settings) -> Outcome {
        let goal = self.loaded.expression(goal);
        drain(cumin::rules::reduced_forms(&self.loaded.program, &goal, settings), self.loaded, self.limit)
    }

    /// What the rules give under each strategy, unless that takes more than so many steps.
    pub fn references(&self, goal: &str, base: &Settings, steps: u64) -> Vec<(Settings, Outcome)> {
        let [level_order, left_to_right] = [Strategy::BreadthFirst, Strategy::DepthFirst]
            .map(|strategy| self.rules(goal, &Settings { strategy, steps: Some(steps), ..base.clone() }));
        let reference = |strategy| {
            let outcome = if strategy == Strategy::DepthFirst { &left_to_right } else { &level_order };
            let copy = Outcome { results: outcome.results.clone(), ..*outcome };
            (outcome.stop != Some(Stop::Steps)).then(|| (Settings { strategy, ..base.clone() }, copy))
        };
        STRATEGIES.into_iter().filter_map(reference).collect()
    }

    /// Holds every machine to the rules, and says under how many strategies those came to an end.
    pub fn agree(&mut self, goal: &str, base: &Settings, steps: u64) -> usize {
        let references = self.references(goal, base, steps);
        references.iter().for_each(|(settings, wanted)| self.expect(goal, settings, wanted));
        references.len()
    }
}
