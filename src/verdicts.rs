//! What the determinism analysis says about a program.

use std::ops::ControlFlow;

use cumin::Cumin;
use determinism::{Counterexample, Entry, IllTyped, Subject};
use frontend::typed::{Origin, Program};

/// The verdicts of a program, with their evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// In the order of the source.
    pub functions: Vec<Finding>,
    /// The text of a SaLT file that defines every witness.
    pub witnesses: String,
}

/// The verdict of one function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The function's name.
    pub name: String,
    /// What was proved or refuted.
    pub verdict: Verdict,
    /// Its SaLT type with only the sets that it needs, such as `a -> a -> Set a`.
    pub tight_type: String,
}

/// How many values a function has. Failing or looping counts as deterministic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// At most one, for any arguments.
    #[non_exhaustive]
    Deterministic {
        /// Its name in [`Report::witnesses`], where its type has no `Set`.
        witness: String,
    },
    /// At most one, if the functions in some of its arguments are deterministic.
    #[non_exhaustive]
    Conditional {
        /// Its name in [`Report::witnesses`], where its type has no `Set`.
        witness: String,
        /// Those arguments, counted from 1.
        depends_on: Vec<usize>,
    },
    /// It chooses once among deterministic functions.
    #[non_exhaustive]
    Multideterministic {
        /// Its name in [`Report::witnesses`], where its type has one outer `Set`.
        witness: String,
    },
    /// At most one, as a proof shows where no witness can: any two runs on the same arguments agree.
    #[non_exhaustive]
    Proved {
        /// A case analysis, which the checker has accepted.
        proof: String,
        /// The arguments, counted from 1, whose functions must be deterministic. Often there are none.
        depends_on: Vec<usize>,
    },
    /// It chooses once among functions that a proof shows to be deterministic.
    #[non_exhaustive]
    ProvedMultideterministic {
        /// Which proofs it rests on.
        proof: String,
    },
    /// Two different values were found.
    #[non_exhaustive]
    Nondeterministic {
        /// A call on fixed arguments.
        call: String,
        /// Two of that call's results.
        results: [String; 2],
    },
    /// Two different values were found, but only partial ones: `Pair 1 failed` and `Pair failed 2`.
    #[non_exhaustive]
    PartiallyNondeterministic {
        /// A call on fixed arguments.
        call: String,
        /// Two of that call's maximal partial values.
        values: [String; 2],
    },
    /// Neither proved nor refuted.
    Unknown,
}

impl Report {
    pub(crate) fn of(program: &Program<Cumin>) -> Result<Report, IllTyped> {
        let own =
            program.functions().filter_map(|(id, function)| (function.origin == Origin::User).then_some(id));
        let own: Vec<_> = own.collect();
        let report =
            determinism::analyse(program, Subject::Functions(&own), &mut |_| ControlFlow::Continue(()))?;
        Ok(Report {
            functions: report.entries().iter().map(finding).collect(),
            witnesses: report.witnesses(),
        })
    }
}

fn finding(entry: &Entry) -> Finding {
    use determinism::Evidence::{Proof, Witness};
    use determinism::Verdict as Found;
    let verdict = match entry.verdict.clone() {
        Found::Deterministic { evidence: Witness(name) } => {
            Verdict::Deterministic { witness: name.to_string() }
        }
        Found::Conditional { evidence: Witness(name), depends_on } => {
            Verdict::Conditional { witness: name.to_string(), depends_on }
        }
        Found::Multideterministic { evidence: Witness(name) } => {
            Verdict::Multideterministic { witness: name.to_string() }
        }
        Found::Deterministic { evidence: Proof(proof) } => Verdict::Proved { proof, depends_on: Vec::new() },
        Found::Conditional { evidence: Proof(proof), depends_on } => Verdict::Proved { proof, depends_on },
        Found::Multideterministic { evidence: Proof(proof) } => Verdict::ProvedMultideterministic { proof },
        Found::Nondeterministic(Counterexample { call, results, is_partial: false }) => {
            Verdict::Nondeterministic { call, results }
        }
        Found::Nondeterministic(Counterexample { call, results, is_partial: true }) => {
            Verdict::PartiallyNondeterministic { call, values: results }
        }
        Found::Unknown => Verdict::Unknown,
    };
    Finding { name: entry.name.clone(), verdict, tight_type: entry.ty.clone() }
}
