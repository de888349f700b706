//! The definedness order on trees in preorder, and the maximal elements of many trees at once.
//!
//! ⊥ is below everything, and equal symbols compare argument by argument. To compare every pair of *n* trees
//! would take *n*² steps, so [`maximal`] sorts them into groups as a compiler of pattern matches does. To see which
//! of the *queries* on the left lie below one of the *candidates* on the right:
//!
//! ```text
//! Pair ⊥ 2, Pair ⊥ 3, Pair 1 ⊥      Pair 0 2, Pair 1 4      all start with Pair: drop it
//! ⊥ 2, ⊥ 3, 1 ⊥                     0 2, 1 4                split by the queries' first symbol
//!     2, 3                              2, 4                ⊥ takes every candidate, less its first tree
//!     ⊥                                 4                   1 takes the candidates that start with 1
//! ```
//!
//! The first group splits again, into 2 against 2 and 3 against nothing. So only `Pair ⊥ 3` is maximal.

use std::cmp::Reverse;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

/// A node of a tree. The trees that are its arguments follow it.
pub trait Symbol: Eq + Hash {
    fn arity(&self) -> usize;

    fn is_bottom(&self) -> bool;
}

/// With this few queries or candidates in a group, comparing them in pairs is cheaper than splitting it.
const SMALL_GROUP: usize = 4;

/// What follows the first tree of a sequence.
fn after_first<S: Symbol>(trees: &[S]) -> &[S] {
    let (mut open, mut length) = (1, 0);
    while open > 0 {
        open = open + trees[length].arity() - 1;
        length += 1;
    }
    &trees[length..]
}

/// Whether each tree of `lower` is below the tree at the same place in `upper`, or equal to it.
pub fn is_below<S: Symbol>(lower: &[S], mut upper: &[S]) -> bool {
    for symbol in lower {
        if symbol.is_bottom() {
            upper = after_first(upper);
        } else if *symbol == upper[0] {
            upper = &upper[1..];
        } else {
            return false;
        }
    }
    true
}

/// Whether two trees have an upper bound: they agree wherever both are defined.
pub fn are_compatible<S: Symbol>(mut left: &[S], mut right: &[S]) -> bool {
    while let (Some(first), Some(second)) = (left.first(), right.first()) {
        if first.is_bottom() || second.is_bottom() {
            left = after_first(left);
            right = after_first(right);
        } else if first == second {
            left = &left[1..];
            right = &right[1..];
        } else {
            return false;
        }
    }
    true
}

/// The positions, ascending, of the `trees` that are below no other. Of equal trees, the first counts.
pub fn maximal<S: Symbol>(trees: &[&[S]]) -> Vec<usize> {
    let mut seen = FxHashSet::default();
    let distinct: Vec<usize> = (0..trees.len()).filter(|&position| seen.insert(trees[position])).collect();
    let distinct_trees: Vec<&[S]> = distinct.iter().map(|&position| trees[position]).collect();
    uncovered(&distinct_trees, &[]).into_iter().map(|index| distinct[index]).collect()
}

/// The positions, ascending, of the `trees` that are below no other and below none of `known`. No two of all
/// these are equal.
pub(super) fn uncovered<S: Symbol>(trees: &[&[S]], known: &[&[S]]) -> Vec<usize> {
    // A tree is only below trees with more defined nodes. So the largest go first, trees of one size need no
    // comparing, and a tree that is not maximal never becomes a candidate.
    let size = |tree: &[S]| tree.iter().filter(|symbol| !symbol.is_bottom()).count();
    let mut by_size: Vec<_> = trees.iter().enumerate().map(|(at, tree)| (Reverse(size(tree)), at)).collect();
    by_size.sort_unstable();
    let mut candidates = known.to_vec();
    let mut is_covered = vec![false; trees.len()];
    for peers in by_size.chunk_by(|one, other| one.0 == other.0) {
        let positions = peers.iter().map(|&(_, position)| position);
        let queries: Vec<_> = positions
            .clone()
            .map(|position| Query { position, rest: trees[position] })
            .filter(|query| query.rest.iter().any(S::is_bottom))
            .collect();
        if !queries.is_empty() {
            mark_covered(Group { queries, candidates: candidates.clone() }, &mut is_covered);
        }
        candidates
            .extend(positions.filter(|&position| !is_covered[position]).map(|position| trees[position]));
    }
    (0..trees.len()).filter(|&position| !is_covered[position]).collect()
}

struct Query<'a, S> {
    position: usize,
    rest: &'a [S],
}

/// Trees that have been read up to the same place. So far, each query is below each candidate.
struct Group<'a, S> {
    queries: Vec<Query<'a, S>>,
    candidates: Vec<&'a [S]>,
}

fn mark_covered<S: Symbol>(all: Group<'_, S>, is_covered: &mut [bool]) {
    let mut groups = vec![all];
    while let Some(Group { queries, candidates }) = groups.pop() {
        if queries.len().min(candidates.len()) <= SMALL_GROUP || queries[0].rest.is_empty() {
            for Query { position, rest } in queries {
                is_covered[position] = candidates.iter().any(|candidate| is_below(rest, candidate));
            }
            continue;
        }
        let mut defined: FxHashMap<&S, Group<S>> = FxHashMap::default();
        let mut undefined = Vec::new();
        for Query { position, rest } in queries {
            let query = Query { position, rest: &rest[1..] };
            if rest[0].is_bottom() {
                undefined.push(query);
            } else {
                let empty = || Group { queries: Vec::new(), candidates: Vec::new() };
                defined.entry(&rest[0]).or_insert_with(empty).queries.push(query);
            }
        }
        for candidate in &candidates {
            if let Some(group) = defined.get_mut(&candidate[0]) {
                group.candidates.push(&candidate[1..]);
            }
        }
        if !undefined.is_empty() {
            groups.push(Group {
                queries: undefined,
                candidates: candidates.into_iter().map(after_first).collect(),
            });
        }
        groups.extend(defined.into_values());
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    thread_local!(static LOOKS: Cell<usize> = const { Cell::new(0) });

    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    enum Test {
        Bottom,
        Leaf(u32),
        Pair,
    }
    use Test::{Bottom, Leaf, Pair};

    impl Symbol for Test {
        fn arity(&self) -> usize {
            if *self == Pair { 2 } else { 0 }
        }

        fn is_bottom(&self) -> bool {
            LOOKS.set(LOOKS.get() + 1);
            *self == Bottom
        }
    }

    fn all_trees(depth: u32) -> Vec<Vec<Test>> {
        let mut trees = vec![vec![Bottom], vec![Leaf(0)], vec![Leaf(1)]];
        if depth > 0 {
            let parts = all_trees(depth - 1);
            for left in &parts {
                trees.extend(parts.iter().map(|right| [&[Pair][..], left, right].concat()));
            }
        }
        trees
    }

    #[test]
    fn compatible_trees_are_those_with_an_upper_bound() {
        let trees = all_trees(1);
        for left in &trees {
            for right in &trees {
                let is_bounded = trees.iter().any(|bound| is_below(left, bound) && is_below(right, bound));
                assert_eq!(are_compatible(left, right), is_bounded, "{left:?} {right:?}");
            }
        }
        assert!(is_below(&[Pair, Bottom, Leaf(1)], &[Pair, Pair, Leaf(0), Bottom, Leaf(1)]));
        assert!(!is_below(&[Pair, Leaf(1), Bottom], &[Pair, Bottom, Leaf(1)]));
    }

    #[test]
    fn grouping_agrees_with_comparing_every_pair() {
        let all = all_trees(2);
        for seed in 1..200_usize {
            let pick = |step: usize| &all[(step * step * seed + step * 31 + seed) % all.len()][..];
            let trees: Vec<&[Test]> = (0..seed).map(pick).collect();
            let yields_to = |at: usize, other: usize| {
                is_below(trees[at], trees[other]) && (trees[at] != trees[other] || other < at)
            };
            let wanted: Vec<_> =
                (0..seed).filter(|&at| !(0..seed).any(|other| yields_to(at, other))).collect();
            assert_eq!(maximal(&trees), wanted);
        }
    }

    #[test]
    fn the_work_is_linear_whichever_part_is_undefined() {
        let each =
            |n| [vec![Pair, Leaf(n), Pair, Leaf(n), Bottom], vec![Pair, Bottom, Pair, Bottom, Leaf(n)]];
        let trees: Vec<_> = (0..5000).flat_map(each).collect();
        assert_eq!(maximal(&trees.iter().map(Vec::as_slice).collect::<Vec<_>>()).len(), trees.len());
        assert!(LOOKS.get() < 30 * trees.len(), "{} looks", LOOKS.get());
    }
}
