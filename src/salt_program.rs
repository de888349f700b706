//! A checked SaLT program.

use std::fmt;

use salt::Salt;

use crate::checked::Checked;
use crate::declarations::{self, DataType, Function};
use crate::{Diagnostic, Error, Evaluation, Results, Search, Source};

/// A SaLT program that has been parsed and type-checked.
///
/// ```
/// use cumin_toolchain::{Level, Program, SaltProgram, Search};
///
/// let program = Program::new("coin :: Nat\ncoin = choose 0 1")?;
/// let translation = SaltProgram::new(&program.translate(Level::Simplified)?)?;
/// assert_eq!(translation.functions()[0].signature, "Set Nat");
/// let doubled = translation.evaluate(r"coin >>= \x :: Nat -> {x + x}", &Search::new())?;
/// assert_eq!(doubled.results, ["0", "2"]);
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone)]
pub struct SaltProgram(Checked<Salt>);

impl SaltProgram {
    /// Checks `source`, with the SaLT prelude unless a `{-# PRELUDE name #-}` comment selects another.
    ///
    /// # Errors
    ///
    /// If it has a syntax or type error.
    pub fn new(source: &str) -> Result<SaltProgram, Error> {
        SaltProgram::load(&Source::new("<program>", source))
    }

    /// Checks the content of a file.
    ///
    /// # Errors
    ///
    /// If it is no text, or has a syntax or type error.
    pub fn load(source: &Source) -> Result<SaltProgram, Error> {
        Checked::load(source).map(SaltProgram)
    }

    /// What `salt check` has to say about it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// Its own functions, in the order of the source.
    pub fn functions(&self) -> Vec<Function> {
        declarations::functions(&self.0.loaded)
    }

    /// Its own data types, in the order of the source.
    pub fn data_types(&self) -> Vec<DataType> {
        declarations::data_types(&self.0.loaded)
    }

    /// The most general type of an expression.
    ///
    /// # Errors
    ///
    /// If the expression has a syntax or type error.
    pub fn type_of(&self, expression: &str) -> Result<String, Error> {
        self.0.type_of(expression)
    }

    /// Starts a search for the value of an expression, or for its elements if it is a set.
    ///
    /// # Errors
    ///
    /// If the expression has a syntax or type error, or `search` has options that conflict or are for CuMin only.
    pub fn results(&self, expression: &str, search: &Search) -> Result<Results, Error> {
        Results::of_salt(self.0.ask(expression)?, search)
    }

    /// Collects all of [`Self::results`] as text.
    ///
    /// # Errors
    ///
    /// As for [`Self::results`].
    pub fn evaluate(&self, expression: &str, search: &Search) -> Result<Evaluation, Error> {
        self.results(expression, search).map(Results::into_evaluation)
    }
}

impl fmt::Debug for SaltProgram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SaltProgram").finish_non_exhaustive()
    }
}
