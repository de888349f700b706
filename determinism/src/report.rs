//! Verdicts, with their evidence.

use std::ops::ControlFlow;

use cumin::Cumin;
use frontend::typed::{Expr, FunctionId, Program};
use frontend::types::Scheme;
use frontend::{Name, Prelude, print};
use rustc_hash::FxHashMap;
use translate::term::Term;
use translate::{Checked, IllTyped, Interface};

use crate::analysis::{Analysis, goal_id};
use crate::blame::{Blame, Trail};
use crate::marks::{Needs, Workers, count_sets};
use crate::reason::reason;
use crate::refute::{Callee, Counterexample, Refuter};
use crate::settle::Sums;

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Functions(&'a [FunctionId]),
    Expression { expression: &'a Expr<Cumin>, text: &'a str },
}

/// Counts the searches for a counterexample.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Deterministic {
        witness: Name,
    },
    Conditional {
        witness: Name,
        /// Arguments, counted from 1.
        depends_on: Vec<usize>,
    },
    Multideterministic {
        witness: Name,
    },
    Nondeterministic(Counterexample),
    Unknown,
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Deterministic { .. } => "deterministic",
            Verdict::Conditional { .. } => "conditional",
            Verdict::Multideterministic { .. } => "multideterministic",
            Verdict::Nondeterministic(_) => "nondeterministic",
            Verdict::Unknown => "unknown",
        }
    }

    /// Whether deterministic arguments give at most one value.
    pub fn is_deterministic(&self) -> bool {
        matches!(self, Verdict::Deterministic { .. } | Verdict::Conditional { .. })
    }

    pub fn witness(&self) -> Option<&Name> {
        match self {
            Verdict::Deterministic { witness }
            | Verdict::Conditional { witness, .. }
            | Verdict::Multideterministic { witness } => Some(witness),
            Verdict::Nondeterministic(_) | Verdict::Unknown => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// A function's name, or an expression's text.
    pub name: String,
    pub verdict: Verdict,
    /// The type with only the sets that it needs.
    pub ty: String,
    /// A few words.
    pub reason: String,
    definition: FunctionId,
}

pub struct Report {
    entries: Vec<Entry>,
    witnesses: Checked,
    interface: Interface,
    bodies: FxHashMap<FunctionId, Term>,
    blame: Blame,
}

impl Report {
    /// In the order in which they were asked for.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// A SaLT file that defines every witness.
    pub fn witnesses(&self) -> String {
        self.witnesses.text()
    }

    /// The signature and definition of one witness.
    pub fn witness(&self, entry: &Entry) -> Option<String> {
        let id = self.interface.find(entry.verdict.witness()?)?;
        Some(print::declaration(&self.interface.declaration(&self.interface[id], &self.bodies[&id])))
    }

    /// The guesses that are to blame, nearest first.
    pub fn trails(&self, entry: &Entry) -> Vec<Trail> {
        if entry.verdict.is_deterministic() { Vec::new() } else { self.blame.trails(entry.definition) }
    }
}

/// `progress` is called before each search for a counterexample. If it breaks, the rest stay unknown.
pub fn analyse(
    program: &Program<Cumin>,
    subject: Subject,
    progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Result<Report, IllTyped> {
    let (goal, sources) = match subject {
        Subject::Functions(functions) => (None, functions),
        Subject::Expression { expression, .. } => (Some(expression), &[goal_id(program)][..]),
    };
    let analysis = Analysis::of(program, goal, Sums::Counted);
    let mut workers = Workers::new(&analysis);
    let mut verdicts: Vec<_> = sources.iter().map(|&source| prove(&analysis, &mut workers, source)).collect();
    let mut defined = workers.define();
    defined.sort_by_key(|worker| worker.source);
    let bodies = defined.into_iter().map(|worker| (worker.id, worker.body)).collect::<Vec<_>>();
    let witnesses = workers.interface.module(Prelude::None, bodies.iter().cloned())?;

    let open: Vec<_> =
        verdicts.iter_mut().zip(sources).filter(|(verdict, _)| **verdict == Verdict::Unknown).collect();
    let (total, mut refuter) = (open.len(), Refuter::new(program, &analysis));
    for (done, (verdict, &source)) in open.into_iter().enumerate() {
        if progress(Progress { done, total }).is_break() {
            break;
        }
        let callee = match subject {
            Subject::Functions(_) => Callee::function(program, source),
            Subject::Expression { expression, text } => Callee::expression(expression, text),
        };
        if let Some(counterexample) = callee.and_then(|callee| refuter.refute(source, &callee)) {
            *verdict = Verdict::Nondeterministic(counterexample);
        }
    }

    let name = |source: FunctionId| match subject {
        _ if source < goal_id(program) => program[source].name.clone(),
        Subject::Expression { text, .. } if source == goal_id(program) => text.trim().into(),
        _ => analysis.interface[source].name.clone(),
    };
    let blame = Blame::new(&analysis.pruned.definitions, name);
    let entries = sources.iter().zip(verdicts).map(|(&source, verdict)| {
        let (definition, name) = (analysis.root(source), name(source));
        let scheme =
            Scheme { body: workers.tightest_type(source), ..analysis.interface[source].scheme.clone() };
        let needs = analysis.inference.needs(definition);
        let reason = reason(&name, &verdict, &needs, blame.nearest_guess(definition));
        Entry { name: name.to_string(), verdict, ty: without_quantifier(&scheme), reason, definition }
    });
    let entries = entries.collect();
    Ok(Report {
        entries,
        witnesses,
        interface: workers.interface,
        bodies: bodies.into_iter().collect(),
        blame,
    })
}

/// The verdict that the marks prove. Its witness is asked for, so that the checker will see it.
fn prove(analysis: &Analysis, workers: &mut Workers, source: FunctionId) -> Verdict {
    let Needs { spine, depends_on } = analysis.inference.needs(analysis.root(source));
    let sets = count_sets(&workers.tightest_type(source));
    let chooses_once = sets == 1 && spine[0] && spine.len() > 1 && depends_on.is_empty();
    if sets > 0 && !chooses_once {
        return Verdict::Unknown;
    }
    let witness = workers.tightest(source);
    // This one shows that the other arguments do not matter.
    workers.general_except(source, &depends_on);
    let witness = workers.interface[witness].name.clone();
    if chooses_once {
        Verdict::Multideterministic { witness }
    } else if depends_on.is_empty() {
        Verdict::Deterministic { witness }
    } else {
        Verdict::Conditional { witness, depends_on: depends_on.iter().map(|position| position + 1).collect() }
    }
}

fn without_quantifier(scheme: &Scheme) -> String {
    let constraints: Vec<_> = scheme.data.iter().map(|variable| format!("Data {variable}")).collect();
    match &constraints[..] {
        [] => scheme.body.to_string(),
        [only] => format!("{only} => {}", scheme.body),
        _ => format!("({}) => {}", constraints.join(", "), scheme.body),
    }
}
