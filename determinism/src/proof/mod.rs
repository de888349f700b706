//! Proofs about runs of CuMin functions, and their checker. This folder is all that a proof has to trust.
//!
//! A *run* is made a function of its arguments by naming its choices: each `free` becomes a variable, and each
//! call that may choose gets an *oracle*, a finite tree that holds the choices of that call. So terms may be
//! substituted and compared freely, although the language has call-time choice. Variables range over partial
//! and infinite values too, and a failure and a loop are both ⊥.
//!
//! Take `minus a b = let d :: Nat free in guard (b + d == a) d`. Its proof is:
//!
//! ```text
//!                               Single(guard (b + d == a) d)
//! TwoRuns                       Agree(guard (b + d1 == a) d1, guard (b + d2 == a) d2)
//! Unfold, Split b + d1 == a     with ⊥ or False the left run fails; with True, a is b + d1
//! Unfold, Split b + d2 == a     likewise; with True, b + d2 = b + d1, so d2 is d1
//!                               Agree(d1, d1)
//! ```
//!
//! A proof lists only its [`Step`]s. What they lead to is worked out by `rules`, and a `goal` closes by itself
//! when it is contradictory or trivial. A step may appeal to a goal further up; `termination` makes sure that
//! this is an induction and no circle.

mod arithmetic;
mod check;
mod definitions;
mod goal;
mod reduce;
mod rules;
mod term;
mod termination;
#[cfg(test)]
mod tests;
mod theory;
mod unify;

use std::rc::Rc;

use frontend::data::ConstructorId;
use num_bigint::BigInt;

pub(crate) use self::arithmetic::Linear;
pub(crate) use self::check::{Checked, check};
pub(crate) use self::goal::{Claim, Closure, Extent, Fact, Goal, Relation, Run, Slot, Statement};
pub(crate) use self::rules::{apply, instantiate};
pub(crate) use self::term::{Callee, Head, Label, Mode, Sort, Target, Term, Terms, Ty};
pub(crate) use self::termination::SizeChange;
pub(crate) use self::theory::{Standing, Theory};

/// Terms for variables, all put in at once.
pub(crate) type Substitution = Vec<(Term, Term)>;

#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub step: Step,
    /// One for each goal that the step leaves open.
    pub cases: Vec<Proof>,
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// A term has one maximal value if any two runs of it agree.
    TwoRuns,
    /// A part whose choices nothing else shares has one maximal value, and the rest has one for any such value.
    Isolate(Term),
    /// Replaces a call by the body of its function.
    Unfold(Term),
    /// Cases on a term: ⊥, then each constructor, or any number.
    Split(Term),
    /// Cases on two numbers: equal, less, greater.
    Compare(Term, Term),
    /// Adds a sum of multiples of the linear equations at these positions among the facts.
    Combine(Vec<(usize, BigInt)>),
    /// A call that has a whole value got it in one finite run.
    Witness(Term),
    /// Both sides have the same form, so their parts are related.
    Congruence,
    /// Both sides are functions, and get the same new argument.
    Extend,
    /// Two values agree if this one is below the other.
    Lesser(Side),
    /// Makes a choice for the right side of [`Relation::Below`].
    Pick { variable: Term, value: Term },
    /// The same for a constructor, whose fields are left to choose.
    Narrow { variable: Term, constructor: ConstructorId },
    /// Uses the goal that lies so many steps below the root, on smaller values.
    Induction { depth: usize, instance: Substitution },
    /// Uses a statement that has a proof of its own.
    Lemma { lemma: Rc<Lemma>, instance: Substitution },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug)]
pub(crate) struct Lemma {
    pub statement: Statement,
    /// `None` if the statement is trivial.
    pub proof: Option<Proof>,
}
