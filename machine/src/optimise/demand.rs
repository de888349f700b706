//! What a term is certain to evaluate, and in which order. `strictness` acts on it.
//!
//! It is not enough that a variable is needed eventually. Evaluating it early could move its guesses, or let it loop
//! before the term has failed. So a demand lists the variables that a term evaluates before it can guess or fail *on its
//! own*. In
//!
//! ```text
//! count total i n = case i == n of
//!   True -> total
//!   False -> count (total + f i) (i + 1) n
//! ```
//!
//! the test demands `i` and `n`. The first arm then demands `total`. Supposing that the recursive call never returns
//! gives `i, n, total` for the whole, and with that demand for the call, the second arm agrees. So `total + f i` needs
//! no thunk, whatever `f` does. What lies between the variables of a demand can at worst loop. So a loop may become a
//! failure, but never the reverse.

use crate::core::Local;

const MOST_DEMANDED: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Demand {
    pub first: Vec<Local>,
    pub rest: Rest,
}

/// What a term does after it has evaluated the variables of its demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rest {
    /// It loops, so that anything may be said to follow.
    Loops,
    /// It neither fails nor guesses.
    Quiet,
    Unknown,
}

impl Demand {
    pub fn of(first: Vec<Local>, rest: Rest) -> Demand {
        Demand { first, rest }
    }

    /// What is known of a term that evaluates no variable for certain.
    pub fn quiet_if(is_quiet: bool) -> Demand {
        Demand::of(Vec::new(), if is_quiet { Rest::Quiet } else { Rest::Unknown })
    }

    /// This term, and then the `next` one.
    pub fn then(mut self, next: &Demand) -> Demand {
        if self.rest == Rest::Quiet {
            for local in &next.first {
                if !self.first.contains(local) {
                    self.first.push(*local);
                }
            }
            self.rest = if self.first.len() > MOST_DEMANDED { Rest::Unknown } else { next.rest };
        }
        self
    }

    /// What holds whichever of the two terms runs. Quiet variables that follow one another count in any order.
    pub fn or(self, other: Demand, is_quiet: &impl Fn(Local) -> bool) -> Demand {
        let (mut first, mut left, mut right) = (Vec::new(), &self.first[..], &other.first[..]);
        let rest = loop {
            let [(ours, after_ours), (theirs, after_theirs)] =
                [left, right].map(|it| it.split_at(it.iter().take_while(|&&local| is_quiet(local)).count()));
            let we_loop = after_ours.is_empty() && self.rest == Rest::Loops;
            let they_loop = after_theirs.is_empty() && other.rest == Rest::Loops;
            if we_loop || they_loop {
                first.extend(if we_loop { right } else { left });
                break if we_loop { other.rest } else { self.rest };
            }
            first.extend(ours.iter().filter(|local| theirs.contains(local)));
            match (after_ours, after_theirs) {
                ([], []) => break self.rest.max(other.rest),
                ([one, after_one @ ..], [another, after_another @ ..]) if one == another => {
                    first.push(*one);
                    left = after_one;
                    right = after_another;
                }
                _ => break Rest::Unknown,
            }
        };
        Demand { first, rest }
    }

    /// Leaves out the variables that go out of scope. Nothing is known past one that is not quiet.
    pub fn without(mut self, is_gone: impl Fn(Local) -> bool, is_quiet: &impl Fn(Local) -> bool) -> Demand {
        if let Some(at) = self.first.iter().position(|&local| is_gone(local) && !is_quiet(local)) {
            self.first.truncate(at);
            self.rest = Rest::Unknown;
        }
        self.first.retain(|&local| !is_gone(local));
        self
    }

    /// The same with the variables in a standard order, where theirs does not matter.
    pub fn normalised(mut self, is_quiet: &impl Fn(Local) -> bool) -> Demand {
        for run in self.first.split_mut(|&local| !is_quiet(local)) {
            run.sort_unstable_by_key(|local| local.0);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The variables from 10 on are quiet.
    fn is_quiet(local: Local) -> bool {
        local.0 >= 10
    }

    fn demand(first: &[u32], rest: Rest) -> Demand {
        Demand::of(first.iter().copied().map(Local).collect(), rest)
    }

    #[test]
    fn branches_must_agree_on_the_order_of_what_can_fail_or_guess() {
        let or =
            |left: &[u32], right: &[u32]| demand(left, Rest::Quiet).or(demand(right, Rest::Quiet), &is_quiet);
        assert_eq!(or(&[0, 1, 2], &[0, 2, 1]), demand(&[0], Rest::Unknown));
        assert_eq!(or(&[10, 11, 0], &[11, 12, 10, 0]), demand(&[10, 11, 0], Rest::Quiet));
        // Evaluated before 0, the variable 10 could loop where 0 fails.
        assert_eq!(or(&[10, 0], &[0, 10]), demand(&[0], Rest::Quiet));
        assert_eq!(or(&[0], &[]), demand(&[], Rest::Unknown));
    }

    #[test]
    fn a_branch_that_loops_agrees_with_any_other_unless_it_may_fail_first() {
        let other = || demand(&[0, 1], Rest::Quiet);
        assert_eq!(demand(&[0, 10], Rest::Loops).or(other(), &is_quiet), other());
        assert_eq!(other().or(demand(&[1], Rest::Loops), &is_quiet), demand(&[], Rest::Unknown));
    }

    #[test]
    fn a_variable_out_of_scope_hides_what_follows_unless_it_is_quiet() {
        let without = |gone| demand(&[0, 10, 1, 2], Rest::Quiet).without(|local| local.0 == gone, &is_quiet);
        assert_eq!(without(10), demand(&[0, 1, 2], Rest::Quiet));
        assert_eq!(without(1), demand(&[0, 10], Rest::Unknown));
    }
}
