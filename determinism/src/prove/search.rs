//! The order in which steps are tried.
//!
//! Steps that lose nothing are taken at once. Where there is a real choice, the first candidate is nearly always
//! right, so only a few others are tried on any one path (a limited discrepancy search).

use std::rc::Rc;

use frontend::grow;
use rustc_hash::FxHashMap;

use super::demand::{Need, claim_needs, evident, fact_needs};
use super::linear::combination;
use super::matching::instances;
use super::moves::{Move, MoveKind};
use crate::proof::{
    Callee, Goal, Head, Lemma, Proof, Relation, SizeChange, Statement, Step, Term, Terms, Ty, apply,
    instantiate,
};

/// In steps.
const LONGEST_PATH: usize = 400;
/// Parts of a body that are tried on their own.
const MOST_ISOLATED_PARTS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// The goal seems to have a counterexample, so no other way to it is worth trying.
    False,
    Stuck,
}

pub(super) type Attempt<T = Proof> = Result<T, Failure>;

/// How many more steps of each kind may lie on the path.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub inductions: u8,
    pub unfoldings: u8,
    pub detours: u8,
    pub lemmas: u8,
    pub uses_sizes: bool,
    pub has_cancelled: bool,
}

impl Allowance {
    pub(super) const FULL: Allowance = Allowance {
        inductions: 6,
        unfoldings: 80,
        detours: 1,
        lemmas: 2,
        uses_sizes: false,
        has_cancelled: false,
    };
}

struct Frame {
    goal: Goal,
    step: Step,
    /// Present if the goal is one to come back to.
    statement: Option<Rc<Statement>>,
}

pub(super) struct Search<'s, 't> {
    pub terms: &'s mut Terms<'t>,
    /// The value of [`Terms::work`] at which it gives up.
    pub limit: usize,
    path: Vec<Frame>,
    pub obstacle: Vec<(Goal, Option<Step>)>,
    pub size_lemmas: FxHashMap<Callee, Option<Rc<Lemma>>>,
}

impl<'s, 't> Search<'s, 't> {
    pub(super) fn new(terms: &'s mut Terms<'t>, limit: usize) -> Self {
        Search { terms, limit, path: Vec::new(), obstacle: Vec::new(), size_lemmas: FxHashMap::default() }
    }

    pub(super) fn depth(&self) -> usize {
        self.path.len()
    }

    /// A proof that stands alone, or `None` if it needs none.
    pub(super) fn statement(
        &mut self,
        statement: &Statement,
        allowance: Allowance,
    ) -> Attempt<Option<Proof>> {
        let goal = Goal::of(self.terms, statement).ok_or(Failure::Stuck)?;
        let outer = std::mem::take(&mut self.path);
        let proof = goal.closure.is_none().then(|| self.prove(&goal, allowance)).transpose();
        self.path = outer;
        proof
    }

    pub(super) fn take(&mut self, goal: &Goal, step: Step, allowance: Allowance) -> Attempt {
        self.take_from(goal, None, step, allowance)
    }

    fn take_from(
        &mut self,
        goal: &Goal,
        statement: Option<Rc<Statement>>,
        step: Step,
        allowance: Allowance,
    ) -> Attempt {
        let hypothesis = match step {
            Step::Induction { depth, .. } => self.path[depth].statement.as_deref(),
            _ => None,
        };
        let mut goals = apply(self.terms, goal, &step, hypothesis).ok_or(Failure::Stuck)?;
        goals.retain(|goal| goal.closure.is_none());
        self.path.push(Frame { goal: goal.clone(), step, statement });
        let cases: Attempt<Vec<_>> = goals.iter().map(|goal| grow(|| self.prove(goal, allowance))).collect();
        let Frame { step, .. } = self.path.pop().expect("it was pushed above");
        Ok(Proof { step, cases: cases? })
    }

    fn prove(&mut self, goal: &Goal, allowance: Allowance) -> Attempt {
        if self.terms.work > self.limit || self.path.len() > LONGEST_PATH {
            return Err(Failure::Stuck);
        }
        if goal.claim.relation == Relation::Single {
            return self.single(goal, allowance);
        }
        let claim = claim_needs(self.terms, goal);
        if let Some(step) = claim.iter().find_map(|&need| evident(need)) {
            return self.take(goal, step, allowance);
        }
        if goal.claim.relation == Relation::Agree && self.obstacle.is_empty() {
            let path = self.path.iter().map(|frame| (frame.goal.clone(), Some(frame.step.clone())));
            self.obstacle = path.chain([(goal.clone(), None)]).collect();
            let attempt = self.prove_from_facts(goal, &claim, allowance);
            if attempt.is_ok() {
                self.obstacle.clear();
            }
            return attempt;
        }
        self.prove_from_facts(goal, &claim, allowance)
    }

    fn prove_from_facts(&mut self, goal: &Goal, claim: &[Need], allowance: Allowance) -> Attempt {
        let facts = fact_needs(self.terms, goal);
        let expansion = |&need: &Need| {
            if let Need::Expand(call) = need { Some(Step::Unfold(call)) } else { evident(need) }
        };
        if let Some(step) = facts.iter().find_map(expansion).or_else(|| combination(self.terms, goal)) {
            return self.take(goal, step, allowance);
        }
        let [left, right] = goal.claim.sides;
        if !self.terms.is_existential(right) && !is_new(self.terms, goal, [left, right]) {
            return self.take(goal, Step::Compare(left, right), allowance);
        }
        if let Some(unfoldings) = allowance.unfoldings.checked_sub(1) {
            let allowance = Allowance { unfoldings, ..allowance };
            if let Some(step) = self.hypothesis(goal).or_else(|| self.size_step(goal, allowance)) {
                return self.take(goal, step, allowance);
            }
            if let Some(&Need::Advance(call)) =
                facts.iter().chain(claim).find(|it| matches!(it, Need::Advance(_)))
            {
                return self.take_from(
                    goal,
                    Some(goal.statement(self.terms).into()),
                    Step::Unfold(call),
                    allowance,
                );
            }
        }
        // A call with few values is better split than reasoned about, unless a lemma says that it is the other side.
        let is_small_call = |&it: &Term| {
            !self.terms.is_variable(it)
                && self.terms.is_bounded(self.terms[it].ty)
                && self.terms[it].ty != Ty::NAT
        };
        let opaque =
            claim.iter().filter_map(|need| if let Need::Opaque(call) = need { Some(*call) } else { None });
        let small = opaque.filter(is_small_call).find(|&call| self.is_splittable(goal, call));
        match self.by_lemma(goal, allowance, small.is_none()) {
            Err(Failure::Stuck)
                if let Some(call) = small
                    && goal.claim.relation == Relation::Agree =>
            {
                self.take(goal, Step::Split(call), allowance)
            }
            Err(Failure::Stuck) => self.by_moves(goal, claim, &facts, allowance),
            decided => decided,
        }
    }

    fn by_moves(&mut self, goal: &Goal, claim: &[Need], facts: &[Need], mut allowance: Allowance) -> Attempt {
        let moves = self.moves(goal, claim, facts);
        let statement = Rc::new(goal.statement(self.terms));
        let mut is_decisive = true;
        for Move { step, kind } in moves {
            let mut inner = allowance;
            if kind == MoveKind::Induction {
                let Some(inductions) = allowance.inductions.checked_sub(1) else {
                    is_decisive = false;
                    continue;
                };
                (inner.inductions, inner.lemmas) = (inductions, inner.lemmas.min(1));
            }
            let origin = (kind == MoveKind::Induction).then(|| statement.clone());
            match self.take_from(goal, origin, step, inner) {
                Err(Failure::False) if kind == MoveKind::Gamble => {}
                Err(Failure::Stuck) if kind == MoveKind::Gamble => is_decisive = false,
                Err(Failure::Stuck) if kind == MoveKind::Induction && allowance.detours > 0 => {
                    allowance.detours -= 1;
                    is_decisive = false;
                }
                decided => return decided,
            }
        }
        Err(if is_decisive { Failure::False } else { Failure::Stuck })
    }

    fn single(&mut self, goal: &Goal, allowance: Allowance) -> Attempt {
        let limit = self.limit;
        self.limit -= (limit.saturating_sub(self.terms.work)) / 4;
        let attempt = self.take(goal, Step::TwoRuns, allowance);
        self.limit = limit;
        let failure = match attempt {
            Ok(proof) => return Ok(proof),
            Err(failure) => failure,
        };
        // `Pair (f x) (g y)` may be deterministic although one run fails on the left, and another on the right.
        let mut parts = self.terms.subterms(&goal.claim.sides[..1]).split_off(1);
        parts.retain(|&part| matches!(self.terms[part].head, Head::Call(_) | Head::Case(_)));
        let mut tried = 0;
        for part in parts {
            if tried == MOST_ISOLATED_PARTS || self.terms.work > self.limit {
                break;
            }
            let Some(goals) = apply(self.terms, goal, &Step::Isolate(part), None) else { continue };
            if goals[0].closure.is_none() {
                tried += 1;
                if self.take(&goals[0], Step::TwoRuns, allowance).is_ok() {
                    return self.take(goal, Step::Isolate(part), allowance);
                }
            }
        }
        Err(failure)
    }

    /// An earlier goal that says something new about this one.
    fn hypothesis(&mut self, goal: &Goal) -> Option<Step> {
        for (depth, frame) in self.path.iter().enumerate() {
            let Some(statement) = &frame.statement else { continue };
            let variables: Vec<_> = statement.variables.iter().map(|it| it.0).collect();
            for instance in instances(self.terms, statement, goal) {
                let Some(claim) = instantiate(self.terms, goal, statement, &instance) else { continue };
                let [left, right] = claim.sides;
                let is_news = match claim.relation {
                    Relation::Equal => is_new(self.terms, goal, claim.sides),
                    Relation::Agree if goal.claim.sides == [right, left] => {
                        goal.claim.relation == Relation::Agree
                    }
                    _ => claim == goal.claim,
                };
                if is_news
                    && SizeChange::terminate(&[SizeChange::of(
                        self.terms,
                        (0, &variables),
                        goal,
                        (0, &instance),
                    )])
                {
                    return Some(Step::Induction { depth, instance });
                }
            }
        }
        None
    }
}

/// Whether an equation between normal forms is not among the facts yet.
pub(super) fn is_new(terms: &mut Terms, goal: &Goal, [left, right]: [Term; 2]) -> bool {
    let comparison = (terms[left].ty == Ty::NAT).then(|| terms.equal(left, right)).flatten();
    let outcome = comparison.map(|it| goal.normal(terms, it));
    left != right && outcome.is_none_or(|it| terms.as_boolean(it) != Some(true))
}
