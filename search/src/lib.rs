//! What the CuMin engines share: strategies, limits, and how a search reports.

#![doc(hidden)]

mod meter;
mod settings;
mod watch;

pub use meter::{Charge, Meter};
pub use settings::{
    Backend, Collector, Instantiations, Interrupt, Multiplicity, Parts, Settings, Solving, Strategy,
    Variables,
};
pub use watch::Watch;

/// A search in progress. The caller pulls, so it decides when to pause, show progress or give up.
pub trait Search {
    type Answer;

    /// Works until the next event. After [`Event::Stopped`] it keeps returning the same.
    fn advance(&mut self) -> Event;

    /// The result of the [`Event::Found`] just returned. Reading a huge one can itself meet a limit.
    fn answer(&mut self) -> Result<Self::Answer, Stop>;

    fn stats(&self) -> Stats;

    /// What the search is spending its time and memory on, if the engine can tell.
    fn growth(&self) -> Option<Growth> {
        None
    }
}

/// What keeps a long search going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Growth {
    /// A wide level of the tree, whose branches all wait for their turn.
    Frontier,
    /// One branch that guesses again and again.
    Depth,
    /// One branch that computes without guessing.
    Computation,
    /// One result that gets ever more parts.
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Found,
    /// Nothing new yet; sent every few milliseconds.
    Working,
    Stopped(Stop),
}

/// Why a search ended. A limit on the number of results is the caller's: it just stops asking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The whole tree was searched.
    Complete,
    /// The tree was searched down to the depth limit, and goes on below it.
    Depth,
    Steps,
    Time,
    Memory,
    Interrupted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    pub steps: u64,
    pub guesses: u64,
    pub failures: u64,
    pub collections: u64,
    /// In bytes.
    pub peak_memory: u64,
}
