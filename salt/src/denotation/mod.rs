//! The denotational semantics of SaLT: the reference for what a term means.
//!
//! It is the step-indexed semantics in chapter 3 of Fabian Thorand's thesis (Bonn, 2015), after Mehner, Seidel,
//! Straßburger and Voigtländer (PPDP 2014). At index *i* a top-level name means its body at index *i* − 1, and ⊥ at
//! index 0, so every term has a finite meaning, and the true one is their limit. With
//! `from = \n :: Nat -> Cons n (from (n + 1))`:
//!
//! | Index | `from 1` denotes |
//! | --- | --- |
//! | 0 | `failed` |
//! | 1 | `Cons 1 failed` |
//! | 2 | `Cons 1 (Cons 2 failed)` |
//!
//! `domain` has the values, and `equations` the semantic function.

mod domain;
mod equations;

use std::borrow::Borrow;

use frontend::value::Value;
use search::{Event, Search, Settings, Stats, Stop};

use domain::{Budget, Denotation, Environment};
use equations::Semantics;

type Program = frontend::typed::Program<crate::Salt>;
type Expr = frontend::typed::Expr<crate::Salt>;

/// The maximal elements of the set that `expr` denotes at `index`, or its one value if it is no set. Of `settings`,
/// only the limits on steps, time and memory and the interrupt count.
pub fn maximal_values<P: Borrow<Program>, E: Borrow<Expr>>(
    program: P,
    expr: E,
    index: u32,
    settings: &Settings,
) -> impl Search<Answer = Value> + use<P, E> {
    Listing { program, expr, index, budget: Budget::new(settings), remaining: None, found: None }
}

/// Computes the whole denotation when it is first asked, and then hands out its elements.
struct Listing<P, E> {
    program: P,
    expr: E,
    index: u32,
    budget: Budget,
    remaining: Option<Result<std::vec::IntoIter<Value>, Stop>>,
    found: Option<Value>,
}

impl<P: Borrow<Program>, E: Borrow<Expr>> Listing<P, E> {
    fn compute(&mut self) -> Result<Vec<Value>, Stop> {
        self.budget.start();
        let mut semantics = Semantics { program: self.program.borrow(), budget: &mut self.budget };
        let denotation: Denotation = semantics.denote(self.expr.borrow(), &Environment::at(self.index))?;
        self.budget.read(denotation.elements())
    }
}

impl<P: Borrow<Program>, E: Borrow<Expr>> Search for Listing<P, E> {
    type Answer = Value;

    fn advance(&mut self) -> Event {
        let remaining = self.remaining.take().unwrap_or_else(|| self.compute().map(Vec::into_iter));
        match self.remaining.insert(remaining) {
            Ok(values) => {
                self.found = values.next();
                if self.found.is_some() { Event::Found } else { Event::Stopped(Stop::Complete) }
            }
            Err(stop) => Event::Stopped(*stop),
        }
    }

    fn answer(&mut self) -> Result<Value, Stop> {
        Ok(self.found.clone().expect("an answer is read after `Event::Found`"))
    }

    fn stats(&self) -> Stats {
        self.budget.stats
    }
}
