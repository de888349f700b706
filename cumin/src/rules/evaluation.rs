//! Walks the search tree within the limits, and reports what it finds.

use std::marker::PhantomData;

use search::{Event, Growth, Search, Settings, Stats, Stop, Watch};

use super::answer::{Answer, Leaf};
use super::branch::{Branch, Node};
use super::functional::Fork;
use super::strategy::Frontier;
use super::term::Evaluated;
use super::{Expr, Program};

/// The steps that a branch takes before the limits are checked and a fair search moves on.
pub(super) const TURN: u64 = 1000;
const STEPS_BETWEEN_EVENTS: u64 = 20 * TURN;

pub(super) struct Evaluation<'p, A> {
    frontier: Frontier<'p>,
    settings: Settings,
    watch: Watch,
    stats: Stats,
    found: Option<(Branch<'p>, Evaluated)>,
    stopped: Option<Stop>,
    answers: PhantomData<A>,
}

impl<'p, A: Answer> Evaluation<'p, A> {
    pub(super) fn new(program: &'p Program, expr: &'p Expr, settings: &Settings) -> Self {
        let root = Branch::root(program, expr, A::JUDGEMENT, settings.variables);
        Evaluation {
            frontier: Frontier::new(root, settings),
            settings: settings.clone(),
            watch: Watch::new(settings),
            stats: Stats::default(),
            found: None,
            stopped: None,
            answers: PhantomData,
        }
    }

    fn work(&mut self) -> Result<Event, Stop> {
        let next_event = self.stats.steps + STEPS_BETWEEN_EVENTS;
        while self.stats.steps < next_event {
            self.watch.check(self.stats.steps, self.frontier.bytes())?;
            let mut branch = self.frontier.take()?;
            // Following an edge of the tree is a step too.
            self.stats.steps += branch.run(TURN).max(1);
            self.stats.peak_memory = self.stats.peak_memory.max(self.frontier.bytes());
            let depth = branch.depth();
            match branch.node() {
                None => self.frontier.suspend(branch),
                Some(Node::Failure(_)) => self.stats.failures += 1,
                Some(Node::Guess(variable, candidates)) => {
                    self.stats.guesses += 1;
                    self.frontier.add(Fork::new(branch, variable, candidates), depth);
                }
                Some(Node::Result(value)) if self.frontier.is_new(depth) => {
                    self.found = Some((branch, value));
                    return Ok(Event::Found);
                }
                Some(Node::Result(_)) => {}
            }
        }
        Ok(Event::Working)
    }
}

impl<A: Answer> Search for Evaluation<'_, A> {
    type Answer = A;

    fn advance(&mut self) -> Event {
        if let Some(stop) = self.stopped {
            return Event::Stopped(stop);
        }
        self.watch.resume();
        let event = self.work().inspect_err(|stop| self.stopped = Some(*stop));
        self.watch.pause();
        event.unwrap_or_else(Event::Stopped)
    }

    fn answer(&mut self) -> Result<A, Stop> {
        let (branch, value) = self.found.as_ref().expect("an answer is read after `Event::Found`");
        self.watch.resume();
        let leaf = Leaf { branch, value, settings: &self.settings, watch: &self.watch };
        let answer = A::read(&leaf, self.frontier.root());
        self.watch.pause();
        answer.inspect_err(|stop| self.stopped = Some(*stop))
    }

    fn stats(&self) -> Stats {
        self.stats
    }

    fn growth(&self) -> Option<Growth> {
        self.frontier.growth()
    }
}
