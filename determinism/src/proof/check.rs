//! The checker: replays a proof rule by rule. It does not search, and it believes nothing that the prover says.

use frontend::grow;

use super::goal::{Goal, Statement};
use super::rules::apply;
use super::term::Terms;
use super::termination::SizeChange;
use super::{Proof, Step, Substitution};

/// A proof that the checker has accepted, with every goal in it. Only [`check`] makes one.
pub(crate) struct Checked {
    pub goal: Goal,
    /// `None` if the goal is closed.
    pub step: Option<Step>,
    /// One for each goal that the step leaves, the closed ones too.
    pub cases: Vec<Checked>,
    /// The proof of the lemma that the step uses.
    pub lemma: Option<Box<Checked>>,
    _private: (),
}

/// `proof` may be `None` if the statement is trivial.
pub(crate) fn check(terms: &mut Terms, statement: &Statement, proof: Option<&Proof>) -> Option<Checked> {
    let goal = Goal::of(terms, statement)?;
    let mut checker = Checker { terms, statements: Vec::new(), path: Vec::new(), jumps: Vec::new() };
    let checked = checker.replay(goal, proof)?;
    checker.terminates().then_some(checked)
}

/// A use of an induction hypothesis. Goals are named by their positions in [`Checker::statements`].
struct Jump {
    path: Vec<usize>,
    leaf: Goal,
    target: usize,
    instance: Substitution,
}

struct Checker<'c, 't> {
    terms: &'c mut Terms<'t>,
    /// Of every open goal so far.
    statements: Vec<Statement>,
    /// From the root to the goal at hand.
    path: Vec<usize>,
    jumps: Vec<Jump>,
}

impl Checker<'_, '_> {
    fn replay(&mut self, goal: Goal, proof: Option<&Proof>) -> Option<Checked> {
        let Some(Proof { step, cases }) = proof else {
            return goal.closure.map(|_| Checked {
                goal,
                step: None,
                cases: Vec::new(),
                lemma: None,
                _private: (),
            });
        };
        self.path.push(self.statements.len());
        self.statements.push(goal.statement(self.terms));
        let (mut hypothesis, mut checked_lemma) = (None, None);
        match step {
            Step::Induction { depth, instance } => {
                let target = *self.path.get(*depth)?;
                self.jumps.push(Jump {
                    path: self.path.clone(),
                    leaf: goal.clone(),
                    target,
                    instance: instance.clone(),
                });
                hypothesis = Some(&self.statements[target]);
            }
            Step::Lemma { lemma, .. } => {
                checked_lemma =
                    Some(Box::new(grow(|| check(self.terms, &lemma.statement, lemma.proof.as_ref()))?));
            }
            _ => {}
        }
        let mut proofs = cases.iter();
        let mut checked = Vec::new();
        for case in apply(self.terms, &goal, step, hypothesis)? {
            let proof = if case.closure.is_some() { None } else { Some(proofs.next()?) };
            checked.push(grow(|| self.replay(case, proof))?);
        }
        self.path.pop();
        proofs.next().is_none().then(|| Checked {
            goal,
            step: Some(step.clone()),
            cases: checked,
            lemma: checked_lemma,
            _private: (),
        })
    }

    /// After a jump, the next one may start from anywhere below its target.
    fn terminates(self) -> bool {
        let mut graphs = Vec::new();
        for Jump { path, leaf, target, instance } in &self.jumps {
            for &start in path.iter().filter(|&&start| self.jumps.iter().any(|jump| jump.target == start)) {
                let variables: Vec<_> = self.statements[start].variables.iter().map(|it| it.0).collect();
                graphs.push(SizeChange::of(self.terms, (start, &variables), leaf, (*target, instance)));
            }
        }
        SizeChange::terminate(&graphs)
    }
}
