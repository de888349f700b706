//! The prover: searches for a proof, which then goes to the checker. Nothing in this folder is trusted.
//!
//! It evaluates both sides of the claim, and the facts, as far as they go (`demand`), splitting on whatever they
//! ask for. Where recursion stops it, it looks for an earlier goal of which this one is a smaller instance
//! (`matching`), for a combination of equations (`linear`), or for one of its `lemmas`. Only then does it guess
//! a variable to do induction on.

mod demand;
mod lemmas;
mod linear;
mod matching;
mod moves;
mod search;
mod sizes;

use self::search::{Allowance, Search};
use crate::proof::{Checked, Goal, Statement, Step, Terms, check};

/// In terms built and rewritten. It bounds the time for one statement to some tens of milliseconds.
const WORK_OF_A_PROOF: usize = 300_000;

/// Where a search for a proof ended.
pub(crate) struct Obstacle {
    /// The goals from the root to the first one that was left open.
    pub path: Vec<(Goal, Option<Step>)>,
}

/// A proof that the checker has accepted.
pub(crate) fn prove(terms: &mut Terms, statement: &Statement) -> Result<Checked, Obstacle> {
    let limit = terms.work + WORK_OF_A_PROOF;
    let mut search = Search::new(terms, limit);
    let found = search.statement(statement, Allowance::FULL);
    let obstacle = Obstacle { path: search.obstacle };
    found.ok().and_then(|proof| check(terms, statement, proof.as_ref())).ok_or(obstacle)
}

/// The proof as it was found, for tests that damage it.
#[cfg(test)]
pub(crate) fn unchecked(terms: &mut Terms, statement: &Statement) -> Option<crate::proof::Proof> {
    let limit = terms.work + WORK_OF_A_PROOF;
    Search::new(terms, limit).statement(statement, Allowance::FULL).ok()?
}
