//! The order in which steps are tried.
//!
//! Steps that lose nothing are taken at once. Where there is a real choice, the first candidate is nearly always
//! right, so only a few others are tried on any one path (a limited discrepancy search).

use std::rc::Rc;

use frontend::grow;
use frontend::types::TypeKind;
use num_bigint::Sign;
use rustc_hash::FxHashMap;

use super::demand::{Need, Scrutinees, inductive_position, need, operands};
use super::linear::combination;
use super::matching::instances;
use crate::proof::{
    Callee, Fact, Goal, Head, Lemma, Linear, Proof, Relation, Run, Side, SizeChange, Statement, Step, Term,
    Terms, Ty, apply, instantiate,
};

/// In steps.
const LONGEST_PATH: usize = 400;
/// Parts of a body that are tried on their own.
const MOST_ISOLATED_PARTS: usize = 6;
/// Terms that are tried for an existential variable.
const MOST_PICKS: usize = 4;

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
}

impl Allowance {
    pub(super) const FULL: Allowance =
        Allowance { inductions: 6, unfoldings: 80, detours: 1, lemmas: 2, uses_sizes: false };
}

/// A step among which the search has to choose.
struct Move {
    step: Step,
    kind: MoveKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum MoveKind {
    /// It loses nothing, and can be repeated only finitely often.
    Free,
    /// It loses nothing, and can be repeated for ever.
    Induction,
    /// It may turn a true goal into a false one.
    Gamble,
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
        let claim = self.claim_needs(goal);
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
        let facts = self.fact_needs(goal);
        let expansion = |&need: &Need| {
            if let Need::Expand(call) = need { Some(Step::Unfold(call)) } else { evident(need) }
        };
        if let Some(step) = facts.iter().find_map(expansion).or_else(|| combination(self.terms, goal)) {
            return self.take(goal, step, allowance);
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

    /// Left side first.
    fn claim_needs(&mut self, goal: &Goal) -> Vec<Need> {
        let is_about_runs = goal.claim.relation == Relation::Agree;
        let scrutinees = if is_about_runs { Scrutinees::Opaque } else { Scrutinees::Evaluated };
        goal.claim.sides.map(|side| need(self.terms, side, scrutinees)).into()
    }

    /// Those of facts whose value shows a constructor come first, since a split there has few outcomes.
    fn fact_needs(&mut self, goal: &Goal) -> Vec<Need> {
        let mut needs = Vec::new();
        for fact in &goal.facts {
            let need = match self.terms[fact.term].head {
                Head::Equal => match operands(self.terms, fact.term, Scrutinees::Opaque) {
                    Need::Opaque(_) => Need::Nothing,
                    other => other,
                },
                _ => match need(self.terms, fact.term, Scrutinees::Opaque) {
                    Need::Induct(_) if let Some(call) = self.decisive_argument(fact) => Need::Induct(call),
                    other => other,
                },
            };
            let value = &self.terms[fact.value];
            let rank = match value.head {
                Head::Failed => 3,
                Head::Variable { .. } => 2,
                Head::Sum { ref constant, .. } if constant.bits() == 0 && !value.children.is_empty() => 2,
                _ => usize::from(self.terms.is_bounded(value.ty) && value.ty != Ty::NAT),
            };
            needs.push((rank, need));
        }
        // Older variables come first, so that none is put off for ever.
        needs.sort_by_key(|&(rank, need)| (rank, self.age(need)));
        needs.into_iter().map(|(_, need)| need).collect()
    }

    /// The inner call of `append (rev r) [x] = []`. Whatever it is, the fact is decided at once.
    fn decisive_argument(&mut self, fact: &Fact) -> Option<Term> {
        let Head::Call(callee) = self.terms[fact.term].head.clone() else { return None };
        let position = inductive_position(self.terms, &callee)?;
        let (argument, value) = (self.terms[fact.term].children[1 + position], &self.terms[fact.value]);
        let is_end = matches!(value.head, Head::Constructor(_))
            && value.children.is_empty()
            && !self.terms.is_bounded(value.ty);
        (is_end && matches!(self.terms[argument].head, Head::Call(_))).then_some(argument)
    }

    fn age(&self, need: Need) -> u32 {
        let variable = match need {
            Need::Induct(term) => term,
            Need::Enter(call) => self.terms[call].children[0],
            _ => return 0,
        };
        if let Head::Variable { number, .. } = self.terms[variable].head { number } else { u32::MAX }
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

    fn moves(&mut self, goal: &Goal, claim: &[Need], facts: &[Need]) -> Vec<Move> {
        let mut moves = Vec::new();
        let mut add = |kind, step| moves.push(Move { step, kind });
        let (relation, [left, right]) = (goal.claim.relation, goal.claim.sides);
        let are_constructed =
            [left, right].iter().all(|&it| matches!(self.terms[it].head, Head::Constructor(_)));
        let is_congruent = apply(self.terms, goal, &Step::Congruence, None).is_some();
        // Two functions are compared by applying them, which would lead back here.
        let compares_functions = self.terms[left].head == Head::Apply
            && self.terms[left].children.get(1) != self.terms[right].children.get(1);
        if is_congruent && !compares_functions {
            add(if are_constructed { MoveKind::Free } else { MoveKind::Gamble }, Step::Congruence);
        }
        if let Some(&Need::Expand(call)) = claim.iter().find(|it| matches!(it, Need::Expand(_))) {
            add(MoveKind::Free, Step::Unfold(call));
        }
        if let Some(step) = self.inside_fields(goal) {
            add(MoveKind::Free, step);
        }
        let is_function = matches!(self.terms.type_of(self.terms[left].ty).kind(), TypeKind::Function(..));
        if is_function && relation != Relation::Agree && !self.terms.is_existential(right) {
            add(MoveKind::Free, Step::Extend);
        }
        let mut inducted = Vec::new();
        for (position, &need) in facts.iter().chain(claim).enumerate() {
            let is_fact = position < facts.len();
            match need {
                Need::Enter(call) | Need::Opaque(call) if is_fact && self.has_whole_value(goal, call) => {
                    add(MoveKind::Free, Step::Witness(call));
                }
                Need::Induct(term) | Need::Enter(term) if inducted.contains(&term) => {}
                Need::Induct(term) => {
                    inducted.push(term);
                    add(self.kind_of_split(term), Step::Split(term));
                }
                Need::Enter(call) => {
                    inducted.push(call);
                    add(MoveKind::Induction, Step::Unfold(call));
                    if !is_fact
                        && self.terms[call].children[0] == Term::NO_ORACLE
                        && self.is_splittable(goal, call)
                    {
                        add(MoveKind::Induction, Step::Split(call));
                    }
                }
                _ => {}
            }
        }
        for term in self.open_parts(goal, claim) {
            add(self.kind_of_split(term), Step::Split(term));
        }
        if let Some(step) = self.comparison(goal) {
            add(MoveKind::Induction, step);
        }
        if let Some(variable) = self.open_choice(right) {
            self.choices(goal, variable).into_iter().for_each(|step| add(MoveKind::Gamble, step));
        }
        if relation == Relation::Agree
            && (is_function
                || are_constructed && !is_congruent && self.terms[left].head == self.terms[right].head)
        {
            add(MoveKind::Gamble, Step::Lesser(Side::Left));
            add(MoveKind::Gamble, Step::Lesser(Side::Right));
        }
        moves
    }

    fn kind_of_split(&self, term: Term) -> MoveKind {
        if self.terms.is_bounded(self.terms[term].ty) { MoveKind::Free } else { MoveKind::Induction }
    }

    fn has_whole_value(&self, goal: &Goal, call: Term) -> bool {
        matches!(self.terms[call].head, Head::Call(_))
            && self.terms[call].children[0] == Term::NO_ORACLE
            && goal.facts.iter().any(|fact| fact.term == call && goal.is_whole(self.terms, fact.value))
    }

    fn is_splittable(&self, goal: &Goal, term: Term) -> bool {
        let ty = self.terms[term].ty;
        !self.terms.is_existential(term)
            && if ty == Ty::NAT {
                !goal.is_whole(self.terms, term)
            } else {
                self.terms.constructors(ty).is_some()
            }
    }

    /// Evaluates inside the constructors of the sides, where their fields cannot be compared one by one.
    fn inside_fields(&mut self, goal: &Goal) -> Option<Step> {
        if goal.claim.relation == Relation::Equal {
            return None;
        }
        let mut pending: Vec<_> = goal.claim.sides.into_iter().rev().collect();
        for _ in 0..200 {
            let term = pending.pop()?;
            let is_choice = |&it: &Term| goal.slot(self.terms, it).run != Run::Both;
            if !self.terms.variables(&[term]).iter().any(is_choice) {
                continue;
            }
            if let Head::Constructor(_) | Head::Partial(_) = self.terms[term].head {
                pending.extend(self.terms[term].children.iter().rev());
                continue;
            }
            let step = match need(self.terms, term, Scrutinees::Opaque) {
                Need::Expand(call) => Some(Step::Unfold(call)),
                other => evident(other),
            };
            if step.is_some() {
                return step;
            }
        }
        None
    }

    /// Variables and opaque calls whose constructors may settle the claim, or a fact that two values differ.
    fn open_parts(&mut self, goal: &Goal, claim: &[Need]) -> Vec<Term> {
        let mut parts = Vec::new();
        for (side, need) in goal.claim.sides.into_iter().zip(claim) {
            match self.terms[side].head {
                Head::Sum { .. } => parts.extend(self.terms[side].children.iter()),
                _ if matches!(need, Need::Opaque(_)) => parts.push(side),
                _ => {}
            }
        }
        // Two variables of a recursive type differ or not for some other reason.
        if parts == goal.claim.sides && parts.iter().all(|&it| self.terms.is_variable(it)) {
            let is_measured = goal.facts.iter().any(|fact| self.terms[fact.term].head == Head::Size);
            parts.retain(|&it| is_measured || self.terms.is_bounded(self.terms[it].ty));
        }
        for fact in goal.facts.iter().filter(|fact| self.terms[fact.term].head == Head::Equal) {
            let sides = &self.terms[fact.term].children;
            let has_constructor = sides.iter().any(|&it| matches!(self.terms[it].head, Head::Constructor(_)));
            let is_decisive = |&it: &Term| {
                !matches!(self.terms[it].head, Head::Constructor(_) | Head::Sum { .. })
                    && (has_constructor || self.terms.is_bounded(self.terms[it].ty))
            };
            parts.extend(sides.iter().copied().filter(is_decisive));
        }
        parts.retain(|&part| self.is_splittable(goal, part));
        parts.truncate(2);
        parts
    }

    /// Two numbers whose order the linear equations may care about.
    fn comparison(&mut self, goal: &Goal) -> Option<Step> {
        let equations: Vec<_> =
            goal.facts.iter().filter_map(|&fact| goal.equation(self.terms, fact)).collect();
        let is_constrained = |terms: &Terms, sides: [Term; 2]| {
            let Linear { summands, .. } = Linear::difference(terms, sides[0], sides[1]);
            let is_number = |&side: &Term| {
                terms[side].ty == Ty::NAT && goal.is_whole(terms, side) && !terms.is_existential(side)
            };
            let is_undecided = summands.values().any(|it| it.sign() == Sign::Minus)
                && summands.values().any(|it| it.sign() == Sign::Plus);
            (sides.iter().all(is_number) && !summands.is_empty()).then(|| {
                (
                    is_undecided,
                    equations
                        .iter()
                        .any(|equation| summands.keys().any(|it| equation.summands.contains_key(it))),
                )
            })
        };
        if is_constrained(self.terms, goal.claim.sides) == Some((true, true)) {
            return Some(Step::Compare(goal.claim.sides[0], goal.claim.sides[1]));
        }
        let denials = goal.facts.iter().filter(|fact| self.terms.as_boolean(fact.value) == Some(false));
        let denied: Vec<_> =
            denials.filter(|fact| self.terms[fact.term].head == Head::Equal).map(|fact| fact.term).collect();
        for comparison in &denied {
            let sides = [0, 1].map(|at| self.terms[*comparison].children[at]);
            if is_constrained(self.terms, sides).is_some_and(|(_, is_linked)| is_linked) {
                return Some(Step::Compare(sides[0], sides[1]));
            }
        }
        // What is left is a variable that an equation bounds, or one of two that it balances.
        let Linear { summands, .. } = equations.first()?;
        let largest =
            |sign| summands.iter().filter(|it| it.1.sign() == sign).max_by_key(|it| it.1.magnitude());
        let zero = self.terms.number(0u8);
        let [ours, theirs] = [Sign::Plus, Sign::Minus].map(|sign| largest(sign).map_or(zero, |it| *it.0));
        Some(Step::Compare(ours, theirs))
    }

    /// The existential variable that a term, or else one of its fields, is waiting for.
    fn open_choice(&mut self, term: Term) -> Option<Term> {
        if !self.terms.is_existential(term) {
            return None;
        }
        match need(self.terms, term, Scrutinees::Evaluated) {
            Need::Choose(variable) => Some(variable),
            Need::Nothing => {
                self.terms[term].children.clone().iter().find_map(|&it| grow(|| self.open_choice(it)))
            }
            _ => None,
        }
    }

    fn choices(&mut self, goal: &Goal, variable: Term) -> Vec<Step> {
        let ty = self.terms[variable].ty;
        let constructors = self.terms.constructors(ty).unwrap_or_default();
        let is_enumeration = !constructors.is_empty()
            && constructors.iter().all(|&it| self.terms.data()[it].fields.is_empty());
        let [left, right] = goal.claim.sides;
        let mut values = if right == variable { vec![left] } else { self.terms.subterms(&[left, right]) };
        values.extend(self.terms.variables(&goal.roots()));
        values.retain(|&it| {
            self.terms[it].ty == ty
                && !self.terms.is_existential(it)
                && (right == variable || !is_enumeration)
        });
        values.truncate(if right == variable { 1 } else { MOST_PICKS });
        let picks = values.into_iter().map(|value| Step::Pick { variable, value });
        let can_narrow = right != variable && (self.terms.is_bounded(ty) || self.path.len() < 40);
        let constructors = constructors.into_iter().filter(|_| can_narrow);
        picks.chain(constructors.map(|constructor| Step::Narrow { variable, constructor })).collect()
    }
}

/// The step for a need that leaves no doubt.
fn evident(need: Need) -> Option<Step> {
    match need {
        Need::Unfold(call) => Some(Step::Unfold(call)),
        Need::Split(term) => Some(Step::Split(term)),
        _ => None,
    }
}

/// Whether an equation between normal forms is not among the facts yet.
pub(super) fn is_new(terms: &mut Terms, goal: &Goal, [left, right]: [Term; 2]) -> bool {
    let comparison =
        terms.equal(left, right).filter(|_| terms[left].ty == Ty::NAT).map(|it| goal.normal(terms, it));
    left != right && comparison.is_none_or(|it| terms.as_boolean(it) != Some(true))
}
