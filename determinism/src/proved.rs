//! Puts the prover and set inference together, from the callees up.
//!
//! The sets of each function are inferred with all that is proved of its callees. If the set around its body is
//! still needed, the prover gets a turn, and what it proves is an axiom for the inference from then on.

use std::ops::ControlFlow;

use cumin::Cumin;
use frontend::typed::{Binder, Expr, FunctionId, Program};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Analysis;
use crate::calls::{CallGraph, at, components};
use crate::explain::{self, Explanation};
use crate::marks::{Axiom, Axioms, Inference};
use crate::proof::{Terms, Theory};
use crate::prove::prove;

/// A proof is tried without each of the first few function arguments, to see which it depends on.
const MOST_ARGUMENTS_TRIED: usize = 6;
/// The members of a larger recursive group are proved all together or not at all.
const LARGEST_GROUP_TRIED_SINGLY: usize = 8;

pub(crate) struct Proved<'p> {
    pub theory: Theory<'p>,
    /// It covers the functions that the roots can reach.
    pub inference: Inference,
    pub proofs: FxHashMap<FunctionId, Explanation>,
    /// Where the prover gave up.
    pub doubts: FxHashMap<FunctionId, Explanation>,
}

/// `before_each` is called before each search for a proof. Once it breaks, no more is proved.
pub(crate) fn prove_reachable<'p>(
    (program, goals): (&'p Program<Cumin>, &[&Expr<Cumin>]),
    calls: &'p CallGraph,
    analysis: &Analysis,
    roots: &[FunctionId],
    before_each: &mut dyn FnMut() -> ControlFlow<()>,
) -> Proved<'p> {
    let subject = analysis.subject();
    let groups = components(subject.definitions.iter().map(|definition| &definition.body));
    let mut group_of = vec![0; subject.definitions.len()];
    for (number, members) in groups.iter().enumerate() {
        members.iter().for_each(|&id| group_of[at(id)] = number);
    }
    let mut driver = Driver {
        goals,
        analysis,
        is_inferred: vec![false; groups.len()],
        groups,
        group_of,
        axioms: Axioms::default(),
        proved: Proved {
            theory: Theory::new(program, calls),
            inference: Inference::declare(subject),
            proofs: FxHashMap::default(),
            doubts: FxHashMap::default(),
        },
    };
    let (is_reachable, mut is_stopped) = (calls.reachable(roots), false);
    for members in calls.components.iter().filter(|members| is_reachable[at(members[0])]) {
        let inferred = driver.infer(members);
        let needs_set =
            |&id: &FunctionId| driver.proved.inference.needs(analysis.root(id)).spine[analysis.arity(id)];
        let open: Vec<_> = members.iter().copied().filter(needs_set).collect();
        is_stopped = is_stopped || !open.is_empty() && before_each().is_break();
        if !is_stopped && driver.prove_group(&open) {
            inferred.into_iter().for_each(|group| driver.is_inferred[group] = false);
            driver.infer(members);
        }
    }
    driver.proved
}

struct Driver<'d, 'p> {
    goals: &'d [&'d Expr<Cumin>],
    analysis: &'d Analysis,
    /// The recursive groups of definitions, callees first.
    groups: Vec<Vec<FunctionId>>,
    group_of: Vec<usize>,
    is_inferred: Vec<bool>,
    axioms: Axioms,
    proved: Proved<'p>,
}

impl Driver<'_, '_> {
    /// Infers the sets of some functions, and first those of the copies that they call. Returns the new groups.
    fn infer(&mut self, sources: &[FunctionId]) -> Vec<usize> {
        let (analysis, subject) = (self.analysis, self.analysis.subject());
        let mut pending: Vec<_> = sources.iter().map(|&id| analysis.root(id)).collect();
        let mut groups = Vec::new();
        while let Some(definition) = pending.pop() {
            let group = self.group_of[at(definition)];
            if !std::mem::replace(&mut self.is_inferred[group], true) {
                groups.push(group);
                pending.extend(
                    self.groups[group].iter().flat_map(|&id| subject.definitions[at(id)].body.callees()),
                );
            }
        }
        groups.sort_unstable();
        let Proved { theory, inference, .. } = &mut self.proved;
        groups.iter().for_each(|&group| inference.infer(subject, &self.groups[group], &self.axioms));
        theory.learn(sources, |id| inference.keeps_tame(analysis.root(id)));
        groups
    }

    /// Says whether anything was proved.
    fn prove_group(&mut self, open: &[FunctionId]) -> bool {
        if open.len() > 1 {
            let assumed = open.iter().copied().collect();
            let proofs: Option<Vec<_>> =
                open.iter().map(|&id| self.prove_one(id, &assumed, false).ok()).collect();
            if let Some(proofs) = proofs {
                open.iter().zip(proofs).for_each(|(&id, proof)| self.record(id, proof));
                return true;
            }
        }
        let mut has_proved = false;
        for &id in open.iter().filter(|_| open.len() <= LARGEST_GROUP_TRIED_SINGLY) {
            match self.prove_one(id, &FxHashSet::from_iter([id]), true) {
                Ok(proof) => {
                    self.record(id, proof);
                    has_proved = true;
                }
                Err(doubt) => self.proved.doubts.extend(doubt.map(|doubt| (id, doubt))),
            }
        }
        has_proved
    }

    fn record(&mut self, id: FunctionId, (depends_on, explanation): (Vec<usize>, Explanation)) {
        self.axioms.insert(id, Axiom { arity: self.analysis.arity(id), depends_on });
        self.proved.proofs.insert(id, explanation);
    }

    /// The arguments that the proof depends on and its explanation, or else where it got stuck.
    fn prove_one(
        &self,
        id: FunctionId,
        assumed: &FxHashSet<FunctionId>,
        minimises: bool,
    ) -> Result<(Vec<usize>, Explanation), Option<Explanation>> {
        let theory = &self.proved.theory;
        let (parameters, body): (&[Binder], _) = match theory.program.functions.get(at(id)) {
            Some(function) => (&function.parameters, &function.body),
            None => (&[], self.goals[at(id) - theory.program.functions.len()]),
        };
        let mut terms = Terms::new(theory);
        let statement = terms.determinism(parameters, body, &[], assumed).ok_or(None)?;
        let is_function = |&position: &usize| terms.is_wild(statement.variables[position].0);
        let mut tame: Vec<_> = (0..parameters.len()).filter(is_function).collect();
        let mut attempt = |tame: &[usize]| {
            let statement = terms.determinism(parameters, body, tame, assumed).ok_or(None)?;
            match prove(&mut terms, &statement) {
                Ok(checked) => Ok(explain::proof(&mut terms, &checked)),
                Err(obstacle) => Err(explain::doubt(&mut terms, &obstacle)),
            }
        };
        let mut explanation = attempt(&tame)?;
        for position in tame.clone().into_iter().take(if minimises { MOST_ARGUMENTS_TRIED } else { 0 }) {
            let fewer: Vec<_> = tame.iter().copied().filter(|&it| it != position).collect();
            if let Ok(general) = attempt(&fewer) {
                (tame, explanation) = (fewer, general);
            }
        }
        Ok((tame, explanation))
    }
}
