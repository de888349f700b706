//! Tells an induction from a circle, by the size-change principle (Lee, Jones and Ben-Amram, POPL 2001).
//!
//! If a statement were false, its counterexample could be followed through the proof for ever, jumping back at
//! each [`Step::Induction`](super::Step). The proof is sound if on every such path some finite value gets smaller
//! infinitely often. A graph says how the variables after a jump compare with those before. For
//! `append (Cons y r) s = Cons y t`, which jumps back to `append p s = xs`, it has `p > p`, `s ≥ s` and `xs > xs`.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::Sign;

use super::Substitution;
use super::arithmetic::Linear;
use super::goal::{Extent, Goal};
use super::term::{Term, Terms, Ty};

/// A proof that needs more compositions than this is refused.
const MOST_GRAPHS: usize = 2_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SizeChange {
    /// The numbers of two goals.
    from: usize,
    to: usize,
    /// From a variable of the one to a variable of the other that is no larger, and whether it is smaller.
    arcs: BTreeMap<(Term, Term), bool>,
}

impl SizeChange {
    /// For the way from a goal with `variables`, down to `leaf`, and by `instance` to the goal `to`.
    pub(crate) fn of(
        terms: &mut Terms,
        (from, variables): (usize, &[Term]),
        leaf: &Goal,
        (to, instance): (usize, &Substitution),
    ) -> SizeChange {
        let mut arcs = BTreeMap::new();
        for &before in variables {
            let whole = leaf.normal(terms, before);
            if terms.is_existential(before) || leaf.extent(terms, whole) == Extent::Any {
                continue;
            }
            for &(after, part) in instance {
                arcs.extend(descent(terms, leaf, whole, part).map(|is_strict| ((before, after), is_strict)));
            }
        }
        SizeChange { from, to, arcs }
    }

    fn then(&self, next: &SizeChange) -> SizeChange {
        let mut arcs = BTreeMap::new();
        for (&(start, middle), &is_strict) in &self.arcs {
            for (&(_, end), &is_next_strict) in next.arcs.iter().filter(|((source, _), _)| *source == middle)
            {
                *arcs.entry((start, end)).or_default() |= is_strict || is_next_strict;
            }
        }
        SizeChange { from: self.from, to: next.to, arcs }
    }

    /// Whether every endless path along the graphs has an endless descent.
    pub(crate) fn terminate(graphs: &[SizeChange]) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), graphs.to_vec());
        while let Some(path) = pending.pop() {
            if seen.contains(&path) {
                continue;
            }
            let descends = path.arcs.iter().any(|((start, end), &is_strict)| start == end && is_strict);
            if seen.len() == MOST_GRAPHS || (path.from == path.to && !descends && path.then(&path) == path) {
                return false;
            }
            pending.extend(graphs.iter().filter(|next| next.from == path.to).map(|next| path.then(next)));
            seen.insert(path);
        }
        true
    }
}

/// `Some` if `part` is no larger than `whole`, with whether it is smaller.
fn descent(terms: &Terms, goal: &Goal, whole: Term, part: Term) -> Option<bool> {
    match [terms[whole].ty, terms[part].ty] {
        _ if whole == part => Some(false),
        [Ty::ORACLE, Ty::ORACLE] if terms.is_variable(part) => {
            let (mut oracle, mut is_strict) = (part, false);
            while oracle != whole {
                let (source, is_proper) = goal.slot(terms, oracle).source?;
                (oracle, is_strict) = (source, is_strict || is_proper);
            }
            Some(is_strict)
        }
        [Ty::NAT, Ty::NAT] if goal.is_whole(terms, whole) && goal.is_whole(terms, part) => {
            let Linear { constant, summands } = Linear::difference(terms, whole, part);
            let is_natural = summands.values().chain([&constant]).all(|it| it.sign() != Sign::Minus);
            is_natural.then(|| constant.sign() == Sign::Plus)
        }
        _ => terms.is_inside(part, whole).then_some(true),
    }
}
