//! Which terms should stay in a thunk of their own, so that the branches of a guess share their work.
//!
//! Moving a term to its only use keeps its meaning. But if a guess comes in between, each branch then computes
//! it again.

use super::{CallGraph, World};
use crate::core::{Expr, Function, Term};

/// Larger terms are not looked into, which keeps the optimiser linear.
const MOST_INSPECTED: u32 = 64;

#[derive(Clone, Copy)]
pub(super) struct Sharing<'a> {
    pub world: World,
    pub graph: &'a CallGraph,
    /// The function that the terms are part of.
    pub within: Function,
}

impl Sharing<'_> {
    /// Whether the term may be costly and yet the same in every branch.
    pub fn pays(&self, term: &Term) -> bool {
        if self.world == World::Deterministic {
            return false;
        }
        match &**term {
            _ if term.size() > MOST_INSPECTED => true,
            Expr::Call(_, parts) if self.is_unshareable(term) => parts.iter().any(|part| self.pays(part)),
            Expr::Call(..) | Expr::Apply(..) => true,
            _ => {
                let mut pays = false;
                term.for_each_part(|part| pays = pays || self.pays(part));
                pays
            }
        }
    }

    /// A call that guesses differs between branches. A recursive call must stay a tail call where it is one.
    fn is_unshareable(&self, call: &Expr) -> bool {
        self.graph.is_guess(call)
            || matches!(call, Expr::Call(callee, _) if self.graph.are_recursive_together(*callee, self.within))
    }

    /// Whether the term plainly guesses.
    pub fn guesses(&self, term: &Term) -> bool {
        term.size() <= MOST_INSPECTED && term.contains(|expr| self.graph.is_guess(expr))
    }
}
