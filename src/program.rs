//! A checked program, and the three things that can be done with it.

use std::fmt;

use cumin::Cumin;
use frontend::{Sources, typed};
use translate::Packaging;

use crate::{Error, Evaluation, Report, Search};

/// A CuMin program that has been parsed and type-checked.
#[derive(Clone)]
pub struct Program {
    sources: Sources,
    checked: typed::Program<Cumin>,
}

/// How far a translation is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// By the translation rules alone.
    Literal,
    /// Simplified by the monad laws, β and η. It still has the search tree of its source.
    Simplified,
    /// With a worker for each function that has only the sets it needs. It has the same set of results.
    Tightened,
}

impl Program {
    /// Checks `source`, with the CuMin prelude unless it starts with `{-# PRELUDE none #-}`.
    ///
    /// # Errors
    ///
    /// If it has a syntax or type error. Warnings are dropped.
    pub fn new(source: &str) -> Result<Program, Error> {
        let mut sources = Sources::default();
        let file = sources.add_bytes("<program>", source.as_bytes());
        let outcome = file.and_then(|file| frontend::load(&mut sources, file, None));
        Ok(Program { checked: Error::unless(outcome, &sources)?, sources })
    }

    /// Collects the results of an expression. An endless search ends only at a limit that `search` sets.
    ///
    /// # Errors
    ///
    /// If the expression has a syntax or type error.
    pub fn evaluate(&self, expression: &str, search: &Search) -> Result<Evaluation, Error> {
        let mut sources = self.sources.clone();
        let file = sources.add_bytes("<expression>", expression.as_bytes());
        let goal = file.and_then(|file| frontend::load_expression(&sources, file, &self.checked));
        Ok(search.run(&self.checked, &Error::unless(goal, &sources)?))
    }

    /// The text of a SaLT file, as `cumin translate` writes it.
    ///
    /// # Errors
    ///
    /// If the SaLT checker refuses the translation, which would be a fault of this crate.
    pub fn translate(&self, level: Level) -> Result<String, Error> {
        let (program, packaging) = (&self.checked, Packaging::WithoutPrelude);
        let text = match level {
            Level::Literal => translate::program(program, translate::Level::Literal, packaging),
            Level::Simplified => translate::program(program, translate::Level::Simplified, packaging),
            Level::Tightened => determinism::tighten(program, packaging),
        };
        text.map_err(Error::internal)
    }

    /// The verdict of each of the program's own functions, as `cumin det` gives it.
    ///
    /// # Errors
    ///
    /// If the SaLT checker refuses a witness, which would be a fault of this crate.
    pub fn determinism(&self) -> Result<Report, Error> {
        Report::of(&self.checked).map_err(Error::internal)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").finish_non_exhaustive()
    }
}
