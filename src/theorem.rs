//! Free theorems, and their instances for given functions.

use std::ops::ControlFlow;

use cumin::Cumin;
use cumin_core::Loaded;
use cumin_core::style::Palette;
use cumin_core::theorem as derived;

use crate::{Equivalence, Error};

/// What the signature of a polymorphic function says about it: `left ≅ right`, on some conditions.
///
/// ```
/// use cumin_toolchain::{Answer, Condition, Equivalence, Program};
///
/// let program = Program::new("dup :: a -> (a, a)\ndup x = Pair x x\nblur :: Nat -> Nat\nblur n = choose n (n + 1)")?;
/// let theorem = program.theorem("dup")?;
/// assert_eq!([&theorem.left, &theorem.right], ["mapPair g g (dup x)", "dup (g x)"]);
///
/// let instance = program.theorem_instance("dup", &[("a", "blur")])?;
/// let answers: Vec<_> = instance.checks.iter().map(|check| (check.condition, check.answer)).collect();
/// assert_eq!(answers, [(Condition::Strict, Answer::Holds), (Condition::Multideterministic, Answer::Fails)]);
/// assert!(matches!(instance.comparison.equivalence, Equivalence::Different { .. }));
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorem {
    /// A CuMin expression, in which each variable is to be bound once by `let`.
    pub left: String,
    /// Likewise.
    pub right: String,
    /// One function for each type variable, in the order of `forall`.
    pub relating: Vec<Relating>,
    /// The other variables, each with its type.
    pub arguments: Vec<(String, String)>,
    /// The helpers that the sides call, as text to append to the program.
    pub definitions: String,
    /// The way to the theorem through SaLT, as `--explain` shows it.
    pub explanation: String,
}

/// A variable of a [`Theorem`] that stands for any function from one type to another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relating {
    /// Its name in the equation.
    pub name: String,
    /// The type variable that it relates.
    pub variable: String,
    /// What the theorem asks of it.
    pub conditions: Vec<Condition>,
}

/// What a [`Theorem`] asks of a function `g`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// `g failed` has no value, not even a partial one.
    Strict,
    /// It may choose once, but not at each call.
    Multideterministic,
    /// Whatever it chooses, every value is below some `g x`. Only a `Data` variable needs it.
    Onto,
    /// Whatever it chooses, `g x == g y` is `x == y`, on partial values too. Only a `Data` variable needs it.
    KeepsEquality,
}

/// Whether a function meets a [`Condition`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It is proved.
    Holds,
    /// It is refuted.
    Fails,
    /// Neither.
    Unknown,
}

/// A [`Theorem`] for given functions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The conditions of each function that was given.
    pub checks: Vec<Check>,
    /// The two sides of the theorem.
    pub comparison: Comparison,
}

/// One condition of one function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// The type variable that the function was given for.
    pub variable: String,
    /// What was asked.
    pub condition: Condition,
    /// What was found.
    pub answer: Answer,
    /// The comparison that the answer rests on, unless it rests on a verdict of determinism.
    pub comparison: Option<Comparison>,
}

/// Two expressions, and whether they are equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The left and the right.
    pub sides: [String; 2],
    /// The helpers that they call, as text to append to the program.
    pub definitions: String,
    /// What is known about them.
    pub equivalence: Equivalence,
}

fn derive(loaded: &Loaded<Cumin>, name: &str) -> Result<derived::Theorem, Error> {
    cumin_core::reports::theorem::derive(loaded, name).map_err(Error::of)
}

impl Theorem {
    pub(crate) fn of(loaded: &Loaded<Cumin>, name: &str) -> Result<Theorem, Error> {
        let theorem = derive(loaded, name)?;
        let [left, right] = theorem.equation();
        let relating = theorem.relating.iter().map(|it| Relating {
            name: it.name.clone(),
            variable: it.variable.to_string(),
            conditions: it.conditions.iter().copied().map(Condition::of).collect(),
        });
        Ok(Theorem {
            left,
            right,
            relating: relating.collect(),
            arguments: theorem.arguments.iter().map(|it| (it.name.clone(), it.ty.to_string())).collect(),
            explanation: cumin_core::reports::theorem::explanation(&loaded.program, &theorem, Palette::PLAIN),
            definitions: theorem.definitions,
        })
    }
}

impl Instance {
    pub(crate) fn of(loaded: &Loaded<Cumin>, name: &str, with: &[(&str, &str)]) -> Result<Instance, Error> {
        let theorem = derive(loaded, name)?;
        let instance = derived::Instance::of(loaded, &theorem, with, &mut |_| ControlFlow::Continue(()))
            .map_err(|rejection| Error::new(&rejection.errors, &rejection.sources))?;
        let mut checks = Vec::new();
        for (relating, given) in theorem.relating.iter().zip(instance.given) {
            checks.extend(given.into_iter().flat_map(|given| given.checks).map(|check| Check {
                variable: relating.variable.to_string(),
                condition: Condition::of(check.condition),
                answer: match check.answer {
                    derived::Answer::Holds => Answer::Holds,
                    derived::Answer::Fails => Answer::Fails,
                    derived::Answer::Unknown => Answer::Unknown,
                },
                comparison: match check.evidence {
                    derived::Evidence::Comparison(comparison) => Some(Comparison::of(*comparison)),
                    derived::Evidence::Verdict { .. } | derived::Evidence::None => None,
                },
            }));
        }
        Ok(Instance { checks, comparison: Comparison::of(instance.comparison) })
    }
}

impl Condition {
    fn of(condition: derived::Condition) -> Condition {
        match condition {
            derived::Condition::Strict => Condition::Strict,
            derived::Condition::Multideterministic => Condition::Multideterministic,
            derived::Condition::Onto => Condition::Onto,
            derived::Condition::KeepsEquality => Condition::KeepsEquality,
        }
    }
}

impl Comparison {
    fn of(derived::Comparison { sides, definitions, equivalence }: derived::Comparison) -> Comparison {
        Comparison { sides, definitions, equivalence: Equivalence::of(equivalence) }
    }
}
