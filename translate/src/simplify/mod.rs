//! The simplifier (section 4.2): the monad laws, β and η, to a fixed point.
//!
//! A pass takes about linear time, and a few passes are enough. Binds are lazy and no law moves a guess,
//! so the search tree stays the same.

mod code;
mod pass;
mod uses;

use std::fmt;

use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    /// `{e} >>= f` to `f e`
    FirstMonad,
    /// `s >>= \x -> {x}` to `s`
    SecondMonad,
    /// `(s >>= f) >>= g` to `s >>= \x -> f x >>= g`
    ThirdMonad,
    /// `(\x -> e) a` to `e` with `a` for `x`
    Beta,
    /// `\x -> f x` to `f`
    Eta,
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Law::FirstMonad => "first monad law",
            Law::SecondMonad => "second monad law",
            Law::ThirdMonad => "third monad law",
            Law::Beta => "β-reduction",
            Law::Eta => "η-reduction",
        })
    }
}

pub fn simplify(term: &Term) -> Term {
    simplify_open(term, 0)
}

/// Simplifies a term that stands under `free_variables` binders.
pub fn simplify_open(term: &Term, free_variables: usize) -> Term {
    let mut term = term.clone();
    loop {
        let outcome = pass::run(&term, free_variables, usize::MAX);
        if outcome.rewrites == 0 {
            return term;
        }
        term = outcome.term;
    }
}

/// The rewrites of [`simplify`], one at a time. Each comes from running its pass again, one rewrite further.
pub(crate) struct Rewrites {
    start_of_pass: Term,
    shown: usize,
}

impl Rewrites {
    pub(crate) fn of(term: Term) -> Rewrites {
        Rewrites { start_of_pass: term, shown: 0 }
    }
}

impl Iterator for Rewrites {
    type Item = (Law, Term);

    fn next(&mut self) -> Option<(Law, Term)> {
        let outcome = pass::run(&self.start_of_pass, 0, self.shown + 1);
        let law = outcome.last_law?;
        if outcome.rewrites == self.shown {
            *self = Rewrites::of(outcome.term);
            return self.next();
        }
        self.shown += 1;
        Some((law, outcome.term))
    }
}
