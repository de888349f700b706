//! Whether two expressions have the same partial values, so that no context tells them apart.
//!
//! It is the question of determinism, asked of two different terms. The same prover and checker show that each
//! side is below the other (`inclusion`), and the same enumeration of arguments looks for a context (`contexts`).

mod contexts;
mod helpers;
mod inclusion;
mod separate;
mod sides;

use std::ops::ControlFlow;

use cumin::Cumin;
use frontend::typed::{Expr, Program};

use self::contexts::{Search, Searched};
use self::inclusion::{Inclusions, compare};
pub use self::sides::check_sides;
use crate::analysis::{Analysis, Purpose, goal_id};
use crate::calls::CallGraph;
use crate::proved::prove_reachable;
use crate::report::Progress;

/// What stands for the expression in a context.
pub const HOLE: &str = "□";

/// A closed expression, and the text that it was read from.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub expression: &'a Expr<Cumin>,
    pub text: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hand {
    Left,
    Right,
}

impl Hand {
    pub const BOTH: [Hand; 2] = [Hand::Left, Hand::Right];

    pub fn name(self) -> &'static str {
        ["left", "right"][self as usize]
    }

    pub fn other(self) -> Hand {
        Hand::BOTH[1 - self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Equivalence {
    Equivalent {
        /// A few words.
        reason: String,
        /// The case analysis, unless there is nothing to add to the reason.
        proof: Option<String>,
    },
    Different(Distinction),
    Unknown {
        /// How many showed no difference.
        contexts: usize,
        /// The side that is proved to have no value which the other lacks.
        fewer: Option<Hand>,
    },
}

impl Equivalence {
    pub fn name(&self) -> &'static str {
        match self {
            Equivalence::Equivalent { .. } => "equivalent",
            Equivalence::Different(_) => "different",
            Equivalence::Unknown { .. } => "unknown",
        }
    }

    /// Unless they are equivalent: the side that is proved to have no value which the other lacks.
    pub fn fewer(&self) -> Option<Hand> {
        match self {
            Equivalence::Equivalent { .. } => None,
            Equivalence::Different(Distinction { fewer, .. }) | Equivalence::Unknown { fewer, .. } => *fewer,
        }
    }
}

/// A context that has a result with one side, while its search with the other is complete without it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Distinction {
    /// It has one [`HOLE`].
    pub context: String,
    /// The functions that the context needs and the program lacks, as text to append to the file.
    pub definitions: String,
    pub result: String,
    /// The side that has the result.
    pub only: Hand,
    /// What the context gives with the left side, and with the right.
    pub outcomes: [Results; 2],
    /// The side that is proved to have no value which the other lacks.
    pub fewer: Option<Hand>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Results {
    /// Each once.
    pub values: Vec<String>,
    /// Whether there are no others.
    pub is_complete: bool,
}

/// Both sides have the same type. If `progress` breaks, the answer is what is known by then.
pub fn equiv(
    program: &Program<Cumin>,
    sides: [Side; 2],
    progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Equivalence {
    let goals = sides.map(|side| side.expression);
    let (analysis, calls) =
        (Analysis::of(program, &goals, Purpose::Verdicts), CallGraph::of(program, &goals));
    let ids = [0, 1].map(|at| frontend::typed::FunctionId(goal_id(program).0 + at));
    let mut tick = || progress(Progress { done: 0, total: 100 });
    let proved = prove_reachable((program, &goals), &calls, &analysis, &ids, &mut tick);
    let fewer = match compare(&proved.theory, &calls.reachable(&ids), goals) {
        Inclusions::Both { reason, proof } => return Equivalence::Equivalent { reason, proof },
        Inclusions::One(hand) => Some(hand),
        Inclusions::Neither => None,
    };
    // A function that makes no choice before its last argument shows all that it does in one call.
    let chooses_early = ids.iter().any(|&id| {
        let spine = proved.inference.needs(analysis.root(id));
        !spine.depends_on.is_empty() && spine.spine.len() > 2
            || spine.spine[..spine.spine.len() - 1].contains(&true)
    });
    let notable = ids.iter().flat_map(|&id| crate::refute::notable_numbers(&analysis, id)).collect();
    match (Search { program, sides, notable, chooses_early }).run(progress) {
        Searched::Distinguished(distinction) => Equivalence::Different(Distinction { fewer, ..distinction }),
        Searched::Exhausted => Equivalence::Equivalent {
            reason: "a complete search gives both the same partial values".into(),
            proof: None,
        },
        Searched::Undecided { contexts } => Equivalence::Unknown { contexts, fewer },
    }
}
