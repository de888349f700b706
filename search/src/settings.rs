//! How to search, and for how long.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub strategy: Strategy,
    /// Keep the leaves at this depth or less.
    pub depth: Option<u64>,
    /// Unlike time, this cuts a search at the same place on every run.
    pub steps: Option<u64>,
    /// Counts only the time spent searching, not a pause between two results.
    pub timeout: Option<Duration>,
    /// In bytes.
    pub memory: Option<u64>,
    pub interrupt: Interrupt,
    pub solving: Solving,
    pub variables: Variables,
    pub multiplicity: Multiplicity,
    pub parts: Parts,
    pub instantiations: Instantiations,
    pub backend: Backend,
    pub collector: Collector,
}

impl Settings {
    /// A depth limit refers to the literal tree.
    pub fn effective_solving(&self) -> Solving {
        if self.depth.is_some() { Solving::Literal } else { self.solving }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// By depth, then left to right.
    #[default]
    BreadthFirst,
    DepthFirst,
    /// Each leaf once, in the memory of depth-first search.
    IterativeDeepening,
    /// A branch that computes for ever starves no other.
    Fair,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solving {
    /// Unify data and solve equations between numbers, where the literal tree enumerates. A depth limit turns
    /// this off.
    #[default]
    Equations,
    /// The tree of figures 3.1 to 3.3.
    Literal,
}

/// What becomes of a logic variable in a result that nothing has looked at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Variables {
    #[default]
    Enumerated,
    Symbolic,
}

/// Whether it matters how often a result is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Multiplicity {
    #[default]
    Counted,
    /// The caller drops repeated results, so solving need not enumerate variables that a result does not show.
    Ignored,
}

/// What becomes of a result with a part that fails, loops or never ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Parts {
    /// There is no result unless every part has a value.
    #[default]
    Whole,
    /// Every branch gives one partial value, whether or not another branch gives a more defined one. Parts under
    /// more than `depth` constructors are given up.
    Partial { depth: u32 },
}

/// Whether a function in a result must come with its type arguments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Instantiations {
    #[default]
    Erased,
    Kept,
}

/// How the machine runs its code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    /// Interpret, and compile what gets hot.
    #[default]
    Adaptive,
    Interpreter,
    /// Compile everything before its first use, to test the compiler.
    Native,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Collector {
    #[default]
    Normal,
    /// A tiny nursery and a heap check after each collection, to test the machine.
    Stress,
}

/// A flag that another thread raises to stop a search.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
