//! Where the branches of a search fail, to explain why it has no result.

use std::collections::BTreeMap;

use frontend::Span;
use search::{Settings, Variables};

use super::branch::{Branch, Node};
use super::evaluation::TURN;
use super::functional::Fork;
use super::rule::Judgement;
use super::strategy::Frontier;
use super::{Expr, Program};

/// The place where most of the branches that were tried got stuck.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CommonestFailure {
    /// A `failed`, a `case` without a matching alternative, or a call of a prelude function that fails.
    pub place: Span,
    pub branches: u64,
    /// The failing branches in all, at any place.
    pub out_of: u64,
    /// Whether those are all the branches that there are.
    pub is_complete: bool,
}

/// Tries the branches of `expr` for about `steps` steps, in the order that `settings` gives.
pub fn commonest_failure(
    program: &Program,
    expr: &Expr,
    settings: &Settings,
    steps: u64,
) -> Option<CommonestFailure> {
    let root = Branch::root(program, expr, Judgement::Forced, Variables::Enumerated);
    let mut frontier = Frontier::new(root, settings);
    let mut places: BTreeMap<_, (Span, u64)> = BTreeMap::new();
    let mut taken = 0;
    while taken < steps && !settings.interrupt.is_raised() {
        let Ok(mut branch) = frontier.take() else { break };
        taken += branch.run(TURN).max(1);
        let depth = branch.depth();
        match branch.node() {
            None => frontier.suspend(branch),
            Some(Node::Guess(variable, candidates)) => {
                frontier.add(Fork::new(branch, variable, candidates), depth)
            }
            Some(Node::Failure(place)) if frontier.is_new(depth) => {
                places.entry((place.file, place.start, place.end)).or_insert((place, 0)).1 += 1;
            }
            Some(_) => {}
        }
    }
    let out_of = places.values().map(|(_, branches)| branches).sum();
    let is_complete = matches!(frontier.take(), Err(search::Stop::Complete));
    let (place, branches) = places.into_values().rev().max_by_key(|&(_, branches)| branches)?;
    Some(CommonestFailure { place, branches, out_of, is_complete })
}
