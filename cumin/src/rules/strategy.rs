//! The order in which the branches of the search tree are taken up (section 3.5.3).

use std::collections::VecDeque;

use search::{Growth, Settings, Stop, Strategy};

use super::branch::Branch;
use super::functional::Fork;

enum Task<'p> {
    /// A branch on its way to the next node.
    Run(Branch<'p>),
    Unfold(Fork<'p>),
}

/// The parts of the tree that are yet to be searched, the next one in front.
pub(super) struct Frontier<'p> {
    strategy: Strategy,
    tasks: VecDeque<Task<'p>>,
    root: Branch<'p>,
    depth_limit: Option<u64>,
    /// How deep this round goes. Only iterative deepening has more than one.
    bound: Option<u64>,
    round_was_cut: bool,
}

impl<'p> Frontier<'p> {
    pub(super) fn new(root: Branch<'p>, settings: &Settings) -> Self {
        let deepening = settings.strategy == Strategy::IterativeDeepening;
        Frontier {
            strategy: settings.strategy,
            tasks: VecDeque::from([Task::Run(root.clone())]),
            root,
            depth_limit: settings.depth,
            bound: if deepening { Some(0) } else { settings.depth },
            round_was_cut: false,
        }
    }

    pub(super) fn root(&self) -> &Branch<'p> {
        &self.root
    }

    /// The memory of the search: all that the branches hold, and the queue with the room that it needs to grow.
    pub(super) fn bytes(&self) -> u64 {
        let is_nearly_full = self.tasks.len() + 2 >= self.tasks.capacity();
        let slots = self.tasks.capacity() * if is_nearly_full { 2 } else { 1 };
        self.root.meter.bytes() + (slots * size_of::<Task>()) as u64
    }

    pub(super) fn growth(&self) -> Option<Growth> {
        let branch = match self.tasks.front()? {
            Task::Run(branch) => branch,
            Task::Unfold(fork) => fork.parent(),
        };
        let is_wide = self.tasks.len() as u64 > 2 * branch.depth() + 1;
        Some(if is_wide { Growth::Frontier } else { branch.growth() })
    }

    /// The branch to work on, or why there is none.
    pub(super) fn take(&mut self) -> Result<Branch<'p>, Stop> {
        loop {
            match self.tasks.pop_front() {
                Some(Task::Run(branch)) => return Ok(branch),
                Some(Task::Unfold(mut fork)) => {
                    let Some(child) = fork.next() else { continue };
                    if !fork.is_exhausted() {
                        self.tasks.push_front(Task::Unfold(fork));
                    }
                    return Ok(child);
                }
                None => return self.next_round(),
            }
        }
    }

    fn next_round(&mut self) -> Result<Branch<'p>, Stop> {
        if !self.round_was_cut {
            return Err(Stop::Complete);
        }
        if self.bound == self.depth_limit {
            return Err(Stop::Depth);
        }
        self.bound = self.bound.map(|depth| depth + 1);
        self.round_was_cut = false;
        Ok(self.root.clone())
    }

    /// Takes back a branch that has had its turn without reaching a node.
    pub(super) fn suspend(&mut self, branch: Branch<'p>) {
        match self.strategy {
            Strategy::Fair => self.tasks.push_back(Task::Run(branch)),
            _ => self.tasks.push_front(Task::Run(branch)),
        }
    }

    /// Adds the children of a node at `depth`, unless they lie too deep.
    pub(super) fn add(&mut self, fork: Fork<'p>, depth: u64) {
        match self.strategy {
            _ if self.bound == Some(depth) => self.round_was_cut = true,
            Strategy::BreadthFirst | Strategy::Fair => self.tasks.push_back(Task::Unfold(fork)),
            Strategy::DepthFirst | Strategy::IterativeDeepening => self.tasks.push_front(Task::Unfold(fork)),
        }
    }

    /// Whether no earlier round has seen the leaves at `depth`.
    pub(super) fn is_new(&self, depth: u64) -> bool {
        self.strategy != Strategy::IterativeDeepening || self.bound == Some(depth)
    }
}
