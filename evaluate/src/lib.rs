//! Runs CuMin and SaLT on the machine.

#![doc(hidden)]

use std::any::Any;

use frontend::Language;
use frontend::typed::{Expr, Program};
use frontend::value::Value;
use search::{Search, Settings};

pub trait Lower: Language {}

impl<L: Language> Lower for L {}

/// Stands in for the machine with the rules engine, so it runs only CuMin.
pub struct Evaluator<'p, L: Lower>(&'p Program<L>);

impl<'p, L: Lower> Evaluator<'p, L> {
    pub fn new(program: &'p Program<L>) -> Self {
        Evaluator(program)
    }

    pub fn search(
        &mut self,
        expr: &'p Expr<L>,
        settings: &Settings,
    ) -> impl Search<Answer = Value> + use<'p, L> {
        let in_cumin = (self.0 as &dyn Any).downcast_ref().zip((expr as &dyn Any).downcast_ref());
        let (program, expr) = in_cumin.expect("SaLT needs the machine");
        cumin::rules::reduced_forms(program, expr, settings)
    }
}
