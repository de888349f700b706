//! A checked CuMin program, and what can be done with it.

use std::fmt;

use cumin::Cumin;
use cumin_core::reports::translate::{self as translation, Stage};
use translate::Packaging;

use crate::checked::Checked;
use crate::declarations::{self, DataType, Function};
use crate::{
    Derivation, Diagnostic, Equivalence, Error, Evaluation, Instance, Report, Results, Search, Source,
    Theorem, Tree,
};

/// A CuMin program that has been parsed and type-checked.
#[derive(Clone)]
pub struct Program(Checked<Cumin>);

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

impl Level {
    fn stage(self) -> Stage {
        match self {
            Level::Literal => Stage::Literal,
            Level::Simplified => Stage::Simplified,
            Level::Tightened => Stage::Tightened,
        }
    }
}

impl Program {
    /// Checks `source`, with the CuMin prelude unless it starts with `{-# PRELUDE none #-}`.
    ///
    /// # Errors
    ///
    /// If it has a syntax or type error.
    pub fn new(source: &str) -> Result<Program, Error> {
        Program::load(&Source::new("<program>", source))
    }

    /// Checks the content of a file.
    ///
    /// # Errors
    ///
    /// If it is no text, or has a syntax or type error.
    pub fn load(source: &Source) -> Result<Program, Error> {
        Checked::load(source).map(Program)
    }

    /// What `cumin check` has to say about it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// Its own functions, in the order of the source.
    ///
    /// ```
    /// let program = cumin_toolchain::Program::new("twice :: (a -> a) -> a -> a\ntwice f x = f (f x)")?;
    /// let [twice] = &program.functions()[..] else { unreachable!() };
    /// assert_eq!((&*twice.name, &*twice.signature), ("twice", "forall a. (a -> a) -> a -> a"));
    /// assert_eq!(program.type_of("twice not")?, "Bool -> Bool");
    /// # Ok::<(), cumin_toolchain::Error>(())
    /// ```
    pub fn functions(&self) -> Vec<Function> {
        declarations::functions(&self.0.loaded)
    }

    /// Its own data types, in the order of the source.
    ///
    /// ```
    /// let program = cumin_toolchain::Program::new("data Tree a = Leaf | Node a [Tree a]")?;
    /// assert_eq!(program.data_types()[0].constructors[1].fields, ["a", "List (Tree a)"]);
    /// # Ok::<(), cumin_toolchain::Error>(())
    /// ```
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

    /// Starts a search for the results of an expression.
    ///
    /// # Errors
    ///
    /// If the expression has a syntax or type error, or `search` has options that conflict.
    pub fn results(&self, expression: &str, search: &Search) -> Result<Results, Error> {
        Results::of_cumin(self.0.ask(expression)?, search)
    }

    /// Collects all of [`Self::results`] as text. An endless search ends only at a limit that `search` sets.
    ///
    /// # Errors
    ///
    /// As for [`Self::results`].
    pub fn evaluate(&self, expression: &str, search: &Search) -> Result<Evaluation, Error> {
        self.results(expression, search).map(Results::into_evaluation)
    }

    /// Unfolds about `nodes` nodes of the search tree, by the rules and within the limits of `search`.
    ///
    /// # Errors
    ///
    /// If the expression has a syntax or type error.
    pub fn tree(&self, expression: &str, search: &Search, nodes: usize) -> Result<Tree, Error> {
        Ok(Tree::of(&self.0.ask(expression)?, search, nodes))
    }

    /// The derivation of the result with this number, counted from 1 in the order of `search`.
    ///
    /// # Errors
    ///
    /// If the expression has a syntax or type error, or the search ends before that result.
    pub fn derive(&self, expression: &str, search: &Search, result: usize) -> Result<Derivation, Error> {
        Derivation::of(&self.0.ask(expression)?, search, result)
    }

    /// The text of a SaLT file, as `cumin translate` writes it.
    ///
    /// # Errors
    ///
    /// If the translation needs a type that is too large.
    pub fn translate(&self, level: Level) -> Result<String, Error> {
        let loaded = &self.0.loaded;
        translation::program(&loaded.program, level.stage(), Packaging::WithoutPrelude)
            .map_err(|fault| Error::untranslatable(&fault, &loaded.sources))
    }

    /// A SaLT expression that runs in the translation of the program at the same level.
    ///
    /// ```
    /// use cumin_toolchain::{Level, Program};
    ///
    /// assert_eq!(Program::new("")?.translate_expression("1 + 2", Level::Simplified)?, "{1 + 2}");
    /// # Ok::<(), cumin_toolchain::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the expression has a syntax or type error, or its translation needs a type that is too large.
    pub fn translate_expression(&self, expression: &str, level: Level) -> Result<String, Error> {
        let question = self.0.ask(expression)?;
        translation::expression(&question, level.stage())
            .map_err(|fault| Error::untranslatable(&fault, &question.sources))
    }

    /// The verdict of each of the program's own functions, as `cumin det` gives it.
    ///
    /// # Errors
    ///
    /// If a witness needs a type that is too large.
    pub fn determinism(&self) -> Result<Report, Error> {
        let loaded = &self.0.loaded;
        Report::of(&loaded.program).map_err(|fault| Error::untranslatable(&fault, &loaded.sources))
    }

    /// The free theorem of a function, which may be the prelude's.
    ///
    /// # Errors
    ///
    /// If there is no such function, if its type has no variable, or if one stands under a data type with function fields.
    pub fn theorem(&self, name: &str) -> Result<Theorem, Error> {
        Theorem::of(&self.0.loaded, name)
    }

    /// Decides the conditions of [`Self::theorem`] for some functions, and compares its sides. `with` pairs type
    /// variables with expressions; the other variables are left as they are.
    ///
    /// # Errors
    ///
    /// As for [`Self::theorem`], and if an expression is no function that fits its variable.
    pub fn theorem_instance(&self, name: &str, with: &[(&str, &str)]) -> Result<Instance, Error> {
        Instance::of(&self.0.loaded, name, with)
    }

    /// Whether two expressions are equivalent, as `cumin equiv` says it.
    ///
    /// # Errors
    ///
    /// If one has a syntax or type error, or if they have different types.
    pub fn equivalence(&self, left: &str, right: &str) -> Result<Equivalence, Error> {
        let (mut sources, program, texts) =
            (self.0.loaded.sources.clone(), &self.0.loaded.program, [left, right]);
        let files = [sources.add("<left>", left), sources.add("<right>", right)];
        let checked =
            determinism::check_sides(&sources, files, program).map_err(|it| Error::new(&it, &sources))?;
        let sides = [0, 1].map(|at| determinism::Side { expression: &checked[at], text: texts[at] });
        Ok(Equivalence::of(determinism::equiv(program, sides, &mut |_| std::ops::ControlFlow::Continue(()))))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").finish_non_exhaustive()
    }
}
