//! Random arguments from a fixed seed, and their shrinking, as in QuickCheck.
//!
//! Enumeration never gets as far as a list of two clauses with a term in each. Sampling does at once.

use frontend::syntax::ExprKind;
use frontend::types::{Type, TypeKind};

use super::arguments::{Enumerator, Expr, failed, number};

/// In constructors. From there on, a sample ends in the smallest values.
const DEEPEST: usize = 5;

/// An argument that knows the types of its parts.
#[derive(Clone)]
pub(crate) struct Sample {
    ty: Type,
    head: Expr,
    parts: Vec<Sample>,
    /// Whether it is the smallest value of its type.
    is_least: bool,
}

pub(crate) struct Sampler(fastrand::Rng);

impl Sampler {
    pub(crate) fn new() -> Sampler {
        Sampler(fastrand::Rng::with_seed(2015))
    }

    /// The same on every platform, which a range of `usize` would not be.
    fn below(&mut self, limit: usize) -> usize {
        self.0.u32(..limit as u32) as usize
    }

    pub(crate) fn sample(&mut self, enumerator: &mut Enumerator, ty: &Type) -> Sample {
        self.at_depth(enumerator, ty, 0)
    }

    fn at_depth(&mut self, enumerator: &mut Enumerator, ty: &Type, depth: usize) -> Sample {
        let leaf = |head| Sample { ty: ty.clone(), head, parts: Vec::new(), is_least: false };
        if enumerator.has_holes() && self.below(8) == 0 {
            return leaf(failed());
        }
        if let TypeKind::Nat = ty.kind() {
            let notable = enumerator.notable();
            return leaf(match self.below(8) {
                0 if !notable.is_empty() => number(notable[self.below(notable.len())].clone()),
                0 => number(self.below(10)),
                _ => number(self.below(3)),
            });
        }
        let heads = enumerator.heads(ty);
        if depth >= DEEPEST || heads.is_empty() || self.below(DEEPEST) < depth.saturating_sub(1) {
            return least(enumerator, ty);
        }
        // Few different constructors make equal parts likely, and the ones with more fields make a value grow.
        let choices = if self.below(2) == 0 { heads.len() } else { heads.len().min(3) };
        let draws = (0..if depth < 2 { 2 } else { 1 }).map(|_| &heads[self.below(choices)]);
        let head = draws.max_by_key(|head| head.parameters.len().min(1)).expect("there is a draw");
        let parts = head.parameters.iter().map(|part| self.at_depth(enumerator, part, depth + 1)).collect();
        Sample { parts, ..leaf(head.expression.clone()) }
    }
}

fn least(enumerator: &mut Enumerator, ty: &Type) -> Sample {
    Sample { ty: ty.clone(), head: enumerator.smallest(ty), parts: Vec::new(), is_least: true }
}

impl Sample {
    pub(crate) fn expression(&self, enumerator: &Enumerator) -> Expr {
        enumerator.construct(
            &self.head,
            &self.parts.iter().map(|part| part.expression(enumerator)).collect::<Vec<_>>(),
        )
    }

    /// Samples that are one step simpler, the boldest first.
    fn simpler(&self, enumerator: &mut Enumerator) -> Vec<Sample> {
        let mut samples = if self.is_least { Vec::new() } else { vec![least(enumerator, &self.ty)] };
        if let ExprKind::Nat(large) = &*self.head.kind {
            let smaller = [1u8, 2].into_iter().filter(|&small| *large > small.into());
            samples.extend(smaller.map(|small| Sample { head: number(small), ..self.clone() }));
        }
        samples.extend(self.parts.iter().filter(|part| part.ty == self.ty).cloned());
        samples.extend(
            simpler(enumerator, &self.parts).into_iter().map(|parts| Sample { parts, ..self.clone() }),
        );
        samples
    }
}

/// The lists in which one sample is a step simpler.
pub(crate) fn simpler(enumerator: &mut Enumerator, samples: &[Sample]) -> Vec<Vec<Sample>> {
    let mut lists = Vec::new();
    for (at, sample) in samples.iter().enumerate() {
        for simpler in sample.simpler(enumerator) {
            lists.push([&samples[..at], &[simpler], &samples[at + 1..]].concat());
        }
    }
    lists
}
