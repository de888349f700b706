//! What is known about whether two expressions mean the same.

use determinism::{Distinction, Hand};

/// Whether two expressions have the same partial values, so that no context tells them apart.
///
/// ```
/// use cumin_toolchain::{Equivalence, Program, Side};
///
/// let program = Program::new("")?;
/// let law = program.equivalence("map<:Bool, Bool:> id", "id")?;
/// assert!(matches!(law, Equivalence::Equivalent { reason, .. } if reason == "by induction"));
///
/// let Equivalence::Different { context, only, .. } = program.equivalence("and", "flip and")? else { unreachable!() };
/// assert_eq!((context.as_str(), only), ("□ False failed", Side::Left));
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equivalence {
    /// It is proved, or a complete search has shown it.
    #[non_exhaustive]
    Equivalent {
        /// A few words.
        reason: String,
        /// A case analysis, unless there is nothing to add to the reason.
        proof: Option<String>,
    },
    /// A context has a result with one side, while its search with the other is complete without it.
    #[non_exhaustive]
    Different {
        /// An expression with one `□`, which stands for a side in parentheses.
        context: String,
        /// Functions that the context needs, as text to append to the program. Often there are none.
        definitions: String,
        /// The result that only one side gives.
        result: String,
        /// That side.
        only: Side,
        /// The side, if any, that is proved to have no value which the other lacks.
        fewer: Option<Side>,
    },
    /// Neither proved nor refuted.
    #[non_exhaustive]
    Unknown {
        /// How many contexts showed no difference.
        contexts: usize,
        /// The side, if any, that is proved to have no value which the other lacks.
        fewer: Option<Side>,
    },
}

/// One of the two expressions that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

impl Equivalence {
    pub(crate) fn of(found: determinism::Equivalence) -> Equivalence {
        use determinism::Equivalence as Found;
        let side = |hand| if hand == Hand::Left { Side::Left } else { Side::Right };
        let fewer = found.fewer().map(side);
        match found {
            Found::Equivalent { reason, proof } => Equivalence::Equivalent { reason, proof },
            Found::Different(Distinction { context, definitions, result, only, .. }) => {
                Equivalence::Different { context, definitions, result, only: side(only), fewer }
            }
            Found::Unknown { contexts, .. } => Equivalence::Unknown { contexts, fewer },
        }
    }
}
