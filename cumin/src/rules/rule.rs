//! The names of the judgements and rules of figures 3.1 to 3.3.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    /// `⇓*`, to a value: a flat normal form or a logic variable.
    Logical,
    /// `⇓`, to flat normal form.
    Functional,
    /// `⇓!`, to reduced normal form.
    Forced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Val,
    Lookup,
    Let,
    Free,
    Fun,
    Flatten,
    Apply,
    Plus,
    EqNat,
    Eq,
    NEq,
    NEqCon,
    CaseCon,
    CaseVar,
    Fnf,
    Guess,
    Rnf,
    Force,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Rule::Fnf => f.write_str("FNF"),
            Rule::Rnf => f.write_str("RNF"),
            other => write!(f, "{other:?}"),
        }
    }
}
