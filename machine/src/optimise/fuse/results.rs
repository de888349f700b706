//! The places in a body that give its value, and other small tools for building copies.

use crate::core::{Expr, Local, Term};

/// Changes each term that can give the value of `body`.
pub(super) fn with_results(body: &Term, change: &mut impl FnMut(&Term) -> Term) -> Term {
    match &**body {
        Expr::Fail => body.clone(),
        Expr::Let(local, bound, rest) => Expr::Let(*local, bound.clone(), with_results(rest, change)).into(),
        Expr::Case(case) => Expr::Case(case.with_bodies(|arm| with_results(arm, change))).into(),
        _ => change(body),
    }
}

pub(super) fn has_result(body: &Term, test: impl Fn(&Expr) -> bool) -> bool {
    let mut is_found = false;
    with_results(body, &mut |result| {
        is_found |= test(result);
        result.clone()
    });
    is_found
}

pub(super) fn is_local(term: &Term, local: Local) -> bool {
    matches!(**term, Expr::Local(it) if it == local)
}

pub(super) fn terms(locals: &[Local]) -> Vec<Term> {
    locals.iter().copied().map(Term::from).collect()
}
