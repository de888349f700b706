//! The operational semantics of CuMin, rule by rule (figures 3.1 to 3.3): the reference for the machine.
//!
//! The figures give big steps. Here a [`branch::Branch`] takes them one premise at a time: it holds the heap,
//! the goal in hand, and a stack of the rules that wait for a premise. All three are persistent, so the Guess
//! rules fork a branch by cloning it, and the search tree unfolds only as far as somebody walks it.
//!
//! | Module | Job |
//! | --- | --- |
//! | `logical`, `functional`, `forced` | figures 3.1, 3.2 and 3.3 |
//! | `term`, `heap`, `branch`, `persistent` | what the rules work on |
//! | `strategy`, `evaluation` | the order in which the tree is walked, and the limits |
//! | `answer`, `derivation`, `tree`, `failures`, `print` | what is shown of it |

mod answer;
mod branch;
pub mod derivation;
mod evaluation;
mod failures;
mod forced;
mod functional;
mod heap;
mod logical;
mod persistent;
mod print;
mod rule;
mod strategy;
mod term;
pub mod tree;

use frontend::value::Value;
use search::{Search, Settings};

pub use answer::FlatForm;
pub use failures::{CommonestFailure, commonest_failure};
pub use rule::{Judgement, Rule};

use derivation::Derivation;
use evaluation::Evaluation;

type Program = frontend::typed::Program<crate::Cumin>;
type Expr = frontend::typed::Expr<crate::Cumin>;

/// Searches for the reduced normal forms of `expr`.
pub fn reduced_forms<'p>(
    program: &'p Program,
    expr: &'p Expr,
    settings: &Settings,
) -> impl Search<Answer = Value> + use<'p> {
    Evaluation::new(program, expr, settings)
}

/// Searches for the flat normal forms of `expr`, each with its heap.
pub fn flat_forms<'p>(
    program: &'p Program,
    expr: &'p Expr,
    settings: &Settings,
) -> impl Search<Answer = FlatForm> + use<'p> {
    Evaluation::new(program, expr, settings)
}

/// Searches for the reduced normal forms of `expr`, and answers with the derivation of each.
pub fn derivations<'p>(
    program: &'p Program,
    expr: &'p Expr,
    settings: &Settings,
) -> impl Search<Answer = Derivation> + use<'p> {
    Evaluation::new(program, expr, settings)
}
