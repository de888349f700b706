//! The search: it takes choices from the tree, asks a strategy about each, runs their branches, collects
//! garbage and keeps to the limits.

mod breadth;
mod deepening;
mod growth;
mod look_ahead;
mod schedule;

use search::{Event, Growth, Search, Settings, Stats, Stop, Strategy, Watch};

use crate::code::EntryId;
use crate::execute::{Answer, Executor, Node, Suspension};
use crate::memory::{Collection, GuessLevel, Need};
use crate::state::Pause;
use breadth::{BreadthFirst, Order};
use deepening::Deepening;
use growth::Observer;
use schedule::{Admission, DepthFirst, Handling, Position, Progress, Schedule, Sequel};

/// The steps between two looks at the limits: a few milliseconds at most.
const STEPS_PER_POLL: u64 = 1 << 16;
/// The steps after which a branch is put off by one level, once solving is at work.
const PATIENCE: u64 = 1 << 20;
/// The same within a thunk that other branches share, each of which would start on it again.
const PATIENCE_WITH_SHARED_WORK: u64 = 1 << 24;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    Choosing,
    /// Only held results are left.
    Finished,
    Stopped(Stop),
}

struct Explorer<'a, S> {
    executor: Executor<'a>,
    goal: EntryId,
    schedule: S,
    settings: Settings,
    watch: Watch,
    phase: Phase,
    /// The step at which the fuel runs out, the next poll is due, and the branch is to be suspended.
    fuelled_until: u64,
    poll_at: u64,
    suspend_at: Option<u64>,
    /// The step at which the running branch began.
    running_since: u64,
    /// Of the results that the schedule holds.
    held_bytes: u64,
    most_outside: u64,
    is_cut: bool,
    /// Whether the search still owes the partial value `failed`, which is a result only if there is no other.
    owes_failed: bool,
    observer: Observer,
    released: Option<Answer>,
    guesses: u64,
    failures: u64,
}

/// The memory that a held result takes, with its place in a queue that may be copied.
fn bytes_held(answer: &Answer) -> u64 {
    let digits = answer.iter().map(|node| if let Node::Big(number) = node { number.bits() / 8 } else { 0 });
    (answer.capacity() * size_of::<Node>() + 4 * size_of::<Answer>()) as u64 + digits.sum::<u64>()
}

/// The search for `goal`. Each strategy gets its own copy of the loop, which runs once for every branch.
pub(crate) fn explore<'a>(
    executor: Executor<'a>,
    goal: EntryId,
    settings: &Settings,
) -> Box<dyn Search<Answer = Answer> + 'a> {
    let by_level =
        |executor, order| Box::new(Explorer::new(executor, goal, settings, BreadthFirst::new(order)));
    match settings.strategy {
        Strategy::BreadthFirst => by_level(executor, Order::Exact),
        Strategy::Fair => by_level(executor, Order::Fair),
        Strategy::DepthFirst => Box::new(Explorer::new(executor, goal, settings, DepthFirst)),
        Strategy::IterativeDeepening => {
            Box::new(Explorer::new(executor, goal, settings, Deepening::default()))
        }
    }
}

impl<'a, S: Schedule> Explorer<'a, S> {
    fn new(executor: Executor<'a>, goal: EntryId, settings: &Settings, schedule: S) -> Self {
        Explorer {
            owes_failed: executor.partial_depth.is_some(),
            observer: Observer::default(),
            executor,
            goal,
            schedule,
            settings: settings.clone(),
            watch: Watch::new(settings),
            phase: Phase::Starting,
            fuelled_until: 0,
            poll_at: STEPS_PER_POLL.min(settings.steps.unwrap_or(u64::MAX)),
            suspend_at: None,
            running_since: 0,
            held_bytes: 0,
            most_outside: 0,
            is_cut: false,
            released: None,
            guesses: 0,
            failures: 0,
        }
    }

    fn steps(&self) -> u64 {
        self.fuelled_until.wrapping_sub(self.executor.state.fuel as u64)
    }

    fn refuel(&mut self) {
        let steps = self.steps();
        self.fuelled_until = self.suspend_at.map_or(self.poll_at, |step| step.min(self.poll_at));
        self.executor.state.fuel = self.fuelled_until.wrapping_sub(steps) as i64;
    }

    fn memory(&self) -> u64 {
        self.executor.state.heap.bytes_held() + self.outside_heap()
    }

    /// The most that there has been, since the allocator keeps what is freed and the heap cannot use that.
    fn outside_heap(&self) -> u64 {
        self.most_outside.max(self.executor.tree.bytes() + self.held_bytes)
    }

    fn work(&mut self) -> Result<Event, Stop> {
        self.watch.check(0, 0)?;
        loop {
            if self.steps() >= self.poll_at && self.phase != Phase::Finished {
                self.poll()?;
                return Ok(Event::Working);
            }
            let is_found = match self.phase {
                Phase::Starting => {
                    self.with_room(|explorer| explorer.executor.start(explorer.goal))?;
                    self.phase = Phase::Running;
                    self.suspend_at = None;
                    false
                }
                Phase::Running | Phase::Choosing => self.search()?,
                Phase::Finished => {
                    let end = if self.is_cut { Stop::Depth } else { Stop::Complete };
                    if std::mem::take(&mut self.owes_failed) {
                        self.released = Some(vec![Node::Failed]);
                        return Ok(Event::Found);
                    }
                    return if self.release(Position::End) { Ok(Event::Found) } else { Err(end) };
                }
                Phase::Stopped(stop) => return Err(stop),
            };
            if is_found {
                return Ok(Event::Found);
            }
        }
    }

    /// Runs one branch after another until a poll is due or the pass ends. Says whether it stops for a result.
    fn search(&mut self) -> Result<bool, Stop> {
        loop {
            if self.phase == Phase::Running && self.run()? {
                return Ok(true);
            } else if self.steps() >= self.poll_at {
                return Ok(false);
            } else if self.phase == Phase::Choosing && self.choose() {
                return Ok(true);
            } else if matches!(self.phase, Phase::Starting | Phase::Finished) {
                return Ok(false);
            }
        }
    }

    fn poll(&mut self) -> Result<(), Stop> {
        self.most_outside = self.outside_heap();
        self.observer.observe(self.steps(), self.executor.normalised);
        if self.phase == Phase::Running {
            self.executor.charge_part();
        }
        self.watch.check(self.steps(), self.memory())?;
        self.poll_at = (self.steps() + STEPS_PER_POLL).min(self.settings.steps.unwrap_or(u64::MAX));
        if self.executor.tree.levels().1 > GuessLevel::LIMIT { Err(Stop::Memory) } else { Ok(()) }
    }

    #[inline(always)]
    fn release(&mut self, position: Position) -> bool {
        let Some(answer) = self.schedule.release(position) else { return false };
        self.held_bytes -= bytes_held(&answer);
        self.released = Some(answer);
        true
    }

    /// Deals with the next choice, unless a held result comes first. Says whether one did.
    #[inline(always)]
    fn choose(&mut self) -> bool {
        let Executor { tree, state, .. } = &mut self.executor;
        tree.backtrack(&mut state.heap);
        let resumed = tree.resumed;
        let position = if tree.choice().is_some() { Position::Within(resumed) } else { Position::End };
        if self.schedule.may_release() && self.release(position) {
            return true;
        }
        self.executor.state.fuel -= 1;
        let steps = self.steps();
        let Some(choice) = self.executor.tree.choice() else {
            self.phase = match self.schedule.end_pass(Progress { steps, effort: self.executor.tree.effort }) {
                Sequel::NextPass => Phase::Choosing,
                Sequel::Restart => Phase::Starting,
                Sequel::Finished => Phase::Finished,
            };
            // An iteration that is given up drops the results that it has held.
            if self.phase == Phase::Starting && !self.schedule.may_release() {
                self.held_bytes = 0;
            }
            self.executor.tree.begin_pass();
            return false;
        };
        let is_too_deep = self.settings.depth.is_some_and(|limit| choice.depth > limit);
        self.is_cut |= is_too_deep;
        match if is_too_deep { Admission::Discard } else { self.schedule.admit(choice, steps, resumed) } {
            Admission::Discard => self.executor.tree.discard(),
            Admission::Park => self.executor.tree.park(),
            Admission::Run { until } => match self.executor.descend() {
                Ok(()) => {
                    self.phase = Phase::Running;
                    self.running_since = steps;
                    self.suspend_at = until;
                }
                Err(_) => self.guesses += 1,
            },
        }
        false
    }

    /// Runs the current branch until it pauses. Says whether it found a result to report.
    #[inline(always)]
    fn run(&mut self) -> Result<bool, Stop> {
        self.refuel();
        match self.executor.run() {
            Pause::Failed => self.failures += 1,
            Pause::Guessed => self.guesses += 1,
            pause => return self.attend(pause),
        }
        self.phase = Phase::Choosing;
        Ok(false)
    }

    /// Deals with the rarer reasons for a pause.
    #[inline(never)]
    fn attend(&mut self, pause: Pause) -> Result<bool, Stop> {
        match pause {
            Pause::Collect(need) => return self.collect(need).map(|()| false),
            Pause::Fuel if self.suspend_at.is_some_and(|step| self.steps() >= step) => {
                self.suspend(Suspension::InPlace)?
            }
            Pause::Fuel if self.holds_up_others() => self.suspend(Suspension::Deeper)?,
            Pause::Fuel => return Ok(false),
            Pause::Solved => self.suspend(Suspension::Deeper)?,
            Pause::Guessed | Pause::Failed => {}
            Pause::Found => match self.found() {
                Handling::Report => {
                    self.phase = Phase::Choosing;
                    return Ok(true);
                }
                Handling::Hold => {
                    let answer = self.read()?;
                    self.held_bytes += bytes_held(&answer);
                    self.schedule.hold(self.executor.tree.depth, answer);
                }
                Handling::Skip => {}
            },
        }
        self.phase = Phase::Choosing;
        Ok(false)
    }

    fn found(&mut self) -> Handling {
        self.owes_failed = false;
        self.schedule.handle(self.executor.tree.depth)
    }

    /// Whether the running branch has had its turn in a breadth-first search. In the literal tree, a branch that
    /// solves equations for ever gets ever deeper, and so lets the others pass.
    fn holds_up_others(&self) -> bool {
        let Executor { state, tree, has_solved, .. } = &self.executor;
        let patience = if state.level < state.private { PATIENCE_WITH_SHARED_WORK } else { PATIENCE };
        self.settings.strategy == Strategy::BreadthFirst
            && *has_solved
            && self.steps() - self.running_since >= patience
            && !tree.is_alone()
    }

    fn suspend(&mut self, suspension: Suspension) -> Result<(), Stop> {
        self.with_room(|explorer| explorer.executor.suspend(suspension))
    }

    fn with_room(&mut self, attempt: impl Fn(&mut Self) -> Result<(), Need>) -> Result<(), Stop> {
        while let Err(need) = attempt(self) {
            self.collect(need)?;
        }
        Ok(())
    }

    fn collect(&mut self, need: Need) -> Result<(), Stop> {
        self.executor.step_back();
        let outside = self.outside_heap();
        let Executor { state, tree, code, .. } = &mut self.executor;
        state.heap.collect(Collection {
            need,
            stack: &mut state.stack,
            arguments: &mut state.arguments[..code.parameters(state.entry)],
            registers: [&mut state.touched.list, &mut state.parts.log],
            roots: tree,
            layouts: &code.layouts,
            interrupt: &self.settings.interrupt,
            limit: self.settings.memory,
            outside,
        })?;
        state.thaw_entry();
        Ok(())
    }

    fn read(&mut self) -> Result<Answer, Stop> {
        let memory = self.memory();
        self.executor.answer(|read| self.watch.check(0, memory + 2 * read))
    }
}

impl<S: Schedule> Search for Explorer<'_, S> {
    type Answer = Answer;

    fn advance(&mut self) -> Event {
        if let Phase::Stopped(stop) = self.phase {
            return Event::Stopped(stop);
        }
        self.released = None;
        self.watch.resume();
        let event = self.work().unwrap_or_else(|stop| {
            self.phase = Phase::Stopped(stop);
            Event::Stopped(stop)
        });
        self.watch.pause();
        event
    }

    fn answer(&mut self) -> Result<Answer, Stop> {
        match (self.released.clone(), self.phase) {
            (Some(answer), _) => Ok(answer),
            (None, Phase::Stopped(stop)) => Err(stop),
            (None, _) => self.read().inspect_err(|&stop| self.phase = Phase::Stopped(stop)),
        }
    }

    fn growth(&self) -> Option<Growth> {
        self.observer.growth(self.steps() - self.running_since, &self.executor.tree)
    }

    fn stats(&self) -> Stats {
        let heap = &self.executor.state.heap;
        Stats {
            steps: self.steps(),
            guesses: self.guesses,
            failures: self.failures,
            collections: heap.collections,
            peak_memory: heap.peak.max(self.memory()),
        }
    }
}
