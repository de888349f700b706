//! Verdicts, with their evidence.

use std::ops::ControlFlow;

use cumin::Cumin;
use frontend::typed::{Expr, FunctionId, Program};
use frontend::types::Scheme;
use frontend::{Name, Prelude, print};
use rustc_hash::{FxHashMap, FxHashSet};
use translate::term::Term;
use translate::{Checked, IllTyped, Interface};

use crate::analysis::{Analysis, Purpose, goal_id};
use crate::blame::{Blame, Trail};
use crate::calls::{CallGraph, at};
use crate::marks::{Needs, Workers, count_sets};
use crate::proved::prove_reachable;
use crate::reason::Words;
use crate::refute::{Callee, Counterexample, Refuter};

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Functions(&'a [FunctionId]),
    Expression { expression: &'a Expr<Cumin>, text: &'a str },
}

/// Counts the searches for a proof or a counterexample.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Deterministic {
        evidence: Evidence,
    },
    Conditional {
        evidence: Evidence,
        /// Arguments, counted from 1.
        depends_on: Vec<usize>,
    },
    Multideterministic {
        evidence: Evidence,
    },
    Nondeterministic(Counterexample),
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// Its name in [`Report::witnesses`].
    Witness(Name),
    /// The text of a proof that the checker has accepted.
    Proof(String),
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
        if let Evidence::Witness(name) = self.evidence()? { Some(name) } else { None }
    }

    pub fn proof(&self) -> Option<&str> {
        if let Evidence::Proof(text) = self.evidence()? { Some(text) } else { None }
    }

    fn evidence(&self) -> Option<&Evidence> {
        match self {
            Verdict::Deterministic { evidence }
            | Verdict::Conditional { evidence, .. }
            | Verdict::Multideterministic { evidence } => Some(evidence),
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
    /// For an unknown verdict, the two branches that the prover could not show to agree.
    pub doubt: Option<String>,
    definition: FunctionId,
}

pub struct Report {
    entries: Vec<Entry>,
    witnesses: Checked,
    interface: Interface,
    bodies: FxHashMap<FunctionId, Term>,
    /// The workers that compute what was guessed. They work for no function of the program.
    helpers: FxHashSet<FunctionId>,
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

    /// The signature and definition of one witness, and of the generated helpers that it calls.
    pub fn witness(&self, entry: &Entry) -> Option<String> {
        let (mut shown, mut texts) = (vec![self.interface.find(entry.verdict.witness()?)?], Vec::new());
        while let Some(&id) = shown.get(texts.len()) {
            texts.push(print::declaration(
                &self.interface.declaration(&self.interface[id], &self.bodies[&id]),
            ));
            for callee in self.bodies[&id].callees() {
                if self.helpers.contains(&callee) && !shown.contains(&callee) {
                    shown.push(callee);
                }
            }
        }
        Some(texts.join("\n"))
    }

    /// The guesses that are to blame, nearest first.
    pub fn trails(&self, entry: &Entry) -> Vec<Trail> {
        if entry.verdict.is_deterministic() { Vec::new() } else { self.blame.trails(entry.definition) }
    }
}

/// `progress` is called before each search for a proof or a counterexample. If it breaks, the rest stay unknown.
pub fn analyse(
    program: &Program<Cumin>,
    subject: Subject,
    progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Result<Report, IllTyped> {
    let (goals, sources) = match subject {
        Subject::Functions(functions) => (Vec::new(), functions),
        Subject::Expression { expression, .. } => (vec![expression], &[goal_id(program)][..]),
    };
    let (analysis, calls) =
        (Analysis::of(program, &goals, Purpose::Verdicts), CallGraph::of(program, &goals));
    let mut workers = Workers::new(&analysis, &analysis.inference);
    let mut verdicts: Vec<_> =
        sources.iter().map(|&id| by_marks(&analysis, &mut workers, id, Evidence::Witness)).collect();

    let open = sources.iter().zip(&verdicts).filter(|(_, verdict)| !verdict.is_deterministic());
    let open: Vec<_> = open.map(|(&source, _)| source).collect();
    let (mut done, total) = (0, 2 * open.len());
    let mut tick = |last: usize| {
        let flow = progress(Progress { done, total });
        done = last.min(done + 1);
        flow
    };
    let proved = prove_reachable((program, &goals), &calls, &analysis, &open, &mut || tick(open.len()));
    let words = Words { program, subject, analysis: &analysis, proved: &proved };
    // These workers are never shown. Checking them confirms what the marks conclude from the proofs.
    let mut callers = Workers::new(&analysis, &proved.inference);
    for (verdict, &source) in
        verdicts.iter_mut().zip(sources).filter(|(verdict, _)| !verdict.is_deterministic())
    {
        let stronger = by_marks(&analysis, &mut callers, source, |_| Evidence::Proof(words.proof(source)));
        if stronger.is_deterministic() || *verdict == Verdict::Unknown {
            *verdict = stronger;
        }
    }
    let defined = callers.define().into_iter().map(|worker| (worker.id, worker.body));
    callers.interface.module(Prelude::None, defined)?;

    let mut defined = workers.define();
    defined.sort_by_key(|worker| worker.source);
    let helpers =
        defined.iter().filter(|worker| at(worker.source) >= calls.len()).map(|worker| worker.id).collect();
    let bodies = defined.into_iter().map(|worker| (worker.id, worker.body)).collect::<Vec<_>>();
    let witnesses = workers.interface.module(Prelude::None, bodies.iter().cloned())?;

    let mut refuter = Refuter::new(program, &analysis);
    for (verdict, &source) in
        verdicts.iter_mut().zip(sources).filter(|(verdict, _)| **verdict == Verdict::Unknown)
    {
        if tick(total).is_break() {
            break;
        }
        let callee = match subject {
            Subject::Functions(_) => Callee::Function(source),
            Subject::Expression { expression, text } => {
                Callee::Expression { source, ty: &expression.ty, text }
            }
        };
        if let Some(counterexample) = refuter.refute(callee) {
            *verdict = Verdict::Nondeterministic(counterexample);
        }
    }

    let blame = words.blame();
    let entries = sources.iter().zip(verdicts).map(|(&source, verdict)| {
        let workers = if verdict.witness().is_some() { &workers } else { &callers };
        let scheme =
            Scheme { body: workers.tightest_type(source), ..analysis.interface[source].scheme.clone() };
        Entry {
            name: words.name(source).to_string(),
            ty: without_quantifier(&scheme),
            reason: words.reason(source, &verdict, &blame),
            doubt: proved
                .doubts
                .get(&source)
                .filter(|_| verdict == Verdict::Unknown)
                .map(|it| it.text.clone()),
            verdict,
            definition: analysis.root(source),
        }
    });
    let (entries, bodies) = (entries.collect(), bodies.into_iter().collect());
    Ok(Report { entries, witnesses, interface: workers.interface, bodies, helpers, blame })
}

/// The verdict that the marks prove. Its worker is asked for, so that the checker will see it.
fn by_marks(
    analysis: &Analysis,
    workers: &mut Workers,
    source: FunctionId,
    evidence: impl FnOnce(Name) -> Evidence,
) -> Verdict {
    let Needs { spine, depends_on } = workers.inference.needs(analysis.root(source));
    let sets = count_sets(&workers.tightest_type(source));
    let chooses_once = sets == 1 && spine[0] && spine.len() > 1 && depends_on.is_empty();
    if sets > 0 && !chooses_once {
        return Verdict::Unknown;
    }
    let worker = workers.tightest(source);
    // This one shows that the other arguments do not matter.
    workers.general_except(source, &depends_on);
    let evidence = evidence(workers.interface[worker].name.clone());
    if chooses_once {
        Verdict::Multideterministic { evidence }
    } else if depends_on.is_empty() {
        Verdict::Deterministic { evidence }
    } else {
        Verdict::Conditional {
            evidence,
            depends_on: depends_on.iter().map(|position| position + 1).collect(),
        }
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
